"""The terms of a mu-field. Each maps arrays of x and y to values from 0 to 1."""

from collections.abc import Callable, Sequence

import numpy as np
from attrs import frozen

from teamrt.decide.mu.regions import Array
from teamrt.geometry import Vec
from teamrt.motion.zones import Disc, Zone

Term = Callable[[Array, Array], Array]

# With bounds that are arrays, `clip` is twice as quick on a small region, and five times as quick
# as `np.maximum` with a number on a large one.
_ZERO, _ONE, _FAINTEST = (np.array(bound, dtype=np.float32) for bound in (0, 1, -30))


def _unit_range(values: Array) -> Array:
    return values.clip(_ZERO, _ONE, out=values)


def _squared_length(dx: Array, dy: Array) -> Array:
    """Overwrites both."""
    dx *= dx
    dy *= dy
    dx += dy
    return dx


def _distance(x: Array, y: Array, centre: Vec) -> Array:
    squared = _squared_length(x - centre.x, y - centre.y)
    return np.sqrt(squared, out=squared)


@frozen
class Bells:
    """1 at each centre, falling as a Gaussian of deviation `width` from the nearest."""

    centres: Sequence[Vec]
    width: float

    def __call__(self, x: Array, y: Array) -> Array:
        if not self.centres:
            return np.zeros_like(x)
        if len(self.centres) == 1:
            exponent = _squared_length(x - self.centres[0].x, y - self.centres[0].y)
        else:
            centres = np.array([(c.x, c.y) for c in self.centres], dtype=np.float32)
            exponent = _squared_length(x - centres[:, :1], y - centres[:, 1:]).min(axis=0)
        exponent *= -0.5 / self.width**2
        exponent.clip(_FAINTEST, _ZERO, out=exponent)  # denormal floats are slow
        return np.exp(exponent, out=exponent)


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
        dx, dy = x - self.origin.x, y - self.origin.y
        rays = np.array([dx, dy])
        length = np.sqrt(_squared_length(dx, dy)) + 1e-6
        rays /= length
        along, gap = table[:, :2].dot(rays), table[:, 2:4].dot(rays)
        on_the_way = np.maximum(along, np.zeros(len(length), dtype=np.float32))
        along -= np.minimum(on_the_way, length, out=on_the_way)  # the rest lies off either end
        np.sqrt(_squared_length(gap, along), out=gap)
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
        along = (dx * direction.x + dy * direction.y).clip(_ZERO, way.length)
        dx -= along * direction.x
        dy -= along * direction.y
        gap = np.sqrt(_squared_length(dx, dy))
        return _unit_range(_ONE - gap / (self.width + self.widening * along))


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
