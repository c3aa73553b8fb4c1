"""A differential drive cannot step sideways: it turns to its way, and to its heading last."""

from cmath import phase, rect
from math import cos, pi

from teamrt.geometry import wrap
from teamrt.motion.plane import dot

_ARRIVED = 0.02
_LEFT_AGAIN = 0.08
_REVERSING = 0.6  # rad of turning that each metre driven backwards must save
_LOYALTY = 0.5


class Differential:
    def __init__(self) -> None:
        self._arrived = False
        self._backwards = False

    def follow(
        self,
        wanted: complex,
        distance: float,
        heading: float,
        turn: float | None,
        may_reverse: bool,
    ) -> tuple[float, float]:
        """The forward speed and the angle to turn. `turn` leads to the final heading, if any."""
        self._arrived = distance < (_LEFT_AGAIN if self._arrived else _ARRIVED)
        if self._arrived and abs(wanted) < 0.5:
            return dot(wanted, rect(1.0, heading)), turn or 0.0
        ahead = wrap(phase(wanted) - heading) if wanted else 0.0
        astern = wrap(ahead + pi)
        saved = abs(ahead) - abs(astern) - _REVERSING * distance
        if turn is not None:
            saved += abs(wrap(turn - ahead)) - abs(wrap(turn - astern))
        self._backwards = may_reverse and saved > (-_LOYALTY if self._backwards else _LOYALTY)
        error = astern if self._backwards else ahead
        speed = abs(wanted) * max(cos(min(2 * abs(error), pi)), 0.0)
        return -speed if self._backwards else speed, error
