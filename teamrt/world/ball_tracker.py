"""Follows the ball through one camera's sightings."""

from collections.abc import Sequence

from teamrt.ball.rolling import roll
from teamrt.geometry import ZERO, Pose, Vec
from teamrt.link.messages import SeenBall
from teamrt.world.percepts import BallSighting

_GATE = 1.0
_REPLACE_AFTER = 0.15
_FORGET_AFTER = 0.6
_CONFIRMED_AT = 3


class BallTracker:
    """An alpha-beta filter on the sighting nearest to the prediction."""

    def __init__(self, deceleration: float) -> None:
        self._deceleration = deceleration
        self._position = self._velocity = ZERO
        self._seen = self._range = self._height = 0.0
        self._hits = 0

    def see(self, time: float, observer: Pose, sightings: Sequence[BallSighting]) -> None:
        if not sightings:
            return
        gap = time - self._seen
        expected, velocity = self._at(time)
        best = min(sightings, key=lambda s: observer.to_field(s.position).distance_to(expected))
        error = observer.to_field(best.position) - expected
        if self._hits and error.length < _GATE and 0 < gap < _FORGET_AFTER:
            gain = 0.6 if error.length > 0.06 + 0.03 * best.position.length else 0.25
            self._position = expected + error * gain
            self._velocity = velocity + error * (gain * gain / (2 - gain) / gap)
            self._hits += 1
        elif self._hits < _CONFIRMED_AT or gap > _REPLACE_AFTER:
            self._position, self._velocity, self._hits = expected + error, ZERO, 1
        else:
            return
        self._seen, self._range, self._height = time, best.position.length, best.height

    def ball(self, now: float) -> SeenBall | None:
        age = now - self._seen
        if self._hits < _CONFIRMED_AT or age > _FORGET_AFTER:
            return None
        return SeenBall(*self._at(now), self._height, 0.02 + 0.02 * self._range, age)

    def _at(self, time: float) -> tuple[Vec, Vec]:
        return roll(self._position, self._velocity, self._deceleration, time - self._seen)
