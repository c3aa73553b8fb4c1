"""Finds the pose with no guess, in steps that are each short enough for one cycle."""

from collections.abc import Iterator
from functools import lru_cache
from math import ceil, hypot, pi

import numpy as np
from numpy.typing import NDArray

from teamrt.config.settings import Settings
from teamrt.config.tables.field import Field
from teamrt.geometry import Pose, wrap
from teamrt.world.localisation.markings import Points, line_map
from teamrt.world.localisation.matching import FAR, REACH, LineMatch, LineScan

VAGUEST = 0.15
"""Metres of deviation beyond which the lines in view do not fix a position."""

_GRID = 0.25  # m
_BLUR = 0.3  # m; covers half a step of the grid and of the heading
_HEADINGS = 36  # over half a turn; the other half gives the mirrored poses
_HEADINGS_A_STEP = 4
_VOTERS = 48
_PEAKS = 3  # for each heading
_PEAK_CELLS = 3
_FINALISTS, _FINALISTS_A_STEP = 32, 8
_LEAD = 0.04  # of the best score over that of any other place
_LEAD_POINTS = 1.5


class _Votes:
    """How well points fit from every place of a coarse grid, as a sum of shifted pictures."""

    def __init__(self, field: Field) -> None:
        self._nx = ceil((field.length / 2 + field.border) / _GRID)
        self._ny = ceil((field.width / 2 + field.border) / _GRID)
        self._pad = pad = ceil(REACH / _GRID)
        xs, ys = (_GRID * np.arange(-n - pad, n + pad + 1) for n in (self._nx, self._ny))
        errors, _ = line_map(field).offsets(xs[:, None] + 1j * ys)
        self._fit: NDArray[np.uint16] = (255 * np.exp(-((errors / _BLUR) ** 2) / 2)).astype("u2")

    def peaks(self, points: Points, heading: float) -> list[tuple[int, Pose]]:
        shifts = points * np.exp(1j * heading) / _GRID + self._pad * (1 + 1j)
        columns, rows = 2 * self._nx + 1, 2 * self._ny + 1
        votes = np.zeros((columns, rows), np.uint16)
        for shift in shifts.tolist():
            i, j = round(shift.real), round(shift.imag)
            votes += self._fit[i : i + columns, j : j + rows]
        peaks, wide = [], _PEAK_CELLS
        for _ in range(_PEAKS):
            i, j = divmod(int(votes.argmax()), rows)
            pose = Pose((i - self._nx) * _GRID, (j - self._ny) * _GRID, heading)
            peaks.append((int(votes[i, j]), pose))
            votes[max(0, i - wide) : i + wide + 1, max(0, j - wide) : j + wide + 1] = 0
        return peaks


_votes = lru_cache(maxsize=4)(_Votes)


def search_steps(settings: Settings, sight: LineScan) -> Iterator[LineMatch | None]:
    """None for each step of work, then the match if one place stands out.

    Its mirrored pose fits exactly as well.
    """
    votes, voters = _votes(settings.field), sight.points[:: ceil(len(sight.points) / _VOTERS)]
    peaks = []
    for index in range(_HEADINGS):
        if index % _HEADINGS_A_STEP == 0:
            yield None
        peaks += votes.peaks(voters, pi * index / _HEADINGS)
    peaks.sort(key=lambda peak: -peak[0])
    matches = []
    for first in range(0, _FINALISTS, _FINALISTS_A_STEP):
        yield None
        guesses = [pose for _, pose in peaks[first : first + _FINALISTS_A_STEP]]
        matches += sight.matches(guesses, FAR)
    field = settings.field
    matches = [each for each in matches if field.contains(each.pose.position, field.border)]
    best = max(matches, key=lambda each: each.score, default=None)
    if best and best.score >= settings.localisation.min_score and best.deviation < VAGUEST:
        rival = max((m.score for m in matches if not _same_place(m.pose, best.pose)), default=0.0)
        if best.score - rival >= max(_LEAD, _LEAD_POINTS / len(sight.points)):
            yield best


def search(settings: Settings, sight: LineScan) -> LineMatch | None:
    """The whole search at once."""
    return next(filter(None, search_steps(settings, sight)), None) if sight.enough else None


def near(one: Pose, other: Pose, reach: float, swing: float) -> bool:
    distance = hypot(one.x - other.x, one.y - other.y)
    return distance < reach and abs(wrap(one.heading - other.heading)) < swing


def _same_place(one: Pose, other: Pose) -> bool:
    return near(one, other, 0.4, 0.15) or near(one.mirrored(), other, 0.4, 0.15)
