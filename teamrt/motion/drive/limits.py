"""Cutting a command down to what body and wheels can do, after Cunha and Messias."""

from cmath import rect
from collections.abc import Sequence
from math import sin, sqrt
from operator import add

from teamrt.config.tables.motion import Priority
from teamrt.geometry import Twist, Vec, clamp
from teamrt.motion.plane import as_complex, as_vec, limited, unit

__all__ = ["arc_corrected", "limit_direction_first", "limit_plainly", "saturate"]

_WIDEST_HALF_TURN = 1.5  # rad; at pi the arc closes on itself and no speed is enough


def arc_corrected(twist: Twist, period: float) -> Twist:
    """The robot-frame velocity whose arc ends where `twist`, held as a straight line, would."""
    linear = complex(twist.vx, twist.vy) * arc_factor(twist.omega, period)
    return Twist(linear.real, linear.imag, twist.omega)


def limit_plainly(present: Vec, wanted: Vec, step: float) -> Vec:
    """The velocity within `step` of the present one that is nearest the wanted one."""
    return as_vec(plainly(as_complex(present), as_complex(wanted), step))


def limit_direction_first(present: Vec, wanted: Vec, step: float) -> Vec:
    """Like `limit_plainly`, but the direction is put right before the speed.

    A robot that has to slow down or turn back anyway is limited plainly: that brakes soonest.
    """
    return as_vec(direction_first(as_complex(present), as_complex(wanted), step))


# The same three on complex numbers, for the wheel loop.


def arc_factor(omega: float, period: float) -> complex:
    half_turn = clamp(0.5 * omega * period, -_WIDEST_HALF_TURN, _WIDEST_HALF_TURN)
    return rect(half_turn / sin(half_turn), -half_turn) if half_turn else 1 + 0j


def plainly(present: complex, wanted: complex, step: float) -> complex:
    return present + limited(wanted - present, step)


def direction_first(present: complex, wanted: complex, step: float) -> complex:
    direction, speed = unit(wanted), abs(wanted)
    seen = present / direction
    if not 0 <= seen.real < speed:
        return plainly(present, wanted, step)
    if abs(seen.imag) >= step:
        return plainly(present, direction * seen.real, step)
    return direction * min(speed, seen.real + sqrt(step * step - seen.imag**2))


def saturate(
    linear: Sequence[float], angular: Sequence[float], limit: float, priority: Priority = "equal"
) -> list[float]:
    """Each wheel's sum of the two parts, scaled to lie within `limit`. Directions are kept.

    It serves for speeds and for their changes. The part with priority is scaled only if it alone
    is too much; the other gets all that the tightest wheel has left.
    """
    total = list(map(add, linear, angular))
    if max(map(abs, total)) <= limit:
        return total
    if priority == "equal":
        return _scaled(total, limit)
    first, second = (linear, angular) if priority == "linear" else (angular, linear)
    if max(map(abs, first)) >= limit:
        return _scaled(first, limit)
    pairs = list(zip(first, second, strict=True))
    share = min((limit - a if b > 0 else limit + a) / abs(b) for a, b in pairs if b)
    return [a + share * b for a, b in pairs]


def _scaled(values: Sequence[float], limit: float) -> list[float]:
    largest = max(map(abs, values))
    return [value * limit / largest if largest else 0.0 for value in values]
