"""Each robot's safety state on the page, and the control that releases one."""

from typing import Any

from attrs import frozen

from coach.core import Coach
from teamrt.errors import InputError
from teamrt.link.messages import RobotReport
from teamrt.link.safety import SafetyState, SafetyStatus
from teamrt.safety.reasons import Reason, in_words


@frozen
class RobotRequest:
    robot: int


def safety_state(report: RobotReport) -> dict[str, Any]:
    """The keys that it adds to a robot's JSON."""
    status = report.health.safety
    suspended = (each.partition(": ") for each in report.health.suspended)
    return {
        "safety": {
            "state": status.state,
            "reason": status.reason,
            "words": in_words(status, report.robot),
            "releasable": _refusal(status) is None,
        },
        "suspended": [{"skill": skill, "error": error} for skill, _, error in suspended],
    }


def release_robot(coach: Coach, robot: int, now: float) -> str:
    heard = (report for report, _ in coach.situation(now).reports if report.robot == robot)
    report = next(heard, None)
    refusal = _refusal(report.health.safety) if report else "is not heard"
    if refusal:
        raise InputError(f"Robot {robot} {refusal}.")
    coach.release(robot, now)
    return f"Robot {robot} is released. It may set off at once, slowly."


def _refusal(status: SafetyStatus) -> str | None:
    if status.state not in (SafetyState.LOCKED, SafetyState.OUT_OF_SERVICE):
        return "is neither locked nor out of service"
    return "must stay off until its time is up" if status.reason == Reason.OFF_FIELD else None
