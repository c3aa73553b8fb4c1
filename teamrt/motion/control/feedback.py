"""The control laws of Messias, *Task specific motion control of omnidirectional robots*.

Errors are target minus robot, and answers are in the field frame. Rotated into the robot's frame
and passed through `arc_corrected`, as the wheel loop does, the discrete laws are exact.
"""

from math import exp, log

from teamrt.geometry import ZERO, Vec

__all__ = ["orient", "orient_with_lead", "stabilise", "track", "track_discretely"]

# These put the closed loop's poles at 0.53, 0.53 and 0.70.
_LEAD_GAIN = 0.464
_LEAD_ZERO = 0.86


def stabilise(error: Vec, pole: float, period: float) -> Vec:
    """The velocity under which the error decays as exp(-pole t), however long the period is."""
    return error * ((1 - exp(-pole * period)) / period)


def track(error: Vec, error_rate: Vec, poles: tuple[float, float], target: Vec = ZERO) -> Vec:
    """The acceleration that follows a moving point, whose own acceleration is `target`."""
    first, second = poles
    return target + error_rate * (first + second) + error * (first * second)


def track_discretely(
    error: Vec, error_rate: Vec, poles: tuple[float, float], period: float, target: Vec = ZERO
) -> Vec:
    """As `track`, with exactly these poles for a velocity that is held through each period.

    The thesis feeds back the previous cycle's error, and oscillates when the period jitters.
    Here that error follows from `error_rate`, which keeps the law stable.
    """
    first, second = exp(-poles[0] * period), exp(-poles[1] * period)
    previous = error - error_rate * period
    following = error * (first + second) - previous * (first * second)
    return target + (error_rate - (following - error) / period) / period


def orient(error: float, pole: float, period: float, nominal: float | None = None) -> float:
    """The turn rate that leaves the share `pole` of a heading error after each nominal period."""
    return (1 - exp(log(pole) * period / (nominal or period))) / period * error


def orient_with_lead(error: float, error_rate: float, period: float) -> float:
    """The turn acceleration by lead compensation, tuned for the nominal `period`.

    As in `track_discretely`, the previous error follows from the rate and so ignores jitter.
    """
    previous = error - error_rate * period
    return _LEAD_GAIN / period**2 * (error - _LEAD_ZERO * previous)
