"""The sparring team's shared estimate of the ball, from its own cameras."""

from math import inf

from teamrt.geometry import ZERO, Vec
from teamrt.world.percepts import VisionFrame

_GATE = 0.8  # m from the estimate within which a sighting is the same ball
_LOST_AFTER = 0.25  # s
_CONFIRMATIONS = 4
_FORGOTTEN_AFTER = 2.0


class BallWatch:
    """An alpha-beta filter on the sightings of whichever robot is nearest."""

    def __init__(self) -> None:
        self._position, self.velocity = ZERO, ZERO
        self._time, self._distance = -inf, inf
        self._candidate, self._confirmations = ZERO, 0

    def at(self, time: float) -> Vec | None:
        age = time - self._time
        return self._position + self.velocity * age if age < _FORGOTTEN_AFTER else None

    def seen_since(self, time: float) -> Vec | None:
        return self._position if self._time > time else None

    def see(self, frame: VisionFrame) -> None:
        age = frame.captured - self._time
        if frame.pose is None or age <= 0:
            return
        for sighting in frame.balls:
            distance = sighting.position.length
            if distance > self._distance - 0.3 and age < 0.019 + 0.01 * (distance - self._distance):
                continue
            seen, expected = frame.pose.to_field(sighting.position), self.at(frame.captured)
            if expected is not None and seen.distance_to(expected) < _GATE + 0.05 * distance:
                gain = 0.5 / (1 + 0.1 * distance**2) + 0.1
                miss = seen - expected
                self._position = expected + miss * gain
                self.velocity += miss * (gain**2 / (2 - gain) / max(age, 0.02))
            elif age > _LOST_AFTER and self._confirms(seen):
                self._position, self.velocity = seen, ZERO
            else:
                continue
            self._time, self._distance, self._confirmations = frame.captured, distance, 0
            return

    def _confirms(self, seen: Vec) -> bool:
        again = seen.distance_to(self._candidate) < 2 * _GATE
        self._candidate, self._confirmations = seen, self._confirmations + 1 if again else 1
        return self._confirmations >= _CONFIRMATIONS
