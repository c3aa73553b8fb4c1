"""What a study is given, and what it finds."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from math import isfinite
from typing import TYPE_CHECKING, Any

from attrs import Factory, evolve, frozen

from teamrt.config.settings import Settings
from teamrt.sim.drill import Drill
from teamrt.sim.lockstep import Simulation, Software

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

#: The tables of settings that select a method, such as {"motion": {"law": "cubic"}}.
Method = Mapping[str, Mapping[str, Any]]


@frozen
class Figure:
    """One quantity, measured for each method. The target applies to the first, the default."""

    name: str
    unit: str
    values: Mapping[str, float]
    at_most: float | None = None
    at_least: float | None = None

    @property
    def met(self) -> bool:
        if self.at_most is None and self.at_least is None:
            return True
        value = next(iter(self.values.values()))
        return (
            isfinite(value)
            and (self.at_most is None or value <= self.at_most)
            and (self.at_least is None or value >= self.at_least)
        )


@frozen
class Findings:
    figures: tuple[Figure, ...]
    #: Fills an empty matplotlib figure; called only for `--plot`.
    draw: Callable[["Canvas"], None]
    #: Anything more for the JSON, such as the seeds that failed.
    details: Mapping[str, Any] = Factory(dict)


@frozen
class Experiment:
    """The software and settings under study, and the seeds to use."""

    software: Software
    settings: Settings = Factory(Settings)
    runs: int = 1
    first_seed: int = 1
    #: Wraps the seeds to show progress.
    progress: Callable[[range], Iterable[int]] = iter

    def seeds(self) -> Iterator[int]:
        yield from self.progress(range(self.first_seed, self.first_seed + self.runs))

    def simulation(self, drill: Drill, seed: int, method: Method | None = None) -> Simulation:
        """The drill, ready to be iterated over, with the method's settings on top of its own."""
        tables = dict(drill.settings)
        for name, keys in (method or {}).items():
            tables[name] = {**tables.get(name, {}), **keys}
        drill = evolve(drill, settings=tables)
        return Simulation.of_drill(self.software, drill, self.settings, seed=seed)


@frozen
class Study:
    description: str
    run: Callable[[Experiment], Findings]
    #: How many seeds its published figures take.
    runs: int = 1
