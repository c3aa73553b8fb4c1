"""One number that is learnt from many noisy measurements."""

from math import isfinite, sqrt

from teamrt.geometry import clamp

_OUTLIER = 2.5  # deviations beyond which a measurement counts as if it lay there


class Figure:
    """A Kalman filter that starts at a setting and stays within bounds.

    It never gets surer than `least_doubt`, so it follows a figure that changes.
    """

    def __init__(
        self, setting: float, doubt: float, least_doubt: float, low: float, high: float
    ) -> None:
        self.value = setting
        self.measured = False
        self._variance, self._least = doubt**2, least_doubt**2
        self._low, self._high = min(low, setting), max(high, setting)

    def see(self, value: float, deviation: float, repeats: float = 1.0) -> None:
        """`repeats` is the number of measurements that share one error."""
        if not isfinite(value + deviation):
            return
        reach = _OUTLIER * sqrt(self._variance + deviation**2)
        gain = self._variance / (self._variance + repeats * deviation**2)
        moved = self.value + gain * clamp(value - self.value, -reach, reach)
        self.value, self.measured = clamp(moved, self._low, self._high), True
        self._variance = max(self._variance * (1 - gain), self._least)

    @property
    def learnt(self) -> float | None:
        return self.value if self.measured else None


class Scatter:
    """The mean of squared misses. It is quick at first, and then forgets over `memory` of them."""

    def __init__(self, setting: float, floor: float, most: float, memory: int) -> None:
        self.value, self.count = setting, 0
        self._floor, self._most, self._memory = floor, max(most, setting), memory

    def see(self, squared: float) -> None:
        if isfinite(squared):
            self.count += 1
            capped = min(squared, (_OUTLIER + 0.5) ** 2 * max(self.value, self._floor))
            share = 1 / min(self.count + 5, self._memory)
            self.value = min(self.value + share * (capped - self.value), self._most)
