"""Small readings of the world that many skills share."""

from collections.abc import Callable
from math import inf
from typing import Generic, TypeVar, cast

from attrs import define

from teamrt.api import Ball, Intent, Opponent, Vec, World
from teamrt.ball.course import abreast

T = TypeVar("T")
_OUT_OF_DATE = 2.5  # lifetimes after which an answer is from an earlier spell with the ball
_EARLY = 0.005  # s by which a cycle may come before an answer is due
_A_MOMENT = 0.3  # s that a robot needs to react
_PASSED = 1.8  # m/s from which a free ball is on its way to somebody
_RECEIVES = 0.9  # m beside its way within which that somebody waits
_LONGEST_PASS = 2.0  # s; with more time, either of them may go for the ball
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


def their_receiver(world: World, ball: Ball) -> Opponent | None:
    """The opponent that a free ball is rolling to."""
    at, speed = ball.position, ball.velocity.length
    if speed < _PASSED or any(each.has_ball for each in world.opponents):
        return None
    way = ball.velocity / speed

    def waits(opponent: Opponent) -> bool:
        offset = opponent.position + opponent.velocity * _A_MOMENT - at
        return offset.dot(way) > 0 and abs(way.cross(offset)) < _RECEIVES

    waiting = filter(waits, world.opponents)
    return min(waiting, key=lambda each: at.distance_to(each.position), default=None)


def next_touch(world: World, ball: Ball) -> Vec:
    """Where their ball is played from next: the opponent that it rolls to, or a moment ahead."""
    if receiver := their_receiver(world, ball):
        return receiver.position + receiver.velocity * _A_MOMENT
    return world.field.nearest_inside(ball.position + ball.velocity.limited(_CARRIED) * _A_MOMENT)


def beaten_by(world: World, time_to_ball: float | None) -> Opponent | None:
    """The receiver of their pass, if it has the ball before a robot that needs so long."""
    ball = world.ball
    if not (ball and world.game.their_ball and (receiver := their_receiver(world, ball))):
        return None
    arrives, _ = abreast(ball, world.settings.ball, receiver.position)
    return receiver if arrives < min(time_to_ball or inf, _LONGEST_PASS) else None


def watch_from(world: World, place: Vec) -> Intent:
    """Go to a place, facing the ball."""
    return Intent.go_to(place, world.me.position.angle_to(world.ball_place))
