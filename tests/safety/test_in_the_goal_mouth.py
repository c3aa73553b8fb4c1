"""A goal can hinder a robot, but it cannot drive it backwards."""

import pytest

from teamrt.api import Pose, Vec
from teamrt.cli.simulation import SOFTWARE
from teamrt.sim.drill import Drill, DrillBall, DrillFault, DrillMove, DrillRobot
from teamrt.sim.lockstep import Simulation


@pytest.mark.parametrize("wheel", [0, 1, 2])
@pytest.mark.parametrize("side", [1, -1])
def test_a_keeper_whose_wheels_are_swapped_in_play_stops_short_of_the_net(wheel, side):
    drill = Drill(
        9.0,
        ball=DrillBall(Vec(3, -6.5 * side)),
        robots=(DrillRobot(1, Pose(-6.5, 0, 0), task="keep"),),
        faults=(DrillFault(1, 4.5, "swapped_wheels", wheel=wheel),),
        moves=(DrillMove(4.6, ball=Vec(2, -2 * side)),),
    )
    run = list(Simulation.of_drill(SOFTWARE, drill))
    assert [c.kind for snapshot in run for c in snapshot.contacts] == []
