"""The CPU time of a mu-field."""

from collections.abc import Callable
from statistics import median
from time import thread_time
from timeit import repeat

from teamrt.bench.figures import Measurement
from teamrt.decide.mu.field import MuField, evaluate
from teamrt.decide.mu.regions import line, points, whole_field
from teamrt.world.world import World

_SINGLE_POINTS = 100


def mu_figures(field: MuField, world: World) -> list[Measurement]:
    """Making the terms from the world is part of each figure, but for the point-by-point one."""
    along = line(world.field.our_goal, world.field.their_goal, 100)
    grid = whole_field(world.field, 0.1)
    on_line = _milliseconds(lambda: field.evaluate(world, along).top, 200)
    on_grid = _milliseconds(lambda: field.evaluate(world, grid).top, 30)
    terms, weights = field.terms(world), field.weights(world)
    every = max(1, len(grid.x) // _SINGLE_POINTS)
    singles = [points([grid.point(index)]) for index in range(0, len(grid.x), every)]
    sample = _milliseconds(lambda: [evaluate(terms, weights, each) for each in singles], 3)
    gain = sample * len(grid.x) / len(singles) / on_grid
    return [
        Measurement("mu_line", "Mu-field on a line of 100 points", on_line, "ms", 0.25),
        Measurement("mu_field", "Mu-field on the whole field at 10 cm", on_grid, "ms", 4.0),
        Measurement("mu_gain", "  quicker than point by point", gain, "x", at_least=50),
    ]


def _milliseconds(work: Callable[[], object], times: int) -> float:
    return 1000 * median(repeat(work, timer=thread_time, number=1, repeat=times))
