"""Tells degrees from radians, as far as a standing robot can."""

from cmath import phase, rect
from collections.abc import Sequence
from math import tau
from statistics import median

from teamrt.geometry import wrap

_WHOLE_TURN = tau + 0.2  # with room for noise on a heading that is wrapped before it is filtered
_JITTER = 0.1  # as radians it is 6 degrees, far more than any usable vision has at rest


def mean_angle(angles: Sequence[float]) -> float:
    return phase(sum(rect(1.0, angle) for angle in angles))


def exceeds_a_turn(headings: Sequence[float]) -> bool:
    return bool(headings) and median(map(abs, headings)) > _WHOLE_TURN


def looks_like_degrees(headings: Sequence[float]) -> bool:
    """`headings` are those of a robot at rest. Steady degrees near zero pass for radians."""
    middle = mean_angle(headings)
    misses = [abs(wrap(heading - middle)) for heading in headings]
    return exceeds_a_turn(headings) or median(misses or [0.0]) > _JITTER
