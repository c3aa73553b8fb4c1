"""Writes a moment down as a drill file."""

from typing import Any

import tomlkit
from attrs import asdict

from coach.dashboard.moment import Moment
from coach.plain import rounded
from teamrt.config.restart import Restart
from teamrt.config.settings import Settings
from teamrt.config.tables.field import Field
from teamrt.config.tables.platform import PLATFORMS
from teamrt.game.commands import Command
from teamrt.game.state import GameState, Period, Phase
from teamrt.geometry import Vec
from teamrt.record.truth import BallTruth, RobotTruth

__all__ = ["drill_text"]

_DURATION = 8.0
_POSITIONING = 3.0
_FASTEST = 25.0
_AT_REST = 0.2
_CARRIED = ("team", "platform", "ball", "rules", "tactics", "simulator")
_ANNOUNCEMENTS = {
    Restart.KICKOFF: Command.KICKOFF,
    Restart.FREE_KICK: Command.FREEKICK,
    Restart.GOAL_KICK: Command.GOALKICK,
    Restart.THROW_IN: Command.THROWIN,
    Restart.CORNER: Command.CORNER,
    Restart.PENALTY: Command.PENALTY,
    Restart.DROP_BALL: Command.DROP_BALL,
}

_Scene = tuple[BallTruth | None, list[RobotTruth], list[tuple[Vec, Vec]]]


def drill_text(moment: Moment, settings: Settings, description: str) -> str:
    """From the truth if it is known, else from the team's view. Opponents become obstacles."""
    field = settings.field
    ball, robots, opponents = _scene(moment, settings)

    def place(point: Vec) -> list[float]:
        inside = field.nearest_inside(point, 0.9 * field.border)
        return [inside.x, inside.y]

    def motion(position: Vec, velocity: Vec) -> dict[str, Any]:
        possible = velocity.limited(_FASTEST)
        return {"position": place(position), "velocity": [possible.x, possible.y]}

    at_rest = ball is not None and ball.velocity.length < _AT_REST
    drill = {
        "description": description,
        "duration": _DURATION,
        "platform": settings.platform.preset if settings.platform.preset != "msl" else None,
        "field": _changes(field, Field()),
        "ball": ball and motion(ball.position, ball.velocity) | _flight(ball),
        "robots": [
            {"id": robot.number, "pose": [*place(robot.pose.position), robot.pose.heading]}
            for robot in robots
        ],
        "obstacles": [motion(*opponent) for opponent in opponents],
        "referee": _script(moment.orders.game, at_rest, settings),
    }
    drill = rounded(drill) | {"settings": _settings(settings)}
    return tomlkit.dumps({key: value for key, value in drill.items() if value})


def _settings(settings: Settings) -> dict[str, Any]:
    """What shapes the bodies and the tactics; wiring and addresses stay with whoever runs it."""
    usual = Settings(platform=PLATFORMS[settings.platform.preset])
    tables = {name: _changes(getattr(settings, name), getattr(usual, name)) for name in _CARRIED}
    tables |= {"mu": dict(settings.mu), "skills": dict(settings.skills)}
    return {name: table for name, table in tables.items() if table}


def _changes(table: Any, usual: Any) -> dict[str, Any]:
    return {key: value for key, value in asdict(table).items() if value != asdict(usual)[key]}


def _scene(moment: Moment, settings: Settings) -> _Scene:
    if truth := moment.truth:
        others = [(r.pose.position, r.velocity.linear) for r in truth.robots if r.team == "them"]
        others += [(position, Vec(0.0, 0.0)) for position in truth.obstacles]
        return truth.ball, [robot for robot in truth.robots if robot.team == "us"], others
    view = moment.view(settings)
    seen = view.ball
    return (
        BallTruth(seen.position, seen.velocity, seen.height, seen.vertical_speed) if seen else None,
        [
            RobotTruth("us", report.robot, report.pose, report.velocity, report.has_ball)
            for report, _ in moment.reports
            if report.pose and report.pose.is_finite()
        ],
        [(opponent.position, opponent.velocity) for opponent in view.opponents],
    )


def _flight(ball: BallTruth) -> dict[str, float]:
    return {"height": ball.height, "climb": ball.climb} if ball.height > 0 else {}


def _script(game: GameState, ball_at_rest: bool, settings: Settings) -> list[dict[str, Any]]:
    """The calls that bring the game to this state. With none, a drill is in open play."""
    if game.phase is Phase.PARKING:
        return [{"at": 0.0, "command": Command.PARK.value}]
    untaken = ball_at_rest and game.phase_age < settings.rules.restart_time
    shootout = game.period is Period.SHOOTOUT and game.restart is Restart.PENALTY
    if game.restart is None or (game.phase is Phase.STARTED and not (untaken or shootout)):
        return []
    team = {"team": game.taker} if game.taker else {}
    start = _POSITIONING if game.phase is Phase.POSITIONING else 0.1
    full_time = [{"at": 0.0, "command": Command.END_GAME.value}] if shootout else []
    return [
        *full_time,
        {"at": 0.0, "command": _ANNOUNCEMENTS[game.restart].value, **team},
        {"at": start, "command": Command.START.value},
    ]
