"""One moment of a replay as a drill file."""

from collections.abc import Iterator
from typing import Any

import tomlkit
from attrs import fields

from coach.dashboard.moment import Moment
from teamrt.config.platform import PLATFORMS
from teamrt.config.settings import Settings
from teamrt.game.commands import Command
from teamrt.game.state import GameState, Phase, Restart
from teamrt.geometry import ZERO, Pose, Vec
from teamrt.link.messages import RobotReport
from teamrt.world.fusion import fuse_reports

_DURATION = 10.0
_TIME_TO_LINE_UP = 4.0
_FASTEST = 25.0
_ANNOUNCEMENTS = {
    Restart.KICKOFF: Command.KICKOFF,
    Restart.FREE_KICK: Command.FREEKICK,
    Restart.GOAL_KICK: Command.GOALKICK,
    Restart.THROW_IN: Command.THROWIN,
    Restart.CORNER: Command.CORNER,
    Restart.PENALTY: Command.PENALTY,
    Restart.DROP_BALL: Command.DROP_BALL,
}


def drill_text(moment: Moment, settings: Settings, description: str) -> str:
    """From the truth where it is known, else from what the team believed."""

    def place(at: Vec) -> list[float]:
        return _numbers(settings.field.nearest_inside(at, settings.field.border - 0.3))

    def moving(at: Vec, velocity: Vec) -> dict[str, Any]:
        return {"position": place(at), "velocity": _numbers(velocity.limited(_FASTEST))}

    poses, others, ball = _scene(moment, settings)
    drill = {
        "description": description,
        "duration": _DURATION,
        "platform": settings.platform.preset,
        "field": _changes(settings.field, Settings().field),
        "ball": moving(*ball[:2]) | ({"height": round(ball[2], 3)} if ball[2] else {})
        if ball
        else None,
        "robots": [
            {"id": robot, "pose": [*place(pose.position), round(pose.heading, 3)]}
            for robot, pose in poses.items()
            if 1 <= robot <= 99
        ],
        "obstacles": [moving(*each) for each in others],
        "referee": list(_calls(moment.orders.game, ball[1] if ball else ZERO, settings)),
        "settings": _settings(settings),
    }
    return tomlkit.dumps({key: value for key, value in drill.items() if value})


def _scene(
    moment: Moment, settings: Settings
) -> tuple[dict[int, Pose], list[tuple[Vec, Vec]], tuple[Vec, Vec, float] | None]:
    """Our poses; the others' positions and velocities; those of the ball, and its height."""
    if truth := moment.truth:
        poses = {each.number: each.pose for each in truth.robots if each.team == "us"}
        others = [(r.pose.position, r.velocity.linear) for r in truth.robots if r.team == "them"]
        others += [(at, ZERO) for at in truth.obstacles]
        ball: Any = truth.ball
    else:
        reports = [each.message for each in moment.heard if isinstance(each.message, RobotReport)]
        view = fuse_reports(moment.heard, moment.time, settings)
        poses = {report.robot: report.pose for report in reports if report.pose}
        others, ball = [(each.position, each.velocity) for each in view.opponents], view.ball
    return poses, others, ball and (ball.position, ball.velocity, min(max(ball.height, 0.0), 20.0))


def _calls(game: GameState, ball_velocity: Vec, settings: Settings) -> Iterator[dict[str, Any]]:
    """None for open play. Nothing says when a restart is taken, but a ball at rest suggests not."""
    if game.phase in (Phase.STOPPED, Phase.PARKING):
        yield {"at": 0.0, "command": "STOP" if game.phase is Phase.STOPPED else "PARK"}
        return
    untaken = game.phase_age < settings.rules.restart_time and ball_velocity.length < 0.1
    if game.restart and (game.phase is Phase.POSITIONING or untaken):
        team = {"team": game.taker} if game.taker else {}
        yield {"at": 0.0, "command": _ANNOUNCEMENTS[game.restart].value, **team}
        yield {
            "at": _TIME_TO_LINE_UP if game.phase is Phase.POSITIONING else 0.2,
            "command": "START",
        }


def _settings(settings: Settings) -> dict[str, Any]:
    """What shapes play; wiring and addresses stay with whoever runs the drill."""
    default = Settings()
    tables = {"platform": _changes(settings.platform, PLATFORMS[settings.platform.preset])}
    for name in ("team", "ball", "rules", "simulator"):
        tables[name] = _changes(getattr(settings, name), getattr(default, name))
    tables["skills"] = dict(settings.skills)
    return {name: table for name, table in tables.items() if table}


def _changes(table: Any, default: Any) -> dict[str, Any]:
    values = {field.name: getattr(table, field.name) for field in fields(type(table))}
    return {name: value for name, value in values.items() if value != getattr(default, name)}


def _numbers(vector: Vec) -> list[float]:
    return [round(vector.x, 3) + 0.0, round(vector.y, 3) + 0.0]
