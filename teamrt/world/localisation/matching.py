"""Lays one frame's line points on the field's markings, starting from a guess."""

from collections.abc import Sequence
from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec, wrap
from teamrt.world.localisation.markings import Points, Reals, line_map

REACH = 16.0
"""Metres beyond which a point is ignored."""

_MOST_POINTS = 160
_OUTLIER = 2.5  # deviations from a line at which a point scores half
_STRIDE = 1.5  # reweighted steps fall short, so each is lengthened
_DAMPING = np.diag([2.0, 2.0, 8.0])  # keeps what the lines do not show at the guess
#: Metres added to each point's tolerance, step by step: a far guess needs a wide net at first.
NEAR = (0.15, 0.0, 0.0)
FAR = (0.6, 0.4, 0.3, 0.2, 0.1, 0.05, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


class LineMatch(NamedTuple):
    pose: Pose
    #: From 0 to 1, when every point lies on a line.
    score: float
    #: Metres of doubt in the worst direction; huge along a single straight line.
    deviation: float


class LineScan:
    """The usable line points of one frame, thinned to a number that bounds the cost."""

    def __init__(self, settings: Settings, seen: Sequence[Vec]) -> None:
        if len(seen) > _MOST_POINTS:
            seen = [seen[i * len(seen) // _MOST_POINTS] for i in range(_MOST_POINTS)]
        points = np.array([complex(p.x, p.y) for p in seen], dtype=complex)
        self.points: Points = points[np.abs(points) < REACH]  # NaN fails too
        wanted = settings.localisation
        self.enough = len(self.points) >= wanted.min_points
        self._noise = wanted.point_noise + wanted.range_noise * np.abs(self.points)
        self._map = line_map(settings.field)

    def match(self, guess: Pose, nets: Sequence[float] = NEAR) -> LineMatch:
        return self.matches([guess], nets)[0]

    def matches(self, guesses: Sequence[Pose], nets: Sequence[float]) -> list[LineMatch]:
        """Gauss-Newton steps on all guesses at once, with Cauchy weights that let outliers go."""
        poses = np.array([(guess.x, guess.y, guess.heading) for guess in guesses], dtype=float)
        for net in nets:
            _, information, pull = self._linearise(poses, net)
            poses -= _STRIDE * np.linalg.solve(information + _DAMPING, pull)[..., 0]
        fit, information, _ = self._linearise(poses, 0.0)
        return [
            LineMatch(Pose(x, y, wrap(heading)), score, _worst_deviation(known))
            for (x, y, heading), score, known in zip(
                poses.tolist(), fit.mean(axis=1).tolist(), information.tolist(), strict=True
            )
        ]

    def _linearise(self, poses: Reals, net: float) -> tuple[Reals, Reals, Reals]:
        """Each point's fit from 0 to 1, and the two sides of the normal equations."""
        arms = np.exp(1j * poses[:, 2:]) * self.points
        errors, normals = self._map.offsets(arms + (poses[:, :1] + 1j * poses[:, 1:2]))
        noise = self._noise + net / _OUTLIER
        squares = errors * errors
        fit = 1 / (1 + squares / (_OUTLIER * noise) ** 2)
        slopes = np.empty((len(poses), 3, len(self.points)))
        slopes[:, 0], slopes[:, 1] = normals.real, normals.imag
        slopes[:, 2] = (arms.conj() * normals).imag
        weighted = slopes / (noise * noise + squares)[:, None]
        return fit, weighted @ slopes.transpose(0, 2, 1), weighted @ errors[..., None]


def _worst_deviation(information: list[list[float]]) -> float:
    """From the smaller eigenvalue of the position's information, with the heading left free."""
    (xx, xy, xh), (_, yy, yh), (_, _, hh) = information
    hh += 1e-9
    xx, xy, yy = xx - xh * xh / hh, xy - xh * yh / hh, yy - yh * yh / hh
    least = (xx + yy) / 2 - sqrt((xx - yy) ** 2 / 4 + xy * xy)
    return 1 / sqrt(least) if least > 1e-9 else inf
