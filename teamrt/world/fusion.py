"""One view of ball and opponents from several robots' own sightings."""

from collections.abc import Iterable

from attrs import frozen

from teamrt.ball.rolling import roll
from teamrt.config.settings import Settings
from teamrt.link.messages import Heard, RobotReport
from teamrt.world.entities import Ball, Opponent

_SAME_ROBOT = 0.6


@frozen
class TeamView:
    ball: Ball | None
    opponents: tuple[Opponent, ...]


def fuse_reports(heard: Iterable[Heard], now: float, settings: Settings) -> TeamView:
    """The surest ball, and each opponent once. Earlier reports take precedence."""
    reports = [
        (item.message, now - item.time)
        for item in heard
        if isinstance(item.message, RobotReport) and now - item.time < settings.agent.mate_timeout
    ]
    taken = [report.pose.position for report, _ in reports if report.pose]
    balls: list[Ball] = []
    opponents: list[Opponent] = []
    for report, age in reports:
        if seen := report.ball:
            position, velocity = roll(seen.position, seen.velocity, settings.ball.deceleration, age)
            stale = seen.age + age
            balls.append(
                Ball(position, velocity, seen.height, 0.0, seen.uncertainty + stale, stale)
            )
        for opponent in report.opponents:
            if all(opponent.position.distance_to(other) > _SAME_ROBOT for other in taken):
                taken.append(opponent.position)
                opponents.append(Opponent(opponent.position, opponent.velocity, len(opponents)))
    return TeamView(min(balls, key=lambda ball: ball.uncertainty, default=None), tuple(opponents))
