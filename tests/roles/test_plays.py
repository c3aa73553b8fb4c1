"""The built-in plays in the simulator."""

import json

import pytest
from attrs import evolve

from roles.plays import CornerPush
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.restart import Restart
from teamrt.config.settings import Settings
from teamrt.config.tables.tactics import SetPlay
from teamrt.geometry import Vec
from teamrt.link.plays import PlayRecord
from teamrt.sim.drill import DrillFault, load_drill
from teamrt.sim.lockstep import Simulation
from teamrt.testing import make_world, run_drill


@pytest.mark.parametrize("drill", ["dummy-run", "corner-push"])
def test_a_play_from_a_restart_is_completed_without_a_foul(drill):
    run_drill(drill)


def test_the_one_two_survives_a_bad_link_and_replays_exactly(teamrt):
    result = teamrt("drill", "one-two", "--link-loss", 0.3, "--record", "run.mcap")
    assert result.returncode == 0, result.stderr
    replay = json.loads(teamrt("replay", "run.mcap", "--verify", "--json").stdout)
    assert replay["same"] and replay["complete"]


def test_a_wall_that_is_cut_off_frees_both_within_a_second_and_is_on_record():
    cut = DrillFault(3, at=0.8, until=1.8, kind="radio_cut")
    drill = evolve(load_drill("one-two"), duration=2.1, faults=(cut,), always=(), eventually=())
    playing = []
    for snapshot in Simulation.of_drill(SOFTWARE, drill):
        plays = (output.report.play for output in snapshot.outputs.values())
        playing += (snapshot.time for play in plays if play and not play.outcome)
    assert playing[0] < cut.at < playing[-1] < cut.at + 1
    assert snapshot.outputs["us", 2].world.orders.plays == (PlayRecord("one_two", 1, 0),)


def test_no_corner_is_pushed_past_a_defender_who_stands_ready():
    world = make_world(restart="corner", ball=Vec(11, 7), opponents=[Vec(8, 0)])
    assert not CornerPush().rank(world).requires["no defender can get to the pass"]


def test_a_team_that_has_its_own_set_play_gets_that():
    def wanted(settings):
        world = make_world(restart="corner", ball=Vec(11, 7), settings=settings)
        return all(CornerPush().rank(world).requires.values())

    own = {"mine": SetPlay((Restart.CORNER,), (Vec(-3, 3),))}
    assert wanted(Settings()) and not wanted(Settings(set_plays=own))
