"""A fitted figure, and how several measurements make one."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve, frozen
from scipy.stats import t as student

#: A value and one standard deviation of it.
Sample = tuple[float, float]

FEWEST = 3
_OUTLIER = 4.0  # standard deviations
_MAD_TO_DEVIATION = 1.4826


@frozen
class Fitted:
    #: The setting, such as `ball.deceleration`.
    key: str
    unit: str
    #: None when the data cannot tell; `reason` then says what is missing.
    value: float | None = None
    #: Half the width of the 95 % interval.
    uncertainty: float | None = None
    samples: int = 0
    reason: str | None = None

    def found(self, value: float, uncertainty: float, samples: int, worst: float) -> "Fitted":
        """With this result, unless it is more uncertain than `worst`."""
        if uncertainty <= worst:
            return evolve(self, value=value, uncertainty=uncertainty, samples=samples, reason=None)
        rough = f"{value:.3g} ± {uncertainty:.2g} {self.unit}".strip()
        return evolve(self, samples=samples, reason=f"{rough} is too uncertain; record more")


def interval(deviation: float, freedom: int) -> float:
    return float(student.ppf(0.975, freedom)) * deviation


def combined(samples: Sequence[Sample]) -> tuple[float, float, int] | None:
    """Weighted mean without outliers, its 95 % interval, and how many samples it rests on.

    The interval is the wider of those that the samples' own errors and their scatter imply.
    """
    if len(samples) < FEWEST:
        return None
    values, errors = np.array(samples).T
    # Capped, so that one sample that is wrong and sure of itself cannot become the middle.
    errors = np.maximum(errors, np.median(errors) / 2)
    order = np.argsort(values)
    weights = np.cumsum(1 / errors[order])
    middle = values[order][np.searchsorted(weights, weights[-1] / 2)]
    misses = np.abs(values - middle) / errors
    kept = misses <= _OUTLIER * max(1.0, _MAD_TO_DEVIATION * float(np.median(misses)))
    values, weights, count = values[kept], errors[kept] ** -2, int(kept.sum())
    if count < FEWEST:
        return None
    mean = float(np.average(values, weights=weights))
    expected = float(weights.sum()) ** -0.5
    observed = expected * (float(weights @ (values - mean) ** 2) / (count - 1)) ** 0.5
    return mean, max(1.96 * expected, interval(observed, count - 1)), count
