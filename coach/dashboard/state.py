"""The JSON that the page draws, in the field frame."""

import json
from typing import Any

from attrs import asdict

from coach.core import Coach, Situation
from coach.dashboard.moment import Moment
from coach.plain import rounded
from coach.referee_link import LinkState, RefereeLink
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.link.messages import RobotReport

FORMAT = 1


def encode_state(coach: Coach, referee: RefereeLink, now: float) -> str:
    settings, situation = coach.settings, coach.situation(now)
    ball = situation.view.ball
    state = {
        "format": FORMAT,
        "time": now,
        "team": settings.team.name,
        "field": asdict(settings.field),
        "robot_radius": settings.platform.radius,
        "ball_radius": settings.ball.radius,
        "game": asdict(situation.orders.game),
        "yellow_cards": {side: coach.tracker.yellow_cards(side) for side in ("us", "them")},
        "hold": situation.orders.hold,
        "problems": _problems(situation, referee, settings.team.robots),
        "referee": {
            "state": referee.state,
            "address": referee.address,
            "label": referee.label,
            "calls": [asdict(call) for call in referee.calls],
        },
        "robots": [_robot(report, age) for report, age in situation.reports],
        "ball": None if ball is None else _moving(ball.position, ball.velocity),
        "opponents": [_moving(each.position, each.velocity) for each in situation.view.opponents],
    }
    return json.dumps(rounded(state), separators=(",", ":"), allow_nan=False)


def encode_moment(moment: Moment, settings: Settings) -> str:
    coach = Coach(settings)
    for heard in moment.heard:
        coach.hear(heard)
    return encode_state(coach, RefereeLink(coach, lambda: None), moment.time)


def _problems(situation: Situation, referee: RefereeLink, team: tuple[int, ...]) -> list[str]:
    """Whatever keeps the team from playing, in plain words."""
    problems = []
    if situation.orders.hold:
        problems.append(f"The robots stand still: {situation.orders.hold}.")
    if referee.state is LinkState.NONE:
        problems.append("No referee box is set, so play cannot start. Name one with --refbox HOST.")
    reports = [report for report, _ in situation.reports]
    if silent := sorted(set(team) - {report.robot for report in reports}):
        problems.append(f"Robots not heard: {', '.join(map(str, silent))}.")
    problems += [f"Robot {r.robot}: {fault}" for r in reports for fault in r.health.faults]
    return problems


def _robot(report: RobotReport, age: float) -> dict[str, Any]:
    return {
        "id": report.robot,
        "pose": _pose(report.pose),
        "velocity": [report.velocity.vx, report.velocity.vy, report.velocity.omega],
        "target": _pose(report.target),
        "role": report.role,
        "skill": report.skill,
        "has_ball": report.has_ball,
        "battery": report.health.battery,
        "age": age,
    }


def _pose(pose: Pose | None) -> list[float] | None:
    return None if pose is None else [pose.x, pose.y, pose.heading]


def _moving(position: Vec, velocity: Vec) -> dict[str, list[float]]:
    return {"position": [position.x, position.y], "velocity": [velocity.x, velocity.y]}
