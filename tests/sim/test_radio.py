from itertools import groupby
from random import Random
from statistics import fmean

import pytest

from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.geometry import Pose
from teamrt.sim.channel import Channel, on_air
from teamrt.sim.drill import Drill, DrillRobot
from teamrt.sim.lockstep import Simulation
from teamrt.sim.radio import Radio


def test_bursts_have_their_share_and_length():
    radio, step = Radio(Random(1), loss=0.3, burst=0.2), 0.01
    lost = [radio.delay(0, 1, tick * step) is None for tick in range(60_000)]
    lengths = [len(list(run)) * step for is_lost, run in groupby(lost) if is_lost]
    assert fmean(lost) == pytest.approx(0.3, abs=0.03)
    assert fmean(lengths) == pytest.approx(0.2, abs=0.03)


def test_members_that_start_at_one_moment_stop_drowning_each_other():
    channel = Channel(on_air(Settings(), (1, 2, 3, 4, 5)), Random(1), airtime=0.003)
    for member in range(6):
        channel.join(member)
    channel.run_until(1.5)
    assert all(sent.overlapped for sent in channel.log[:6])
    assert not any(sent.overlapped for sent in channel.log if sent.start > 1.0)
    assert all(len(each.endpoint.schedule.slots()) == 6 for each in channel.stations.values())


def test_in_lockstep_a_cut_off_robot_stands_while_its_mates_play_on_through_jitter():
    robots = tuple(
        DrillRobot(n, Pose(-8.0, n, 0.0), task="goto", target=(8.0, n, 0.0)) for n in (2, 4)
    )
    simulation = Simulation.of_drill(SOFTWARE, Drill(1.5, sensors="ideal", robots=robots))
    radio = simulation.teams["us"].radio
    radio.jitter = 0.05
    for snapshot in simulation:
        if snapshot.time >= 0.5:
            radio.cut_off = {4}
    assert snapshot.truth.robot(2).velocity.speed > 2.0
    assert snapshot.outputs["us", 4].world.game.halt == "cut off from the team"
