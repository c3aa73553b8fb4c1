import json

import pytest

from teamrt.cli.repeat import match_command
from teamrt.config.load import Configuration
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.sim.faults.draw import Misfortune
from teamrt.sim.faults.kinds import BREAKAGES
from teamrt.tournament.schedule import Fixture, Pairing

TEAM = Configuration("settings", Settings(), dict.fromkeys(range(1, 6), Settings()))


def test_every_kind_is_drawn_for_every_robot_and_some_pass():
    drawn = [fault for seed in range(100) for fault in Misfortune(3).draw(seed, TEAM, 60)]
    assert {fault.kind for fault in drawn} == set(BREAKAGES)
    assert {fault.robot for fault in drawn} == set(TEAM.robots)
    assert 100 < sum(fault.until is None for fault in drawn) < 200
    assert Misfortune(3).draw(7, TEAM, 60) == Misfortune(3).draw(7, TEAM, 60)


def test_the_broken_robot_is_a_field_player_and_stays_broken():
    drawn = [Misfortune(broken="any").draw(seed, TEAM, 60)[0] for seed in range(50)]
    assert {(fault.at, fault.end, fault.robot == 1) for fault in drawn} == {(0.0, None, False)}
    with pytest.raises(InputError, match="nearest: dead_wheel"):
        Misfortune(broken="dead_weel")


def test_a_tournaments_match_is_repeated_by_its_command(teamrt):
    terms = "--duration", "1", "--opponent", "idle", "--faults", "3", "--seed", "4", "--json"
    played = json.loads(teamrt("tournament", "--matches", "1", *terms).stdout)["pairings"][0]
    fixture = Fixture(Pairing("defaults", "idle", 1.0, 0.0, False, "", "", faults=3), 4, False)
    again = json.loads(teamrt(*match_command(fixture).split()[1:], "--json").stdout)
    assert len(again["faults"]) == 3 and again["faults"] == played["results"][0]["faults"]
