"""Messias's tangent method: turn the velocity just enough to graze what is in the way."""

from collections.abc import Sequence
from math import asin, cos, pi, sin

from attrs import frozen

from teamrt.geometry import ZERO, Vec, clamp, wrap

__all__ = ["MovingDisc", "avoid_by_tangent", "avoid_while_accelerating"]

_LENGTH_WEIGHT = 0.5  # the rest of an endpoint's cost is its detour angle
_GRAZE = 1e-6


@frozen
class MovingDisc:
    #: From the robot.
    offset: Vec
    #: The distance to keep from its centre.
    radius: float
    velocity: Vec = ZERO


def avoid_by_tangent(
    velocity: Vec, goal: Vec, obstacles: Sequence[MovingDisc], present: Vec = ZERO
) -> Vec:
    """The velocity, turned to the cheaper end of the cluster in its way; zero if it has no end.

    An end is cheap if it is near the goal and asks little turning of the `present` velocity.
    """
    first = _threat(velocity, goal.length, obstacles)
    if first is None:
        return velocity
    ends = [end for side in (1, -1) if (end := _endpoint(velocity, first, obstacles, side))]
    if not ends:
        return ZERO
    longest = max(point.distance_to(goal) for _, point in ends) or 1.0
    # Where a moving obstacle's edge will be is unknown, so only the detour counts.
    weight = _LENGTH_WEIGHT if first.velocity == ZERO else 0.0
    course = velocity.angle if present == ZERO else present.angle

    def cost(end: tuple[float, Vec]) -> float:
        turning = abs(wrap(velocity.angle + end[0] - course))
        return weight * end[1].distance_to(goal) / longest + (1 - weight) * turning / pi

    return velocity.rotated(min(ends, key=cost)[0])


def avoid_while_accelerating(
    acceleration: Vec, velocity: Vec, goal: Vec, obstacles: Sequence[MovingDisc], period: float
) -> Vec:
    """The acceleration that makes the next cycle's velocity a safe one."""
    safe = avoid_by_tangent(velocity + acceleration * period, goal, obstacles, velocity)
    return (safe - velocity) / period


def _spread(obstacle: MovingDisc) -> float:
    distance = obstacle.offset.length
    return asin(obstacle.radius / distance) if distance > obstacle.radius else pi / 2


def _threat(velocity: Vec, within: float, obstacles: Sequence[MovingDisc]) -> MovingDisc | None:
    """The nearest obstacle that the relative velocity points at."""
    threats = [
        each
        for each in obstacles
        if each.offset.length <= within
        and velocity != each.velocity
        and abs(wrap((velocity - each.velocity).angle - each.offset.angle)) < _spread(each) - _GRAZE
    ]
    return min(threats, key=lambda each: each.offset.length, default=None)


def _endpoint(
    velocity: Vec, obstacle: MovingDisc, obstacles: Sequence[MovingDisc], side: int
) -> tuple[float, Vec] | None:
    """The detour angle past the whole cluster on one side, and the point that it grazes."""
    detour = 0.0
    for _ in obstacles:
        spread = _spread(obstacle)
        edge = obstacle.offset.angle + side * spread
        course = _course(edge, velocity.length, obstacle.velocity)
        detour += side * ((side * (course - velocity.angle - detour)) % (2 * pi))
        if abs(detour) > 1.5 * pi:
            return None
        # What lies further back than a robot's width leaves room to pass between.
        within = obstacle.offset.length + 2 * obstacle.radius
        others = [each for each in obstacles if each is not obstacle]
        following = _threat(velocity.rotated(detour), within, others)
        if following is None:
            return detour, Vec.polar(obstacle.offset.length * cos(spread), edge)
        obstacle = following
    return None


def _course(relative: float, speed: float, other: Vec) -> float:
    """The direction to drive in for the velocity relative to `other` to point along `relative`."""
    across = other.y * cos(relative) - other.x * sin(relative)
    return relative + asin(clamp(across / max(speed, 1e-9), -1.0, 1.0))
