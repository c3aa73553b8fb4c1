"""One ball from several robots' own sightings: a vote on where it is, then a weighted mean."""

from collections.abc import Sequence
from math import hypot
from operator import attrgetter

from attrs import define

from teamrt.ball.course import ball_after
from teamrt.ball.flight import fly
from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Pose, Twist, Vec
from teamrt.link.messages import SeenBall

_AGREEMENT = 0.35  # m by which two robots may differ, besides their uncertainties
_REACTION = 0.1  # s by which one may notice a kick later than another
_FRESH = 0.2  # s; a view of this age has half a vote
_OWN_VOTE = 1.4  # beats one team-mate, but not two
_FAMILIAR_VOTE = 1.2
_AGEING = 0.5  # m/s by which a report worsens
_HEARSAY = 0.015  # m that another robot's frame differs from ours
_SAME_VELOCITY = 0.5  # m/s
_KICK = 1.5  # m/s
_SURE = 0.2  # m
_SUREST_FIRST = attrgetter("uncertainty", "robot")


@define
class BallView:
    """One robot's ball, moved on to the present."""

    uncertainty: float
    robot: int
    x: float
    y: float
    vx: float
    vy: float
    height: float
    climb: float
    age: float
    held: bool = False
    slip: Vec = ZERO


def seen_view(robot: int, seen: SeenBall, delay: float, settings: Settings) -> BallView | None:
    """A ball reported `delay` seconds ago; None if it is too old or cannot be."""
    x, y, vx, vy = seen.position.x, seen.position.y, seen.velocity.x, seen.velocity.y
    height, climb, speed = seen.height, seen.vertical_speed, hypot(vx, vy)
    slip = seen.slip
    possible = abs(x) + abs(y) < 200 and speed + slip.length + abs(height) + abs(climb) < 60
    age = seen.age + delay
    if not (possible and 0 <= seen.uncertainty < 100 and -1 < age <= settings.world.ball_memory):
        return None
    uncertainty = max(seen.uncertainty, 1e-3)
    if delay > 0:
        uncertainty += _HEARSAY + _AGEING * delay
        if speed:
            then = Ball(seen.position, seen.velocity, max(height, 0.0), climb, slip=slip)
            now = ball_after(then, settings.ball, delay)
            x, y, vx, vy = now.position.x, now.position.y, now.velocity.x, now.velocity.y
            slip = now.slip
        height, climb = fly(max(height, 0.0), climb, settings.ball.ground_restitution, delay)
    return BallView(uncertainty, robot, x, y, vx, vy, height, climb, age, False, slip)


def held_view(
    robot: int, pose: Pose, velocity: Twist, delay: float, settings: Settings
) -> BallView:
    """The ball in a robot's mouth."""
    arm = Vec.polar(settings.platform.hold_distance, pose.heading)
    vx, vy = velocity.vx - velocity.omega * arm.y, velocity.vy + velocity.omega * arm.x
    uncertainty = _HEARSAY + _AGEING * delay
    return BallView(uncertainty, robot, pose.x + arm.x, pose.y + arm.y, vx, vy, 0, 0, delay, True)


def elect(views: Sequence[BallView], me: int | None, last: Ball | None) -> list[BallView]:
    """The largest group that agrees, surest first. Being sure wins no votes, only a tie."""
    views = sorted(views, key=_SUREST_FIRST)
    if all(_agree(views[0], view) for view in views[1:]):
        return views
    votes = [_vote(view, me, last) for view in views]
    best, most = [], 0.0
    for centre in views:
        group = [index for index, view in enumerate(views) if _agree(centre, view)]
        # A vague view agrees with everything, and must not unite those that contradict each other.
        group = [index for index in group if _agree(views[group[0]], views[index])]
        if (total := sum(votes[index] for index in group)) > most * 1.1:
            best, most = group, total
    return [views[index] for index in best]


def merge(group: Sequence[BallView], me: int | None = None, offset: float = 0.0) -> Ball:
    """The ball of a group that `elect` has chosen. The others' frames are `offset` from mine."""
    lead = group[0]
    for view in group:
        if view.held and not any(_has_left(view, other) for other in group):
            return as_ball(view)
    for view in group[1:]:
        # Whoever sees a kick first is right, however sure the others still are.
        faster = hypot(view.vx, view.vy) > hypot(lead.vx, lead.vy) + _KICK
        if faster and view.uncertainty < _SURE and (lead.held or view.age <= lead.age):
            lead = view
    x = y = vx = vy = total = 0.0
    for view in group:
        if hypot(view.vx - lead.vx, view.vy - lead.vy) < _SAME_VELOCITY:
            # Steeper than inverse variance: views share errors, and far ones lag behind a change.
            weight = hypot(view.uncertainty, 0.0 if view.robot == me else offset) ** -3
            total += weight
            x, y = x + weight * view.x, y + weight * view.y
            vx, vy = vx + weight * view.vx, vy + weight * view.vy
    position, velocity = Vec(x / total, y / total), Vec(vx / total, vy / total)
    age = min([view.age for view in group])
    return Ball(position, velocity, lead.height, lead.climb, lead.uncertainty, age, lead.slip)


def as_ball(view: BallView) -> Ball:
    position, velocity = Vec(view.x, view.y), Vec(view.vx, view.vy)
    return Ball(position, velocity, view.height, view.climb, view.uncertainty, view.age, view.slip)


def _agree(one: BallView, other: BallView) -> bool:
    reach = _AGREEMENT + 3 * hypot(one.uncertainty, other.uncertainty)
    reach += _REACTION * hypot(one.vx - other.vx, one.vy - other.vy)
    return hypot(one.x - other.x, one.y - other.y) < min(reach, 2.0)


def _vote(view: BallView, me: int | None, last: Ball | None) -> float:
    vote = 1 / (1 + (view.age / _FRESH) ** 2) / max(1.0, view.uncertainty / 0.5)
    if view.robot == me:
        return vote * _OWN_VOTE
    familiar = last and hypot(view.x - last.position.x, view.y - last.position.y) < _AGREEMENT
    return vote * _FAMILIAR_VOTE if familiar else vote


def _has_left(held: BallView, other: BallView) -> bool:
    """Whether `other` has seen the ball fly from a mouth whose report is not yet up to date."""
    dx, dy, vx, vy = other.x - held.x, other.y - held.y, other.vx - held.vx, other.vy - held.vy
    gap = hypot(dx, dy)
    newer = other.age < held.age + 0.05 and other.uncertainty < _SURE
    return newer and gap > 0.1 + other.uncertainty and dx * vx + dy * vy > _KICK * gap
