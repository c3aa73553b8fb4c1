"""A Kalman filter's ball that slides after it was struck."""

from __future__ import annotations

from math import inf

from teamrt.config.tables.field import BallModel
from teamrt.geometry import Vec
from teamrt.world.drifting import DriftingMotion
from teamrt.world.kalman import Motion
from teamrt.world.sightings import Sighting

_SLIDING = 0.6  # m²/s³; the slide of a 6 m/s kick may end some 0.5 m/s off the model's
_OVER = 0.6  # m/s that the slide would have taken beyond its end, when it surely has ended
_WITH_ITS_HOLDER = 1.5  # m/s by which a far camera may misjudge a dribbled ball
_BOUNCE_DOUBT = 0.4  # share of the slip by which a bounce on the carpet may differ


class BallMotion(DriftingMotion):
    """No camera sees spin. It follows from when the ball was struck, and how it rolled before.

    So the slip is worked out afresh from the velocity, and improves as that does.
    """

    __slots__ = ("_spin", "_struck", "_was")

    def __init__(self, motion: Motion) -> None:
        super().__init__(motion)
        #: When the slide began; infinite for a ball that rolls.
        self._struck = inf
        #: Velocity and spin just before that, the spin as a rolling velocity.
        self._was = self._spin = 0j

    @staticmethod
    def first_seen(time: float, seen: Sighting, speed_variance: float) -> BallMotion:
        motion = BallMotion(Motion.first_seen(time, seen, speed_variance))
        motion.allow_for(seen)
        return motion

    def copy(self) -> BallMotion:
        twin = BallMotion(self)
        twin._struck, twin._was, twin._spin = self._struck, self._was, self._spin
        return twin

    def strike(self, ago: float, model: BallModel, carried: Vec | None = None) -> None:
        """Whatever change of velocity shows from now on has left the spin as it was.

        A ball that one of ours `carried` at some velocity had the spin of that.
        """
        if model.roll_share < 1:
            velocity = complex(self.vx, self.vy)
            self._spin = velocity - self.slip(model) / (1 - model.roll_share)
            if carried and abs(velocity - complex(carried.x, carried.y)) < _WITH_ITS_HOLDER:
                self._spin = velocity = complex(carried.x, carried.y)
            self._struck, self._was = self.time - ago, velocity

    def slip(self, model: BallModel) -> complex:
        """The part of the velocity that the slide has yet to take."""
        if self._struck == inf:
            return 0j
        way, left = self._slide(model)
        return way * max(left, 0.0)

    def move_on(self, time: float, agility: float, model: BallModel, lands: float = -inf) -> None:
        """Up to `time`. A ball in the air keeps its velocity until it `lands`."""
        if self.time < lands:
            flying = min(time, lands) - self.time
            self._struck += flying
            self.advance(self.time + flying, agility)
            if lands <= time:
                lost, self._struck = self.slip(model), inf
                self.vx, self.vy = self.vx - lost.real, self.vy - lost.imag
                self.jolt(0.0, abs(_BOUNCE_DOUBT * lost) ** 2)
        elif self._struck < inf:
            way, left = self._slide(model)
            agility = max(agility, _SLIDING)
            if left > 0:
                sliding = min(time - self.time, left / model.slide_deceleration)
                lost = way * (model.slide_deceleration * sliding)
                self.advance(self.time + sliding, agility)
                self.x, self.y = self.x - lost.real * sliding / 2, self.y - lost.imag * sliding / 2
                self.vx, self.vy = self.vx - lost.real, self.vy - lost.imag
            elif left < -_OVER:
                self._struck = inf
        if self.time != time:
            self.advance(time, agility, 0.0 if lands > -inf else model.deceleration)

    def mirror(self) -> None:
        super().mirror()
        self._was, self._spin = -self._was, -self._spin

    def _slide(self, model: BallModel) -> tuple[complex, float]:
        """The slip's direction and size; a negative size once the slide is over."""
        velocity, spin, share = complex(self.vx, self.vy), self._spin, model.roll_share
        if spin and (change := velocity - self._was):
            # As `spin_after_bounce`, with the change of velocity for the normal.
            normal = change / abs(change)
            spin -= normal * share * min((spin / normal).real, 0.0)
        gap = abs(velocity - spin)
        spent = share * model.slide_deceleration * (self.time - self._struck)
        return (velocity - spin) / (gap or 1.0), (1 - share) * gap - spent
