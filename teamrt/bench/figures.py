"""A measured figure with its target, and the samples behind one."""

from collections import Counter
from math import inf, nan

from attrs import frozen


@frozen
class Measurement:
    #: Its key in the JSON.
    name: str
    meaning: str
    value: float
    unit: str
    at_most: float = inf
    at_least: float = -inf
    #: Whether missing it means that the computer cannot hold the configured rates.
    needed: bool = False

    @property
    def met(self) -> bool:
        """A figure that could not be measured is NaN, and misses."""
        return self.at_least <= self.value <= self.at_most

    def line(self) -> str:
        goal = f"at most {self.at_most:g}" if self.at_most < inf else ""
        goal = f"at least {self.at_least:g}" if self.at_least > -inf else goal
        verdict = "" if not goal else "met" if self.met else "TOO SLOW" if self.needed else "missed"
        digits = 0 if abs(self.value) >= 100 else 2
        figure = f"{self.value:8.{digits}f} {self.unit:<3}"
        return f"{self.meaning:<50}{figure} {goal:<14}{verdict}".rstrip()


class Durations:
    """Counted in steps of 5 microseconds, so that a long run needs no more memory."""

    _STEPS_PER_MS = 200

    def __init__(self) -> None:
        self._counts: Counter[int] = Counter()

    def __len__(self) -> int:
        return self._counts.total()

    def add(self, seconds: float) -> None:
        self._counts[round(seconds * 1000 * self._STEPS_PER_MS)] += 1

    def percentile(self, percent: float) -> float:
        """In milliseconds; NaN without samples."""
        left = percent / 100 * len(self)
        for step, count in sorted(self._counts.items()):
            left -= count
            if left <= 0:
                return step / self._STEPS_PER_MS
        return nan
