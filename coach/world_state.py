"""The world state that the league asks of a team, in the league's frame."""

from math import isfinite
from typing import Any

from coach.core import Overview
from coach.plain import encode
from teamrt.geometry import Pose, Vec, wrap
from teamrt.link.messages import RobotReport

_OBSTACLE_RADIUS = 0.25


def encode_world_state(situation: Overview, team_name: str) -> bytes:
    """Strict ASCII JSON and a NUL. What is unknown or not finite is null in a vector.

    Anywhere else the league's schema allows no null, so the key is left out.
    """
    orders, ball = situation.orders, situation.view.ball
    balls = [] if ball is None else [ball]
    state = {
        "type": "worldstate",
        "teamName": team_name,
        "intention": orders.hold
        or " ".join(filter(None, (orders.game.phase, orders.game.restart))),
        "robots": [_robot(report) for report, _ in situation.reports],
        "balls": [
            {
                "position": [*_league(each.position), each.height],
                "velocity": [*_league(each.velocity), each.vertical_speed],
                **_if_known("confidence", 1 / (1 + abs(each.uncertainty))),
            }
            for each in balls
        ],
        "obstacles": [
            {
                "position": _league(opponent.position),
                "velocity": _league(opponent.velocity),
                "radius": _OBSTACLE_RADIUS,
                "confidence": 1.0,
            }
            for opponent in situation.view.opponents
        ],
        "ageMs": round(1000 * max((age for _, age in situation.reports), default=0.0)),
    }
    return encode(state).encode() + b"\0"


def _robot(report: RobotReport) -> dict[str, Any]:
    battery = report.health.battery
    return {
        "id": report.robot,
        "pose": _pose(report.pose),
        "targetPose": _pose(report.target),
        "velocity": [*_league(report.velocity.linear), report.velocity.omega],
        "intention": ": ".join(filter(None, (report.role, report.skill))),
        **_if_known("batteryLevel", None if battery is None else 100 * battery),
        "ballEngaged": int(report.has_ball),
    }


def _if_known(key: str, number: float | None) -> dict[str, float]:
    return {key: number} if number is not None and isfinite(number) else {}


def _pose(pose: Pose | None) -> list[float | None]:
    if pose is None or not pose.is_finite():
        return [None, None, None]
    return [*_league(pose.position), wrap(pose.heading)]


def _league(vector: Vec) -> list[float]:
    """The league has +y towards the opponents' goal, where heading is 0, and +x to the right."""
    return [-vector.y, vector.x]
