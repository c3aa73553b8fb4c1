"""Who has the ball. Each answer is harder to gain than to keep, so that it does not flicker."""

from collections.abc import Sequence
from math import hypot, inf

from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Vec
from teamrt.link.messages import SeenBall
from teamrt.value import evolve
from teamrt.world.ball.fusion import BallView
from teamrt.world.entities import Opponent

_FRESH = 0.15  # s, besides the camera's delay
_LOW = 0.15  # m above the ground
_SETTLING = 0.1  # s
# Metres from the holding point, and m/s relative to it.
_SEATED, _SEATED_SPEED = 0.05, 0.6
_LOOSE = 0.09
_GONE, _GONE_SPEED = 0.15, 1.5
# The same for an opponent, which is seen less well and whose front is unknown.
_TAKEN, _TAKEN_SPEED = 0.13, 1.0
_LOST, _LOST_SPEED = 0.3, 2.5
_DRIFT_RATE = 3.0  # m/s by which its speed may be off, for each metre that its place is
_UNSEEN_DRIFT = 0.1  # m/s
_STILL, _DEAD = 0.25, 1.2  # m and s; a robot that plays moves the ball or itself sooner


class OwnGrip:
    """Whether this robot has the ball, by the mouth's sensor if there is one, and by sight."""

    def __init__(self, settings: Settings) -> None:
        self._fresh = _FRESH + settings.platform.camera_delay
        self._has_ball = False
        self._agreed = -inf  # when the evidence last agreed with the answer

    def update(
        self, now: float, sensor: bool | None, mouth: BallView, ball: SeenBall | None
    ) -> bool:
        gap = speed = None
        if ball and ball.age < self._fresh:
            gap = hypot(ball.position.x - mouth.x, ball.position.y - mouth.y, ball.height)
            speed = hypot(ball.velocity.x - mouth.vx, ball.velocity.y - mouth.vy)
        if gap is None or speed is None:
            says, sure = bool(sensor), bool(sensor)
        elif self._has_ball:
            says = gap < _LOOSE if sensor is None else sensor
            sure = gap > _GONE or speed > _GONE_SPEED
        elif sensor is None:
            says, sure = gap < _SEATED and speed < _SEATED_SPEED, True
        else:
            says, sure = sensor, gap < 3 * _GONE
        if says == self._has_ball or sure or now - self._agreed > _SETTLING:
            self._has_ball, self._agreed = says, now
        return self._has_ball


def nearest_holder(
    ball: Ball, opponents: Sequence[Opponent], settings: Settings
) -> Opponent | None:
    """The opponent that has the ball at its body and moves with it, judged on this moment alone."""
    offset = settings.world.obstacle_offset
    reach = settings.platform.hold_distance + _TAKEN + min(ball.uncertainty, 0.1)
    holder, least = None, reach + offset
    x, y = ball.position.x, ball.position.y
    for opponent in opponents:
        if (gap := hypot(opponent.position.x - x, opponent.position.y - y)) < least:
            holder, least = opponent, gap
    slip = _TAKEN_SPEED + _DRIFT_RATE * offset
    if holder and ball.height < _LOW and ball.velocity.distance_to(holder.velocity) < slip:
        return holder
    return None


class TheirGrip:
    """Which opponent has the ball. A ball that it hides stays with it.

    One that only stands beside the ball, as a broken robot of either team does, has not.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._fresh = _FRESH + settings.platform.camera_delay
        self._holder: int | None = None
        self._suspect: int | None = None
        self._suspected = self._seen = -inf
        self._offset = ZERO
        #: Where the ball was when it last moved, and when that was.
        self._rest = ZERO, -inf

    def release(self) -> None:
        self._holder = self._suspect = None

    def update(
        self, now: float, ball: Ball | None, opponents: tuple[Opponent, ...]
    ) -> tuple[Ball | None, tuple[Opponent, ...]]:
        """The ball and the opponents, with the holder marked."""
        holder = None
        if self._holder is not None:
            holder = next((each for each in opponents if each.track == self._holder), None)
        if ball and ball.age < self._fresh:
            holder = self._watch(now, ball, opponents, holder)
        elif holder and now - self._seen < self.settings.world.held_ball_memory:
            age = now - self._seen
            uncertainty = self._offset.length / 2 + _UNSEEN_DRIFT * age
            ball = Ball(holder.position + self._offset, holder.velocity, 0.0, 0.0, uncertainty, age)
        else:
            holder = None
        self._holder = holder.track if holder else None
        if ball and ball.position.distance_to(self._rest[0]) > _STILL + ball.uncertainty:
            self._rest = ball.position, now
        elif holder is None and self._suspect is None:
            self._rest = self._rest[0], max(self._rest[1], now - _DEAD / 2)
        if holder and now - self._rest[1] < _DEAD:
            opponents = tuple([evolve(o, has_ball=True) if o is holder else o for o in opponents])
        return ball, opponents

    def _watch(
        self, now: float, ball: Ball, opponents: Sequence[Opponent], holder: Opponent | None
    ) -> Opponent | None:
        if holder is None or not self._keeps(holder, ball):
            holder = nearest_holder(ball, opponents, self.settings)
            suspect = holder.track if holder else None
            if suspect != self._suspect:
                self._suspect, self._suspected = suspect, now
            if now - self._suspected < _SETTLING:
                return None
        if holder:
            reach = self.settings.platform.hold_distance
            self._offset = Vec.polar(reach, holder.position.angle_to(ball.position))
            self._seen = now - ball.age
        return holder

    def _keeps(self, holder: Opponent, ball: Ball) -> bool:
        reach = self.settings.platform.hold_distance + _LOST + min(ball.uncertainty, 0.1)
        reach += self.settings.world.obstacle_offset
        near = holder.position.distance_to(ball.position) < reach and ball.height < 2 * _LOW
        return near and ball.velocity.distance_to(holder.velocity) < _LOST_SPEED
