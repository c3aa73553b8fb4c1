"""Small readings of the world that many skills share."""

from collections.abc import Callable
from math import inf
from typing import Generic, TypeVar, cast

from attrs import define

from teamrt.api import Ball, Intent, Vec, World

T = TypeVar("T")
_OUT_OF_DATE = 2.5  # lifetimes after which an answer is from an earlier spell with the ball
_EARLY = 0.005  # s by which a cycle may come before an answer is due
_A_MOMENT = 0.3  # s that a robot needs to react
_PASSED = 1.8  # m/s from which a free ball is on its way to somebody
_RECEIVES = 0.9  # m beside its way within which that somebody waits
_CARRIED = 3.0  # m/s; a faster ball is a shot, which cannot be followed


@define
class TimedCache(Generic[T]):
    """An answer that is too dear to work out every cycle, and good for a moment."""

    _keeps_for: float
    _time: float = -inf
    _answer: T | None = None

    def get(self, world: World, work_out: Callable[[World, T | None], T]) -> T:
        """`work_out` is given the answer before, unless that is long out of date."""
        age = world.time - self._time
        if age > self._keeps_for - _EARLY or age < 0:
            before = self._answer if age < _OUT_OF_DATE * self._keeps_for else None
            self._time, self._answer = world.time, work_out(world, before)
        return cast(T, self._answer)


def own_place(world: World) -> Vec:
    """Where the coach wants this robot; where it is, if the coach names no place."""
    given = world.assignment
    return given.place if given and given.place else world.me.position


def pressure(world: World) -> float:
    """Metres to the nearest opponent, a moment from now."""
    return min(map(world.me.position.distance_to, world.opponents_in(_A_MOMENT)), default=inf)


def next_touch(world: World, ball: Ball) -> Vec:
    """Where their ball is played from next: the opponent that it rolls to, or a moment ahead."""
    at, speed = ball.position, ball.velocity.length
    if speed > _PASSED and not any(each.has_ball for each in world.opponents):
        way = ball.velocity / speed
        ahead = [each for each in world.opponents_in(_A_MOMENT) if (each - at).dot(way) > 0]
        waiting = [each for each in ahead if abs(way.cross(each - at)) < _RECEIVES]
        if waiting:
            return min(waiting, key=at.distance_to)
    return world.field.nearest_inside(at + ball.velocity.limited(_CARRIED) * _A_MOMENT)


def watch_from(world: World, place: Vec) -> Intent:
    """Go to a place, facing the ball."""
    return Intent.go_to(place, world.me.position.angle_to(world.ball_place))
