from random import Random

import pytest
from attrs import evolve

from teamrt.geometry import Pose
from teamrt.sim.drill import DrillFault
from tests.safety.rig import fastest, status, trip, until

LONG = {"start": (-8.0, 0.0, 0.0), "target": (8.0, 0.0, 0.0)}


@pytest.mark.parametrize("vision", ["pose", "lines"])
def test_a_frozen_picture_stops_the_robot_until_it_changes(vision):
    frozen = DrillFault(2, 1.0, "camera_frozen", until=3.0)
    simulation = trip(4.0, faults=(frozen,), settings={"simulator": {"vision": vision}}, **LONG)
    assert status(until(simulation, 1.35)[-1])[0] == "limited"
    until(simulation, 2.4)
    blind = until(simulation, 2.98)
    assert {status(each) for each in blind} == {("stopped", "vision_frozen")}
    assert fastest(blind) < 0.01
    assert fastest(simulation) > 0.5


def test_rejected_fixes_slow_the_robot_at_once_and_then_stop_it():
    simulation, chance = trip(4.0, **LONG), Random(1)
    robot = simulation.arena.robot("us", 2)
    until(simulation, 1.5)
    take_frames = robot.take_frames

    def anywhere(frame):
        return evolve(frame, pose=Pose(*(chance.uniform(-3, 3) for _ in range(3))))

    robot.take_frames = lambda: tuple(map(anywhere, take_frames()))
    assert status(until(simulation, 1.8)[-1]) == ("limited", "pose_doubt")
    until(simulation, 2.85)
    assert fastest(until(simulation, 2.95)) < 1.02
    *_, last = simulation
    assert (status(last), fastest([last])) == (("stopped", "pose_lost"), pytest.approx(0, abs=0.01))


def test_a_noiseless_camera_on_a_standing_robot_is_not_frozen():
    *_, last = trip(3.5, target=(-2.0, 0.0, 0.0), sensors="ideal")
    assert status(last) == ("free", "")
