"""Small readings of the world that many skills share."""

from collections.abc import Callable
from math import inf
from typing import Generic, TypeVar

from attrs import define

from teamrt.decide.intent import Intent
from teamrt.geometry import ZERO, Vec
from teamrt.world.world import World

T = TypeVar("T")


@define
class TimedCache(Generic[T]):
    """An answer that is too dear to work out every cycle, and good for a moment."""

    _keeps_for: float
    _time: float = -inf
    _answer: T | None = None

    def get(self, world: World, work_out: Callable[[World, T | None], T]) -> T:
        """`work_out` is given the answer before, unless that is long out of date."""
        age = world.time - self._time
        if self._answer is None or age >= self._keeps_for:
            before = self._answer if age < 2.5 * self._keeps_for else None
            self._time, self._answer = world.time, work_out(world, before)
        return self._answer


def ball_place(world: World) -> Vec:
    """Where the ball is, or is to be put; the centre mark if nobody knows."""
    if world.game.spot:
        return world.game.spot
    return world.ball.position if world.ball else ZERO


def own_place(world: World) -> Vec:
    """Where the coach wants this robot; where it is, if the coach names no place."""
    given = world.assignment
    return given.place if given and given.place else world.me.position


def opponents(world: World, ahead: float = 0.0) -> list[Vec]:
    """Where the opponents are, or will be in `ahead` seconds."""
    if ahead == 0:
        return [each.position for each in world.opponents]
    return [each.position + each.velocity * ahead for each in world.opponents]


def outfield_opponents(world: World) -> list[Vec]:
    goal = world.field.their_goal
    return [at for at in opponents(world) if at.distance_to(goal) > world.field.goal_width * 0.7]


def pressure(world: World) -> float:
    """Metres to the nearest opponent, a moment from now."""
    return min(map(world.me.position.distance_to, opponents(world, 0.3)), default=inf)


def watch_from(world: World, place: Vec) -> Intent:
    """Go to a place, facing the ball."""
    return Intent.go_to(place, world.me.position.angle_to(ball_place(world)))
