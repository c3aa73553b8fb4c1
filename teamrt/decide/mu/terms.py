"""The terms of a mu-field. Each maps arrays of x and y to values from 0 to 1."""

from collections.abc import Callable, Sequence

import numpy as np
from attrs import frozen

from teamrt.decide.mu.regions import Array
from teamrt.geometry import Vec
from teamrt.motion.zones import Disc, Zone

Term = Callable[[Array, Array], Array]


def _unit_range(values: Array) -> Array:
    # In place, and without np.clip, whose checks cost more than the work on a small region.
    np.minimum(np.maximum(values, 0, out=values), 1, out=values)
    return values


def _distance(x: Array, y: Array, centre: Vec) -> Array:
    dx, dy = x - centre.x, y - centre.y
    return np.asarray(np.sqrt(dx * dx + dy * dy))


@frozen
class Bells:
    """1 at each centre, falling as a Gaussian of deviation `width` from the nearest."""

    centres: Sequence[Vec]
    width: float

    def __call__(self, x: Array, y: Array) -> Array:
        if not self.centres:
            return np.zeros_like(x)
        centres = np.array([(c.x, c.y) for c in self.centres], dtype=np.float32)
        dx, dy = x - centres[:, :1], y - centres[:, 1:]
        dx *= dx
        dy *= dy
        dx += dy
        exponent = dx.min(axis=0) * (-0.5 / self.width**2)
        return np.asarray(np.exp(np.maximum(exponent, -30.0)))  # denormal floats are slow


@frozen
class Ramp:
    """0 at one point and 1 at the other, level across the line between them."""

    zero_at: Vec
    full_at: Vec

    def __call__(self, x: Array, y: Array) -> Array:
        run = self.full_at - self.zero_at
        slope = run / max(run.dot(run), 1e-12)
        return _unit_range(x * slope.x + y * slope.y - slope.dot(self.zero_at))


@frozen
class Near:
    """1 at `full_at` metres from the centre and 0 at `zero_at`; swapped, it means far."""

    centre: Vec
    full_at: float
    zero_at: float

    def __call__(self, x: Array, y: Array) -> Array:
        distance = _distance(x, y, self.centre)
        return _unit_range((distance - self.zero_at) / (self.full_at - self.zero_at))


@frozen
class Band:
    """1 from `inner` to `outer` metres from the centre, fading to 0 over `edge` on both sides."""

    centre: Vec
    inner: float
    outer: float
    edge: float

    def __call__(self, x: Array, y: Array) -> Array:
        off_middle = np.abs(_distance(x, y, self.centre) - (self.inner + self.outer) / 2)
        return _unit_range(((self.outer - self.inner) / 2 + self.edge - off_middle) / self.edge)


@frozen
class SightLine:
    """How freely a point is seen from `origin`.

    0 when an obstacle is within `width` of the way there; 1 when each is a further `margin` off,
    plus `widening` for every metre that it stands from the origin.
    """

    origin: Vec
    obstacles: Sequence[Vec]
    width: float = 0.36
    margin: float = 0.2
    widening: float = 0.0

    def __call__(self, x: Array, y: Array) -> Array:
        if not self.obstacles:
            return np.ones_like(x)
        offsets = [obstacle - self.origin for obstacle in self.obstacles]
        table = np.array(
            [(o.x, o.y, -o.y, o.x, 1 / (self.margin + self.widening * o.length)) for o in offsets],
            dtype=np.float32,
        )
        rays = np.array([x - self.origin.x, y - self.origin.y])
        length = np.sqrt(rays[0] * rays[0] + rays[1] * rays[1]) + 1e-6
        rays /= length
        along, gap = table[:, :2] @ rays, table[:, 2:4] @ rays
        along -= np.minimum(np.maximum(along, 0), length)  # what is left lies off either end
        along *= along
        gap *= gap
        gap += along
        np.sqrt(gap, out=gap)
        gap -= self.width
        gap *= table[:, 4:]
        return _unit_range(gap.min(axis=0))


@frozen
class Corridor:
    """1 on the way from `start` to `end`; 0 at `width` from it, plus `widening` for each metre."""

    start: Vec
    end: Vec
    width: float
    widening: float = 0.0

    def __call__(self, x: Array, y: Array) -> Array:
        way = self.end - self.start
        direction = way.unit()
        dx, dy = x - self.start.x, y - self.start.y
        along = np.minimum(np.maximum(dx * direction.x + dy * direction.y, 0), way.length)
        dx -= along * direction.x
        dy -= along * direction.y
        return _unit_range(1 - np.sqrt(dx * dx + dy * dy) / (self.width + self.widening * along))


@frozen
class Inside:
    """1 in any of the zones, each grown by `margin`, and 0 elsewhere."""

    zones: Sequence[Zone]
    margin: float = 0.0

    def __call__(self, x: Array, y: Array) -> Array:
        boxes = [zone for zone in self.zones if not isinstance(zone, Disc)]
        grown = self.margin
        edges = [
            (b.low.x - grown, b.high.x + grown, b.low.y - grown, b.high.y + grown) for b in boxes
        ]
        left, right, bottom, top = np.array(edges, dtype=np.float32).reshape(-1, 4).T[:, :, None]
        within = (x > left) & (x < right) & (y > bottom) & (y < top)
        inside: Array = np.logical_or.reduce(within)
        for zone in self.zones:
            if isinstance(zone, Disc):
                inside |= _distance(x, y, zone.centre) < zone.radius + grown
        return inside.astype(np.float32)


@frozen
class Product:
    """High only where both terms are."""

    first: Term
    second: Term

    def __call__(self, x: Array, y: Array) -> Array:
        return np.asarray(self.first(x, y) * self.second(x, y))
