"""The middles of the field's white lines, and tables of the nearest one. Points are complex."""

from functools import lru_cache
from math import ceil, pi
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from teamrt.config.tables.field import Field
from teamrt.geometry import Vec

Points = NDArray[np.complex128]
Reals = NDArray[np.float64]

_CELL = 0.05  # m
_MOST_CELLS = 300  # along half the field
_BEYOND_BARRIER = 1.5  # m


class _Segment(NamedTuple):
    start: complex
    end: complex

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    def at(self, share: Reals) -> Points:
        return np.asarray(self.start + share * (self.end - self.start), complex)

    def nearest(self, points: Points) -> Points:
        if self.start == self.end:
            return np.full_like(points, self.start)
        return self.at(np.clip(((points - self.start) / (self.end - self.start)).real, 0, 1))


class _QuarterCircle(NamedTuple):
    centre: complex
    radius: float
    #: The direction of its middle.
    facing: float

    @property
    def length(self) -> float:
        return self.radius * pi / 2

    def at(self, share: Reals) -> Points:
        turned: Points = np.exp(1j * (self.facing + (share - 0.5) * pi / 2))
        return self.centre + self.radius * turned

    def nearest(self, points: Points) -> Points:
        aside = np.angle((points - self.centre) * np.exp(-1j * self.facing))
        return self.at(np.clip(0.5 + aside * 2 / pi, 0, 1))


def _quarter(field: Field) -> list[_Segment | _QuarterCircle]:
    """The markings with x and y positive. A field is measured to the outside of its lines."""
    half = field.line_width / 2
    end, side = field.length / 2 - half, field.width / 2 - half
    mark = field.length / 2 - field.penalty_mark
    lines: list[_Segment | _QuarterCircle] = [
        _Segment(0, side * 1j),
        _Segment(side * 1j, complex(end, side)),
        _Segment(end, complex(end, side)),
        _Segment(mark, mark),
        _QuarterCircle(0, field.centre_circle_radius - half, pi / 4),
    ]
    for depth, width in (
        (field.penalty_area_depth, field.penalty_area_width),
        (field.goal_area_depth, field.goal_area_width),
    ):
        corner = complex(field.length / 2 - depth + half, width / 2 - half)
        lines += [_Segment(corner.real, corner), _Segment(corner, complex(end, corner.imag))]
    if field.corner_arc_radius > half:
        corner = complex(field.length, field.width) / 2
        lines.append(_QuarterCircle(corner, field.corner_arc_radius - half, -3 * pi / 4))
    return lines


def points_on_lines(field: Field, spacing: float) -> Points:
    """Points about `spacing` apart on every marking."""
    parts = []
    for line in _quarter(field):
        count = max(1, round(line.length / spacing))
        parts.append(line.at((np.arange(count) + 0.5) / count))
    quarter = np.concatenate(parts)
    return np.unique(np.concatenate([quarter, -quarter, quarter.conj(), -quarter.conj()]))


def polylines(field: Field) -> list[list[Vec]]:
    """Every marking as points to join, for drawing. A mark is a line as long as it is wide."""
    lines = []
    for line in _quarter(field):
        points = line.at(np.linspace(0, 1, 2 if isinstance(line, _Segment) else 13))
        if not line.length:
            points = points + np.array([-0.5, 0.5]) * field.line_width
        for mirrored in (points, -points, points.conj(), -points.conj()):
            lines.append([Vec(float(point.real), float(point.imag)) for point in mirrored])
    return lines


class LineMap:
    """For each small cell of the hall, the tangent of the nearest marking."""

    def __init__(self, field: Field) -> None:
        margin = field.border + _BEYOND_BARRIER
        self._cell = cell = max(_CELL, field.length / 2 / _MOST_CELLS)
        self._nx = nx = ceil((field.length / 2 + margin) / cell)
        self._ny = ny = ceil((field.width / 2 + margin) / cell)
        cells = cell * (np.arange(0.5, nx)[:, None] + 1j * np.arange(0.5, ny))
        away = np.full_like(cells, 1e6)
        for line in _quarter(field):
            # The nudge gives a direction to a cell that lies exactly on a line.
            offset = cells + 1e-7 + 1e-7j - line.nearest(cells + 1e-7 + 1e-7j)
            away = np.where(np.abs(offset) < np.abs(away), offset, away)
        self._feet = _unfolded(cells - away)
        self._normals = _unfolded(away / np.abs(away))

    def offsets(self, points: Points) -> tuple[Reals, Points]:
        """How far each point lies from the nearest marking along a unit normal, and that normal."""
        nx, ny = self._nx, self._ny
        column = np.minimum(np.maximum(points.real / self._cell + nx, 0), 2 * nx - 1)
        row = np.minimum(np.maximum(points.imag / self._cell + ny, 0), 2 * ny - 1)
        index = column.astype(np.intp) * (2 * ny) + row.astype(np.intp)
        normals = self._normals.take(index)
        return ((points - self._feet.take(index)) * normals.conj()).real, normals


def _unfolded(quarter: Points) -> Points:
    half = np.concatenate([quarter[:, ::-1].conj(), quarter], axis=1)
    return np.concatenate([-half[::-1].conj(), half]).ravel()


@lru_cache(maxsize=4)
def line_map(field: Field) -> LineMap:
    return LineMap(field)
