"""Small readings of the world that many skills share."""

from collections.abc import Callable
from math import inf
from typing import Generic, TypeVar, cast

from attrs import define

from teamrt.api import Intent, Vec, World

T = TypeVar("T")
_OUT_OF_DATE = 2.5  # lifetimes after which an answer is from an earlier spell with the ball
_A_MOMENT = 0.3  # s that a robot with the ball needs to react


@define
class TimedCache(Generic[T]):
    """An answer that is too dear to work out every cycle, and good for a moment."""

    _keeps_for: float
    _time: float = -inf
    _answer: T | None = None

    def get(self, world: World, work_out: Callable[[World, T | None], T]) -> T:
        """`work_out` is given the answer before, unless that is long out of date."""
        age = world.time - self._time
        if age >= self._keeps_for or age < 0:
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


def watch_from(world: World, place: Vec) -> Intent:
    """Go to a place, facing the ball."""
    return Intent.go_to(place, world.me.position.angle_to(world.ball_place))
