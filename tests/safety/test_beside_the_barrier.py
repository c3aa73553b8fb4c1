"""People stand behind the barrier, and a wheel may fail at any moment."""

import pytest

from teamrt.api import Pose
from teamrt.cli.simulation import SOFTWARE
from teamrt.sim.drill import Drill, DrillFault, DrillRobot
from teamrt.sim.lockstep import Simulation


@pytest.mark.parametrize("kind", ["swapped_wheels", "reversed_wheel"])
@pytest.mark.parametrize("wheel", [0, 1, 2])
@pytest.mark.parametrize("y", [6.5, -6.5, 7.2, -7.2])
def test_a_robot_whose_wheels_fail_at_speed_stops_short_of_the_barrier(kind, wheel, y):
    robot = DrillRobot(2, Pose(-9, y, 0), task="goto", target=(9, y, 0))
    drill = Drill(5.0, robots=(robot,), faults=(DrillFault(2, 3.0, kind, wheel=wheel),))
    run = list(Simulation.of_drill(SOFTWARE, drill))
    assert max(snapshot.truth.robot(2).velocity.speed for snapshot in run) > 1.8
    assert [c for snapshot in run for c in snapshot.contacts if c.speed > 0.25] == []
