"""The way round standing obstacles: along the tangent to the cluster that blocks the view.

Where a zone or the barrier has a say, the whole way is searched first.
"""

from cmath import phase, rect
from collections.abc import Sequence
from math import asin, inf, pi, sqrt, tau

from attrs import define

from teamrt.geometry import wrap
from teamrt.motion.plane import dot, unit
from teamrt.motion.planning.obstacle_map import Circle, ObstacleMap, Shape
from teamrt.motion.planning.visibility import Detour, Search, in_the_way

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
    #: Where it ends instead, if zones shut the target off.
    stand_in: complex | None = None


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
    blocking = [shape for shape in shapes if in_the_way(shape, here, target)]
    if not blocking:
        return best
    speed, zones = abs(velocity), [shape for shape in shapes if shape in obstacle_map.zones]

    def start_cost(way: complex, side: int) -> float:
        turning = speed * (speed - dot(velocity, unit(way))) / acceleration
        return turning + _HYSTERESIS * (side != last_side)

    def round_zones() -> Route:
        detour = Search(obstacle_map, shapes, here, target).shortest(start_cost)
        if detour is None:
            # Robots that shut the way will move, or show gaps from nearer.
            search = Search(obstacle_map, zones, here, target)
            detour = search.shortest(start_cost) or search.nearest()
        return _along(detour, here, target, acceleration)

    if any(_is_joined(shape, zones, obstacle_map) for shape in blocking):
        return round_zones()
    first, least = max(blocking, key=lambda shape: shape.depth(here)), inf
    for side in (-1, 1):
        tangent = _sweep(first, shapes, here, phase(target - here), side)
        if tangent is None or tangent[1] > 4 * abs(obstacle_map.reach):  # a zone with no end
            continue
        direction, reach, last = tangent
        route = _by_corner(here, direction, reach, side, target, acceleration)
        cost = route.length + start_cost(direction, side)
        cost += _BEYOND_BARRIER * (obstacle_map.within_barrier(route.corner) != route.corner)
        if cost < least:
            best, least, grazed = route, cost, last
    if least < inf:
        by_a_zone = grazed in zones or any(in_the_way(z, best.corner, target) for z in zones)
        return round_zones() if by_a_zone or least > _BEYOND_BARRIER else best
    if len(shapes) > len(blocking):
        # What stands beside the way closes it only from here; nearer, gaps will show.
        return find_route(obstacle_map, blocking, here, velocity, target, acceleration, last_side)
    return best


def _is_joined(shape: Shape, zones: Sequence[Shape], obstacle_map: ObstacleMap) -> bool:
    """Whether it is a zone, or leaves no gap to one or to the barrier."""
    if shape in zones or not isinstance(shape, Circle):
        return True
    centre, reach = shape.centre, obstacle_map.reach
    gap = min(reach.real - abs(centre.real), reach.imag - abs(centre.imag))
    return gap < shape.radius or any(zone.depth(centre) > -shape.radius for zone in zones)


def _by_corner(
    here: complex, direction: complex, reach: float, side: int, target: complex, acceleration: float
) -> Route:
    corner = here + direction * reach
    bend = 1 - max(dot(direction, unit(target - corner)), 0.0)
    fastest = sqrt(acceleration * (_SWING / max(bend, 1e-3) + 0.5 + 1.8 * reach))
    return Route(direction, reach + abs(target - corner), side, corner, fastest)


def _along(detour: Detour, here: complex, target: complex, acceleration: float) -> Route:
    """Sets off along the tangent to the detour's first circle."""
    route = Route(unit(detour.end - here), detour.length)
    if detour.first:
        centre, radius = detour.first
        side, (spread, reach) = 1 if radius > 0 else -1, _tangent(abs(centre - here), abs(radius))
        direction = unit(centre - here) * rect(1.0, side * spread)
        route = _by_corner(here, direction, reach, side, detour.end, acceleration)
        route.length = detour.length
    route.stand_in = None if detour.end == target else detour.end
    return route


def _sweep(
    shape: Shape, shapes: Sequence[Shape], here: complex, bearing: float, side: int
) -> tuple[complex, float, Shape] | None:
    """Turns to one side until the view is free: that direction, how far the edge is, and whose."""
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
            return direction, reach, shape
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
        spread, reach = _tangent(abs(centre - here), radius)
        edges.append((side * wrap(phase(centre - here) - bearing) + spread, reach))
    return max(edges)


def _tangent(distance: float, radius: float) -> tuple[float, float]:
    """Its angle off a circle's centre, and its length. From inside, it leads outwards."""
    if distance > radius:
        return asin(radius / distance), sqrt(distance * distance - radius * radius)
    return pi / 2 + min(_TURN_OUT * (radius - distance), 1.0), 0.0
