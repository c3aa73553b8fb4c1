"""What team-mates' reports say about the present."""

from collections.abc import Iterable
from math import hypot

from attrs import evolve, frozen

from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Pose, Vec, wrap
from teamrt.link.messages import Heard, RobotReport
from teamrt.world.ball.fusion import BallView, elect, held_view, merge, seen_view
from teamrt.world.entities import Mate, Opponent
from teamrt.world.opponents import OpponentTracker
from teamrt.world.possession import nearest_holder
from teamrt.world.tracks import Friend

_MOUTH_REACH = 2.0  # m
_COAST = 0.3  # s for which a silent team-mate is assumed to keep its velocity


@frozen
class TeamView:
    ball: Ball | None
    opponents: tuple[Opponent, ...]


def fuse_reports(heard: Iterable[Heard], now: float, settings: Settings) -> TeamView:
    """The team's ball and each opponent once, from the newest report of each robot.

    It has no memory, so the opponents' track numbers hold for this view only.
    """
    reports = [
        (item.message, now - item.time)
        for item in heard
        if isinstance(item.message, RobotReport) and now - item.time < settings.agent.mate_timeout
    ]
    mates = [(mate, age) for report, age in reports if (mate := mate_now(report, age))]
    views = [view for mate, age in mates if (view := ball_view(mate, age, settings))]
    group = elect(views, None, None)
    ball, strays = merge(group) if group else None, outvoted(views, group)
    ours = [friend(mate, age) for mate, age in mates]
    tracker = OpponentTracker(settings)
    for mate, age in mates:
        if mate.robot not in strays:
            tracker.hear(now - min(age, _COAST), mate.robot, mate.report.opponents, ours)
    opponents = tracker.opponents(now, ours)
    if ball and not any(view.held for view in group):
        holder = nearest_holder(ball, opponents, settings)
        opponents = tuple(evolve(o, has_ball=True) if o is holder else o for o in opponents)
    return TeamView(ball, opponents)


def mate_now(report: RobotReport, age: float, offset: Vec = ZERO) -> Mate | None:
    """The sender of a report `age` seconds later; None if it does not know where it is."""
    pose, velocity = report.pose, report.velocity
    if pose is None:
        return None
    vx, vy, omega = velocity.vx, velocity.vy, velocity.omega
    if not abs(pose.x) + abs(pose.y) + abs(pose.heading) + abs(vx) + abs(vy) + abs(omega) < 300:
        return None
    coast = age if age < _COAST else _COAST
    moved = Pose(pose.x + vx * coast, pose.y + vy * coast, wrap(pose.heading + omega * coast))
    return Mate(report.robot, moved, velocity, report, offset)


def friend(mate: Mate, age: float, earlier: float = 0.0) -> Friend:
    """Where a team-mate was `earlier` seconds ago. The longer its silence, the wider the doubt."""
    pose, velocity = mate.pose, mate.velocity
    doubt = 0.05 + 0.6 * age * age
    if age > _COAST:
        doubt += 0.3 * hypot(velocity.vx, velocity.vy) * (age - _COAST)
    x, y = pose.x + mate.offset.x, pose.y + mate.offset.y
    return Friend(x - velocity.vx * earlier, y - velocity.vy * earlier, doubt, mate.robot)


def ball_view(mate: Mate, age: float, settings: Settings) -> BallView | None:
    report = mate.report
    # A report that contradicts itself is believed for what the camera saw.
    elsewhere = report.ball and report.ball.position.distance_to(mate.position) > _MOUTH_REACH
    if report.has_ball and not elsewhere:
        view: BallView | None = held_view(
            mate.robot, mate.pose, mate.velocity, max(age, 0.0), settings
        )
    else:
        view = seen_view(mate.robot, report.ball, age, settings) if report.ball else None
    if view:
        view.x, view.y = view.x + mate.offset.x, view.y + mate.offset.y
    return view


def outvoted(views: list[BallView], group: list[BallView]) -> list[int]:
    """Robots that see the ball where two others do not: they are probably badly localised."""
    if len(group) < 2 or len(group) == len(views):
        return []
    return [view.robot for view in views if view not in group and view.age < _COAST]
