"""Cutting a command down to what body and wheels can do, after Cunha and Messias."""

from collections.abc import Sequence
from math import hypot, sin, sqrt

from teamrt.config.tables.motion import Priority
from teamrt.geometry import Twist, Vec, clamp

__all__ = ["arc_corrected", "limit_direction_first", "limit_plainly", "saturate"]

_WIDEST_HALF_TURN = 1.5  # rad; at pi the arc closes on itself and no speed is enough


def arc_corrected(twist: Twist, period: float) -> Twist:
    """The robot-frame velocity whose arc ends where `twist`, held as a straight line, would."""
    half_turn = clamp(0.5 * twist.omega * period, -_WIDEST_HALF_TURN, _WIDEST_HALF_TURN)
    if not half_turn:
        return twist
    stretch = half_turn / sin(half_turn)
    return Twist(twist.vx * stretch, twist.vy * stretch, twist.omega).rotated(-half_turn)


def limit_plainly(present: Vec, wanted: Vec, step: float) -> Vec:
    """The velocity within `step` of the present one that is nearest the wanted one."""
    dx, dy = wanted.x - present.x, wanted.y - present.y
    gap = hypot(dx, dy)
    share = 1.0 if gap <= step else step / gap
    return Vec(present.x + dx * share, present.y + dy * share)


def limit_direction_first(present: Vec, wanted: Vec, step: float) -> Vec:
    """Like `limit_plainly`, but the direction is put right before the speed.

    A robot that has to slow down or turn back anyway is limited plainly: that brakes soonest.
    """
    direction = wanted.unit()
    along, across = present.dot(direction), direction.cross(present)
    if not 0 <= along < wanted.length:
        return limit_plainly(present, wanted, step)
    if abs(across) >= step:
        return limit_plainly(present, direction * along, step)
    return direction * min(wanted.length, along + sqrt(step * step - across * across))


def saturate(
    linear: Sequence[float], angular: Sequence[float], limit: float, priority: Priority = "equal"
) -> list[float]:
    """Each wheel's sum of the two parts, scaled to lie within `limit`. Directions are kept.

    It serves for speeds and for their changes. The part with priority is scaled only if it alone
    is too much; the other gets all that the tightest wheel has left.
    """
    total = [a + b for a, b in zip(linear, angular, strict=True)]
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
