from collections import Counter

import pytest

from teamrt.errors import InputError
from teamrt.sim.statistics import Statistics
from teamrt.tournament.report import lines, report
from teamrt.tournament.results import Result, appending, read_results
from teamrt.tournament.schedule import Fixture, Pairing
from teamrt.tournament.standings import comparisons, margin_of, standings


def result(seed, ours, theirs, team="a", swapped=False):
    fixture = Fixture(Pairing(team, "wall", 60.0, 0.0, False, "code", team), seed, swapped)
    fouls = Counter({("us", "pushing"): 1})
    return Result(fixture, Statistics(60.0, Counter(us=ours, them=theirs), fouls=fouls))


def test_the_interval_is_that_of_students_sleep_data():
    margin = margin_of([1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4])
    assert margin.interval == pytest.approx((0.700, 2.460), abs=1e-3)
    assert margin.verdict == "better"


@pytest.mark.parametrize(
    ("margins", "verdict"),
    [([3], "noise"), ([1] * 5, "noise"), ([-1] * 6, "worse"), ([3, -2, 1, 0, 2, -1], "noise")],
)
def test_few_or_scattered_margins_are_noise(margins, verdict):
    assert margin_of(margins).verdict == verdict


def test_a_pairing_counts_its_matches_and_names_the_lost_seeds():
    table = standings([result(1, 3, 0), result(1, 0, 1, swapped=True), result(2, 2, 2)])
    (figures,) = report(table)["pairings"]
    assert [figures[key] for key in ("wins", "draws", "losses")] == [1, 1, 1]
    assert (figures["margin"].mean, figures["margin"].seeds) == (0.5, 2)
    assert figures["our_fouls_per_match"] == {"pushing": 1}
    assert "1 swapped (0-1)" in "\n".join(lines(table))


def test_pairing_by_seed_finds_a_gain_that_the_scatter_would_hide():
    goals = list(enumerate([0, 9, 2, 7, 1, 8]))
    old = [result(seed, count, 4) for seed, count in goals]
    new = [result(seed, count + 1, 4, "b") for seed, count in [*goals, (99, 0)]]
    (found,) = comparisons(standings(old + new))
    assert (found.team, found.baseline) == ("b", "a")
    assert (found.difference.mean, found.difference.verdict) == (1, "better")


@pytest.mark.parametrize("kept", [5, 60])
def test_a_line_cut_short_costs_only_its_own_match(tmp_path, kept):
    path, first, second = tmp_path / "results", result(1, 3, 0), result(2, 0, 1)
    with appending(path) as keep:
        keep(first)
    path.write_bytes(path.read_bytes() + path.read_bytes()[:kept])
    with appending(path) as keep:
        keep(second)
    assert list(read_results(path).values()) == [first, second]


@pytest.mark.parametrize("kept", [0, 5])
def test_the_zeros_that_a_power_cut_leaves_cost_no_earlier_match(tmp_path, kept):
    path, first = tmp_path / "results", result(1, 3, 0)
    with appending(path) as keep:
        keep(first)
    path.write_bytes(path.read_bytes() + path.read_bytes()[:kept] + bytes(300))
    assert list(read_results(path).values()) == [first]


def test_a_line_with_a_list_for_a_seed_is_refused_in_words(tmp_path):
    with appending(path := tmp_path / "results") as keep:
        keep(result([1], 3, 0))
    with pytest.raises(InputError, match="line 1"):
        read_results(path)
