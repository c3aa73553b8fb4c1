"""A Kalman filter for a camera whose error lasts from frame to frame.

Such an error looks like motion. So it is a third state beside position and velocity, which fades
in `NOISE_TIME`. A lying ball then stays calm, and a kick still shows at once.
"""

from __future__ import annotations

from math import exp, log

from teamrt.world.kalman import Motion, Spread
from teamrt.world.sightings import NOISE_TIME, Sighting

#: Of one axis: the error's covariance with the position and with the speed, and its variance.
_Ties = tuple[float, float, float]


class DriftingMotion(Motion):
    __slots__ = ("_drift",)

    def __init__(self, motion: Motion) -> None:
        self.time, self.x, self.y = motion.time, motion.x, motion.y
        self.vx, self.vy, self.along, self.across = (
            motion.vx,
            motion.vy,
            motion.along,
            motion.across,
        )
        #: At the last sighting: its time, the camera's error, and the ties along and across.
        self._drift: tuple[float, complex, _Ties, _Ties] | None
        self._drift = motion._drift if isinstance(motion, DriftingMotion) else None

    def allow_for(self, first: Sighting) -> None:
        """The first sighting may be off by all of the lasting error."""
        if first.lasting_along:
            along, across = first.lasting_along, first.lasting_across
            self.along = self.along[0] + along, *self.along[1:]
            self.across = self.across[0] + across, *self.across[1:]
            self._drift = self.time, 0j, (-along, 0.0, along), (-across, 0.0, across)

    def surprise(self, seen: Sighting, slack: float = 0.0) -> float:
        if not seen.lasting_along:
            return super().surprise(seen, slack)
        miss, along, across = self._miss(seen)
        return miss.real**2 / (along + slack) + miss.imag**2 / (across + slack)

    def strain(self, seen: Sighting) -> float:
        """How unlikely the error is that the camera is taken to have; 2 on average, or less.

        A filter whose velocity is wrong is surprised by no frame, since it blames the camera.
        """
        if self._drift is None or not seen.lasting_along:
            return 0.0
        error = self._drift[1] / complex(seen.ux, seen.uy)
        return error.real**2 / seen.lasting_along + error.imag**2 / seen.lasting_across

    def misfit(self, seen: Sighting) -> float:
        if not seen.lasting_along:
            return super().misfit(seen)
        miss, along, across = self._miss(seen)
        return 0.5 * (miss.real**2 / along + miss.imag**2 / across + log(along * across))

    def correct(self, seen: Sighting) -> None:
        if not seen.lasting_along:
            self._drift = None
            super().correct(seen)
            return
        error, along, across = self._faded(seen)
        sight = complex(seen.ux, seen.uy)
        miss = (complex(seen.x - self.x, seen.y - self.y) - error) / sight
        gains, self.along, along = _measured(self.along, along, seen.along)
        other, self.across, across = _measured(self.across, across, seen.across)
        moved, sped, erred = (
            complex(a * miss.real, b * miss.imag) * sight for a, b in zip(gains, other, strict=True)
        )
        self.x, self.y = self.x + moved.real, self.y + moved.imag
        self.vx, self.vy = self.vx + sped.real, self.vy + sped.imag
        self._drift = self.time, error + erred, along, across

    def mirror(self) -> None:
        super().mirror()
        self._drift = None

    def _miss(self, seen: Sighting) -> tuple[complex, float, float]:
        """Along and across the line of sight, and the variance of each."""
        error, along, across = self._faded(seen)
        miss = (complex(seen.x - self.x, seen.y - self.y) - error) / complex(seen.ux, seen.uy)
        return (
            miss,
            self.along[0] + 2 * along[0] + along[2] + seen.along,
            self.across[0] + 2 * across[0] + across[2] + seen.across,
        )

    def _faded(self, seen: Sighting) -> tuple[complex, _Ties, _Ties]:
        """The camera's error by now."""
        along, across = seen.lasting_along, seen.lasting_across
        if self._drift is None:
            return 0j, (0.0, 0.0, along), (0.0, 0.0, across)
        then, error, (pa, va, ea), (pc, vc, ec) = self._drift
        elapsed = self.time - then
        kept = exp(-elapsed / NOISE_TIME)
        return (
            error * kept,
            (kept * (pa + elapsed * va), kept * va, along + kept * kept * (ea - along)),
            (kept * (pc + elapsed * vc), kept * vc, across + kept * kept * (ec - across)),
        )


def _measured(
    spread: Spread, ties: _Ties, noise: float
) -> tuple[tuple[float, float, float], Spread, _Ties]:
    """The gains of position, speed and error for a sighting, which is position plus error."""
    (pp, pv, vv), (pe, ve, ee) = spread, ties
    p, v, e = pp + pe, pv + ve, pe + ee
    total = p + e + noise
    return (
        (p / total, v / total, e / total),
        (pp - p * p / total, pv - p * v / total, vv - v * v / total),
        (pe - p * e / total, ve - v * e / total, ee - e * e / total),
    )
