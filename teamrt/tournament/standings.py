"""What results add up to, and whether a difference is more than noise."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import sqrt
from statistics import fmean, stdev
from typing import Literal

from attrs import evolve, frozen

from teamrt.sim.statistics import Statistics
from teamrt.tournament.results import Result
from teamrt.tournament.schedule import Pairing

_RISK = 0.05
# Fewer seeds can all favour one of two equal teams more often than that risk allows.
_FEWEST_SEEDS = 6

Verdict = Literal["better", "worse", "noise"]


@frozen
class Margin:
    """Goals a match. One seed gives no interval."""

    mean: float
    interval: tuple[float, float] | None
    seeds: int
    verdict: Verdict


@frozen
class Standing:
    pairing: Pairing
    results: tuple[Result, ...]

    @property
    def totals(self) -> Statistics:
        return sum((result.statistics for result in self.results), Statistics())

    def with_sign(self, sign: int) -> list[Result]:
        """The wins for 1, the draws for 0 and the losses for -1."""
        return [each for each in self.results if (each.margin > 0) - (each.margin < 0) == sign]

    def margins(self) -> dict[int, float]:
        """By seed, because the two matches of one seed are not independent."""
        by_seed = defaultdict(list)
        for result in self.results:
            by_seed[result.fixture.seed].append(result.margin)
        return {seed: fmean(margins) for seed, margins in by_seed.items()}


@frozen
class Comparison:
    """How much more `team` wins by than `baseline` does, against one opponent on the same seeds."""

    team: str
    baseline: str
    opponent: str
    difference: Margin


def standings(results: Iterable[Result]) -> list[Standing]:
    grouped = defaultdict(list)
    for result in results:
        grouped[result.fixture.pairing].append(result)
    return [
        Standing(pairing, tuple(sorted(own, key=lambda r: (r.fixture.seed, r.fixture.swapped))))
        for pairing, own in grouped.items()
    ]


def comparisons(table: Sequence[Standing]) -> list[Comparison]:
    """Each team against the first that met the same opponent on the same terms."""
    rivals = defaultdict(list)
    for standing in table:
        terms = evolve(standing.pairing, team="", both_sides=False, code="", settings="")
        rivals[terms].append(standing)
    found = []
    for terms, (first, *others) in rivals.items():
        baseline = first.margins()
        for other in others:
            gains = [own - baseline[s] for s, own in other.margins().items() if s in baseline]
            if gains:
                # Of many values that make no difference one would look better by luck (Bonferroni).
                difference = margin_of(gains, _RISK / len(others))
                names = other.pairing.team, first.pairing.team, terms.opponent
                found.append(Comparison(*names, difference))
    return found


def margin_of(samples: Sequence[float], risk: float = _RISK) -> Margin:
    """Student's interval for the mean."""
    from scipy.special import stdtrit

    mean, count = fmean(samples), len(samples)
    if count < 2:
        return Margin(round(mean, 3), None, count, "noise")
    reach = float(stdtrit(count - 1, 1 - risk / 2)) * stdev(samples) / sqrt(count)
    verdict: Verdict = "noise"
    if count >= _FEWEST_SEEDS and abs(mean) > reach:
        verdict = "better" if mean > 0 else "worse"
    return Margin(round(mean, 3), (round(mean - reach, 3), round(mean + reach, 3)), count, verdict)
