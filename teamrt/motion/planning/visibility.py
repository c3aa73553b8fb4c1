"""The shortest way round zones, by A* over the tangents between circles and rounded corners.

Zones are large, overlap, and reach the barrier, so the first corner of a way says little about
its length, or whether it leads anywhere.
"""

from __future__ import annotations

from cmath import phase, rect
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count, takewhile
from math import ceil, sqrt, tau

from attrs import define

from teamrt.motion.plane import unit
from teamrt.motion.planning.obstacle_map import ZONE_MARGIN, Circle, ObstacleMap, Shape

_STEP = 0.25  # m between the points at which an arc is tested: half the smallest obstacle
_GRAZE = 0.02  # m by which an arc may cut a margin
_NO_TURN = 0.01  # rad backwards that are only rounding
_WORTH_GOING = 0.15  # m nearer to a target that is shut off

#: A centre and a radius, which is negative if the way passes on the circle's right.
Bend = tuple[complex, float]
#: What it costs, in metres, to set off in a direction and pass on a side.
StartCost = Callable[[complex, int], float]


@define
class Detour:
    #: The first circle to go round; None goes straight.
    first: Bend | None
    #: The target; if that is shut off, the nearest place to it that was found.
    end: complex
    length: float


@define(eq=False)
class _Leg:
    """An arc of `turn` round the bend of the leg before, then straight from `start` to `end`."""

    before: _Leg | None
    turn: float
    start: complex
    end: complex
    direction: complex
    bend: Bend
    #: Of the whole way so far.
    length: float = 0.0
    cost: float = 0.0
    first: Bend | None = None


def in_the_way(shape: Shape, here: complex, target: complex) -> bool:
    """A target just inside a margin is still reached."""
    return shape.blocks(here, target) and (shape.depth(target) < 0 or shape.blocks(target, here))


class Search:
    """A shape's circles join the search only once it has been in the way, which few ever are."""

    def __init__(
        self, obstacle_map: ObstacleMap, shapes: Sequence[Shape], here: complex, target: complex
    ) -> None:
        self._map, self._shapes, self._target = obstacle_map, shapes, target
        self._reached = [_Leg(None, 0.0, here, here, 1 + 0j, (here, 0.0))]
        #: Legs that were open up to their straight part.
        self._shut: list[_Leg] = []
        self._bends: list[Bend] = [(target, 0.0)]
        self._known: list[Shape] = []
        self._queue: list[tuple[float, int, _Leg]] = []
        self._order = count()

    def shortest(self, start_cost: StartCost) -> Detour | None:
        self._start_cost = start_cost
        self._branch(self._reached[0], self._bends)
        done: set[tuple[Bend, Bend]] = set()
        while self._queue:
            leg = heappop(self._queue)[2]
            assert leg.before is not None
            if (tangent := (leg.before.bend, leg.bend)) in done or not self._is_open(leg):
                continue
            if not leg.bend[1]:
                return Detour(leg.first, self._target, leg.length)
            done.add(tangent)
            self._reached.append(leg)
            self._branch(leg, self._bends)
        return None

    def _branch(self, leg: _Leg, bends: Sequence[Bend]) -> None:
        centre, radius = leg.bend
        for bend in bends:
            offset, across = bend[0] - centre, bend[1] - radius
            squared = abs(offset) ** 2 - across * across
            # A robot or a target inside a margin is taken to be on its edge.
            if not offset or (squared < 0 and radius and bend[1]):
                continue
            straight = sqrt(max(squared, 0.0))
            direction = unit(offset / complex(straight, -across))
            start, end = centre + 1j * radius * direction, bend[0] + 1j * bend[1] * direction
            turn, cost, first = 0.0, leg.cost, leg.first
            if radius:
                turn = phase(leg.direction / direction) * (1 if radius > 0 else -1)
                turn = max((turn + _NO_TURN) % tau - _NO_TURN, 0.0)
            elif bend[1]:
                cost, first = self._start_cost(direction, 1 if bend[1] > 0 else -1), bend
            step = turn * abs(radius) + straight
            new = _Leg(
                leg, turn, start, end, direction, bend, leg.length + step, cost + step, first
            )
            heappush(self._queue, (new.cost + abs(self._target - end), next(self._order), new))

    def _is_open(self, leg: _Leg) -> bool:
        assert leg.before is not None
        if not all(map(self._is_free, _arc(leg.before, leg.turn))):
            return False
        met = [shape for shape in self._shapes if in_the_way(shape, leg.start, leg.end)]
        for shape in met:
            self._learn(shape)
        if met or not self._is_free(leg.end):
            self._shut.append(leg)
            return False
        return True

    def _is_free(self, point: complex) -> bool:
        for shape in self._shapes:
            depth = shape.depth(point) - _GRAZE
            cuts = depth > (0.0 if isinstance(shape, Circle) else ZONE_MARGIN)
            if cuts and depth > max(shape.depth(self._reached[0].end), shape.depth(self._target)):
                self._learn(shape)
                return False
        return self._map.within_barrier(point) == point

    def _learn(self, shape: Shape) -> None:
        if shape in self._known:
            return
        self._known.append(shape)
        furthest = 4 * abs(self._map.reach)  # beyond it a zone has no end
        circles = [each for each in shape.outline() if abs(each[0]) < furthest]
        bends = [(centre, side * radius) for centre, radius in circles for side in (-1, 1)]
        self._bends += bends
        for leg in self._reached:
            self._branch(leg, bends)

    def nearest(self) -> Detour:
        """After `shortest` has found no way: to the nearest dead end that it met."""
        here, target = self._reached[0].end, self._target
        # Of two ways to much the same place, the shorter.
        best = min(
            self._dead_ends(),
            key=lambda each: abs(target - each.end) + _GRAZE * each.length,
            default=None,
        )
        worth_it = best and abs(target - best.end) < abs(target - here) - _WORTH_GOING
        return best if best and worth_it else Detour(None, here, 0.0)

    def _dead_ends(self) -> Iterator[Detour]:
        for leg in self._reached[1:]:
            for steps, point in enumerate(takewhile(self._is_free, _arc(leg, tau)), 1):
                yield Detour(leg.first, point, leg.length + steps * _STEP)
        for leg in self._shut:
            assert leg.before is not None
            straight = abs(leg.end - leg.start)
            free, shut = 0.0, straight
            while shut - free > ZONE_MARGIN:
                middle = (free + shut) / 2
                point = leg.start + leg.direction * middle
                blocked = any(shape.blocks(leg.start, point) for shape in self._shapes)
                free, shut = (free, middle) if blocked else (middle, shut)
            free = max(free - ZONE_MARGIN, 0.0)
            point = leg.start + leg.direction * free
            if self._map.within_barrier(point) == point:
                yield Detour(leg.before.first, point, leg.length - straight + free)


def _arc(leg: _Leg, turn: float) -> Iterator[complex]:
    """Points round the bend at the end of a leg."""
    centre, radius = leg.bend
    steps = ceil(turn * abs(radius) / _STEP)
    for step in range(1, steps + 1):
        yield centre + (leg.end - centre) * rect(
            1.0, turn * step / steps * (-1 if radius > 0 else 1)
        )
