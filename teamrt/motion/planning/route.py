"""The way round standing obstacles: along the tangent to the cluster that blocks the view."""

from cmath import phase, rect
from collections.abc import Sequence
from math import asin, inf, pi, sqrt, tau

from attrs import define

from teamrt.geometry import wrap
from teamrt.motion.plane import dot, unit
from teamrt.motion.planning.obstacle_map import Circle, ObstacleMap, Shape

_HYSTERESIS = 0.5  # m that the other side must save before the robot changes its mind
_SHORTEST_LOOK = 0.25
_TURN_OUT = 3.0  # rad by which each metre inside a margin turns the way outwards
_BEYOND_BARRIER = 100.0
_SWING = 0.3  # m by which a robot may run wide at a corner


@define
class Route:
    direction: complex
    length: float
    #: 1 passes on the left of what is in the way, -1 on the right, 0 goes straight.
    side: int = 0
    corner: complex = 0j
    #: The fastest that still takes the corner.
    speed: float = inf


def find_route(
    obstacle_map: ObstacleMap,
    shapes: Sequence[Shape],
    here: complex,
    velocity: complex,
    target: complex,
    acceleration: float,
    last_side: int = 0,
) -> Route:
    best = Route(unit(target - here), abs(target - here))
    blocking = [shape for shape in shapes if _in_the_way(shape, here, target)]
    if not blocking:
        return best
    first, least = max(blocking, key=lambda shape: shape.depth(here)), inf
    for side in (-1, 1):
        tangent = _sweep(first, shapes, here, phase(target - here), side)
        if tangent is None or tangent[1] > 4 * abs(obstacle_map.reach):  # a zone with no end
            continue
        direction, reach = tangent
        corner = here + direction * reach
        length = reach + abs(target - corner)
        speed = abs(velocity)
        cost = length + speed * (speed - dot(velocity, direction)) / acceleration
        cost -= _HYSTERESIS * (side == last_side)
        cost += _BEYOND_BARRIER * (obstacle_map.within_barrier(corner) != corner)
        if cost < least:
            bend = 1 - max(dot(direction, unit(target - corner)), 0.0)
            fastest = sqrt(acceleration * (_SWING / max(bend, 1e-3) + 0.5 + 1.8 * reach))
            best, least = Route(direction, length, side, corner, fastest), cost
    if least == inf and len(shapes) > len(blocking):
        # What stands beside the way closes it only from here; nearer, gaps will show.
        return find_route(obstacle_map, blocking, here, velocity, target, acceleration, last_side)
    return best


def _in_the_way(shape: Shape, here: complex, target: complex) -> bool:
    """A target just inside a margin is still reached."""
    return shape.blocks(here, target) and (shape.depth(target) < 0 or shape.blocks(target, here))


def _sweep(
    shape: Shape, shapes: Sequence[Shape], here: complex, bearing: float, side: int
) -> tuple[complex, float] | None:
    """Turns to one side until the view is free: that direction, and how far the last edge is."""
    turned = 0.0
    for _ in range(len(shapes) + 1):
        turn, reach = _edge(shape, here, bearing + side * turned, side)
        turned += max(turn, 0.0)
        if turned > tau:
            break
        direction = rect(1.0, bearing + side * turned)
        near = here + direction * max(reach, _SHORTEST_LOOK)
        for other in shapes:
            if other is not shape and other.blocks(
                here, near + direction * _look_past(shape, other)
            ):
                shape = other
                break
        else:
            return direction, reach
    return None


def _look_past(shape: Shape, other: Shape) -> float:
    """Beyond the edge only a neighbour matters that leaves no gap to pass through."""
    if isinstance(shape, Circle):
        return 2 * shape.radius if other.depth(shape.centre) > -shape.radius else 0.0
    if isinstance(other, Circle):
        return other.radius if shape.depth(other.centre) > -other.radius else 0.0
    return 0.0


def _edge(shape: Shape, here: complex, bearing: float, side: int) -> tuple[float, float]:
    """How far to turn from `bearing` to graze the shape, and the distance to where that is."""
    edges = []
    for centre, radius in shape.outline():
        distance = abs(centre - here)
        if distance > radius:
            spread, reach = asin(radius / distance), sqrt(distance * distance - radius * radius)
        else:
            spread, reach = pi / 2 + min(_TURN_OUT * (radius - distance), 1.0), 0.0
        edges.append((side * wrap(phase(centre - here) - bearing) + spread, reach))
    return max(edges)
