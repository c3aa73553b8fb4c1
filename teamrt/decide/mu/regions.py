"""The points on which a mu-field is evaluated."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from teamrt.config.tables.field import Field
from teamrt.geometry import Vec

Array = NDArray[Any]
"""Of single-precision floats, which are good to a micrometre here and twice as quick."""


@frozen(eq=False)
class Region:
    """Flat arrays of coordinates. A grid has a `shape`, rows along y; loose points have none."""

    x: Array
    y: Array
    shape: tuple[int, int] | None = None

    def point(self, index: int) -> Vec:
        return Vec(float(self.x[index]), float(self.y[index]))


def line(start: Vec, end: Vec, count: int) -> Region:
    """`count` points, evenly from `start` to `end`."""
    share = np.arange(count, dtype=np.float32) / np.float32(max(count - 1, 1))
    x = share * (end.x - start.x) + start.x
    y = share * (end.y - start.y) + start.y
    return Region(x, y, (1, count))


def rectangle(low: Vec, high: Vec, step: float) -> Region:
    """The centres of square cells that cover the rectangle."""
    columns, rows = (max(1, round(side / step)) for side in (high.x - low.x, high.y - low.y))
    x, y = np.empty((2, rows, columns), dtype=np.float32)
    x[:] = low.x + step * (np.arange(columns) + 0.5)
    y.T[:] = low.y + step * (np.arange(rows) + 0.5)
    return Region(x.ravel(), y.ravel(), (rows, columns))


def whole_field(field: Field, step: float = 0.1) -> Region:
    """A grid over the field."""
    corner = Vec(field.length / 2, field.width / 2)
    return rectangle(-corner, corner, step)


def points(places: Sequence[Vec]) -> Region:
    """Just these places."""
    x, y = np.array([[p.x for p in places], [p.y for p in places]], dtype=np.float32)
    return Region(x, y)
