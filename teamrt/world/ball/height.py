"""The ball's height and vertical speed, through lobs and bounces."""

from math import inf

from teamrt.ball.flight import GRAVITY, LAST_BOUNCE, fly, time_to_land
from teamrt.world.kalman import Spread, drifted, jolted, measured
from teamrt.world.sightings import Sighting

_AGILITY = 0.1
_LOB = 5.0**2  # variance of a sudden change in the vertical speed
_STARTLING = 3.5**2
_LANDED_AFTER = 3  # sightings on the ground
_HEIGHT_NOISE = 3.0  # variance of a height, as a multiple of that across the line of sight


class HeightFilter:
    """Exactly on the ground until a sighting is clearly above it; then a Kalman filter."""

    def __init__(self, time: float, seen: Sighting, restitution: float) -> None:
        self._restitution, self._time = restitution, time
        noise = _HEIGHT_NOISE * seen.across
        self.height, self.climb = seen.height if seen.height**2 > 4 * noise else 0.0, 0.0
        self._spread: Spread = (noise, 0.0, _LOB)
        self._grounded = 0

    def at(self, time: float) -> tuple[float, float]:
        return fly(self.height, self.climb, self._restitution, time - self._time)

    @property
    def lands(self) -> float:
        """When it next meets the ground; minus infinity if it is on it."""
        aloft = self.height or self.climb
        return self._time + time_to_land(self.height, self.climb) if aloft else -inf

    def see(self, time: float, seen: Sighting) -> None:
        elapsed, noise = time - self._time, _HEIGHT_NOISE * seen.across
        height, climb = self.at(time)
        bounced = climb > self.climb - GRAVITY * elapsed + LAST_BOUNCE
        self._time = time
        self._grounded = self._grounded + 1 if seen.height**2 < noise / 4 else 0
        if not (height or climb):
            if seen.height**2 < 4 * noise:
                self.height = self.climb = 0.0
                return
            # It may have been rising unnoticed for a frame or two.
            spread = jolted((0.0, 0.0, 0.0), 2 * elapsed, _LOB)
        else:
            spread = drifted(self._spread, elapsed, _AGILITY)
            if bounced:
                spread = jolted((spread[0], 0.0, spread[2]), elapsed, (0.2 * climb) ** 2)
            if (seen.height - height) ** 2 > _STARTLING * (spread[0] + noise):
                spread = jolted(spread, 2 * elapsed, _LOB)
        gain, climb_gain, self._spread = measured(spread, noise)
        error = seen.height - height
        self.height, self.climb = max(height + gain * error, 1e-6), climb + climb_gain * error
        if self._grounded >= _LANDED_AFTER:
            self.height = self.climb = 0.0
