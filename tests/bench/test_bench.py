import json
from math import isnan, nan

import pytest
import trio

from teamrt.bench.figures import Durations, Measurement
from teamrt.bench.playback import Ticks


def test_percentiles_are_those_of_the_samples():
    durations = Durations()
    assert isnan(durations.percentile(50))
    for millisecond in range(100, 0, -1):
        durations.add(millisecond / 1000)
    assert (durations.percentile(50), durations.percentile(99)) == (50, 99)


@pytest.mark.parametrize(("value", "ending"), [(2.0, "met"), (2.1, "TOO SLOW"), (nan, "TOO SLOW")])
def test_a_figure_is_judged_by_its_goal(value, ending):
    assert Measurement("cycle", "Cycle", value, "ms", 2.0, needed=True).line().endswith(ending)


async def test_a_stall_counts_in_full_however_many_ticks_it_swallows(autojump_clock):
    ticks = Ticks(200)
    ticks.tick()
    await trio.sleep(0.016)
    ticks.tick()
    assert ticks.lateness.percentile(100) == pytest.approx(11)


def test_the_command_measures_without_opening_the_configured_drivers(teamrt, tmp_path):
    (tmp_path / "team.toml").write_text('[drivers]\nwheels = "absent:driver"\n')
    ran = teamrt("bench", "--match", 2, "--live", 0.5, "--json")
    report = json.loads(ran.stdout)
    assert ran.returncode == (not report["holds_rates"])
    assert report["computer"]["cores"] >= 1
    for each in report["figures"].values():
        assert each.keys() >= {"value", "unit", "at_most", "at_least", "needed", "met"}
    figures = {name: each["value"] for name, each in report["figures"].items()}
    for name in "sim_self", "cycle_p99", "crowd_ignored", "mu_gain", "frames", "wheel_steps_1khz":
        assert figures[name] > 0
    assert [path.name for path in tmp_path.iterdir()] == ["team.toml"]


@pytest.mark.parametrize("arguments", [("--live", "nan"), ("--match", 0), ("--robot", 9)])
def test_bad_input_is_refused(teamrt, arguments):
    assert teamrt("bench", *arguments).returncode == 2
