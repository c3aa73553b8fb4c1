"""Sums weighted terms over a region, and finds the best places in the result."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from teamrt.decide.extensions import extensions
from teamrt.decide.mu.regions import Array, Region
from teamrt.decide.mu.terms import Term
from teamrt.geometry import Vec
from teamrt.world.world import World

_NEIGHBOURS = 8
_BLOCK = 8192  # points at a time; larger temporary arrays make the whole field twice as slow


@frozen
class Peak:
    """A high point of a `Landscape`."""

    point: Vec
    value: float
    #: Of the point in the region's arrays, and so in each layer.
    index: int


@frozen(eq=False)
class Landscape:
    """An evaluated mu-field. `layers` holds each term's values before weighting."""

    region: Region
    total: Array
    layers: Mapping[str, Array]

    @property
    def top(self) -> Peak:
        return self._peak(int(self.total.argmax()))

    def best(self, count: int = 1, apart: float = 0.5) -> list[Peak]:
        """The highest local maxima, best first. `apart` keeps a plateau from filling the list."""
        left = np.flatnonzero(self.total >= self._highest_neighbour())
        peaks: list[Peak] = []
        while len(left) and len(peaks) < count:
            peaks.append(self._peak(int(left[self.total[left].argmax()])))
            at = peaks[-1].point
            left = left[np.hypot(self.region.x[left] - at.x, self.region.y[left] - at.y) > apart]
        return peaks

    def _peak(self, index: int) -> Peak:
        return Peak(self.region.point(index), float(self.total[index]), index)

    def _highest_neighbour(self) -> NDArray[Any]:
        if self.region.shape is None:
            from scipy.spatial import KDTree

            places = np.column_stack((self.region.x, self.region.y))
            ranks = range(1, min(_NEIGHBOURS + 1, len(places)) + 1)
            return np.asarray(self.total[KDTree(places).query(places, list(ranks))[1]].max(axis=1))
        padded = np.pad(self.total.reshape(self.region.shape), 1, mode="edge")
        across = np.maximum(np.maximum(padded[:, :-2], padded[:, 1:-1]), padded[:, 2:])
        return np.asarray(np.maximum(np.maximum(across[:-2], across[1:-1]), across[2:])).ravel()


def evaluate(terms: Mapping[str, Term], weights: Mapping[str, float], region: Region) -> Landscape:
    """The weighted sum of the terms. A negative weight makes a term a penalty."""
    layers = np.empty((len(terms), len(region.x)), dtype=np.float32)
    for start in range(0, len(region.x), _BLOCK):
        block = slice(start, start + _BLOCK)
        x, y = region.x[block], region.y[block]
        for row, term in enumerate(terms.values()):
            layers[row, block] = term(x, y)
    factors = np.array([weights[name] for name in terms], dtype=np.float32)
    return Landscape(region, factors @ layers, dict(zip(terms, layers, strict=True)))


@frozen(eq=False)
class MuField:
    """A named recipe: terms made from the world, and weights that `[mu.NAME]` may override."""

    name: str
    meaning: str
    defaults: Mapping[str, float]
    #: Called with the world, and with whatever else `evaluate` is given.
    build: Callable[..., Mapping[str, Term]]

    def weights(self, world: World) -> dict[str, float]:
        """The defaults, then the configuration, then what the coach has sent since."""
        live = {w.term: w.value for w in world.orders.weights if w.field == self.name}
        return {**self.defaults, **world.settings.mu.get(self.name, {}), **live}

    def terms(self, world: World, *context: Any) -> dict[str, Term]:
        """Its own terms, and each user's term that has a weight in this field."""
        terms = dict(self.build(world, *context))
        for make in extensions("terms", world.settings.tactics.terms):
            if make.__name__ in self.weights(world):
                terms[make.__name__] = make(world)
        return terms

    def evaluate(self, world: World, region: Region, *context: Any) -> Landscape:
        """The field's values on a region; `context` goes to `build`."""
        return evaluate(self.terms(world, *context), self.weights(world), region)
