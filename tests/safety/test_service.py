"""Robot 3 of a team of three goes off for repair."""

import pytest

from teamrt.cli.simulation import SOFTWARE
from teamrt.game.commands import Command
from teamrt.geometry import ZERO, Pose
from teamrt.sim.drill import Drill, DrillBall, DrillCall, DrillFault, DrillMove, DrillRobot
from teamrt.sim.lockstep import Simulation
from tests.safety.rig import fastest, status, until

OUTSIDE, ON_THE_LINE = Pose(6.0, -7.5, 1.57), Pose(-1.0, -7.0, 1.57)
REPAIR = DrillCall(0.1, Command.REPAIR, "us"), DrillCall(0.5, Command.KICKOFF, "them")
OVER = DrillCall(1.5, Command.REPAIR_END, "us")


def repair(duration, calls, start=OUTSIDE, **more):
    robots = (DrillRobot(2, Pose(-5.0, -2.0, 0.0)), DrillRobot(3, start))
    drill = Drill(duration, ball=DrillBall(ZERO), robots=robots, referee=calls, **more)
    return Simulation.of_drill(SOFTWARE, drill)


def test_it_moves_for_no_zone_nor_when_its_time_is_up_but_slowly_once_released():
    simulation = repair(5.0, (*REPAIR, OVER))
    coach = simulation.teams["us"].coach
    run = until(simulation, 1.0)
    assert status(run[-1], 3) == ("out_of_service", "off_field")
    coach.release(3, 1.0)  # before its time
    run += until(simulation, 3.0)
    assert status(run[-1], 3) == ("out_of_service", "set_aside")
    assert fastest(run, 3) < 0.01
    assert [each.robot for each in coach.planner.assignments] == [2]
    coach.release(3, 3.0)
    assert 0.9 < fastest(simulation, 3) < 1.02


def test_put_down_on_the_field_it_waits_for_its_time_and_for_two_quiet_seconds():
    nudged = DrillMove(2.5, robot=3, pose=Pose(-1.4, -7.0, 1.57))
    moves = DrillMove(0.8, robot=3, pose=ON_THE_LINE), nudged
    simulation = repair(5.6, (*REPAIR, OVER), moves=moves)
    assert fastest(until(simulation, 4.5), 3) < 0.01
    *_, last = simulation
    assert status(last, 3) == ("limited", "returning")
    assert fastest([last], 3) > 0.3


def test_a_robot_that_is_carried_off_stays_there_without_any_call():
    calls = DrillCall(0.1, Command.STOP), DrillCall(1.2, Command.KICKOFF, "us")
    carried = DrillMove(0.5, robot=3, pose=OUTSIDE)
    # A pose that leaps between two frames would be taken for vision's mistake.
    covered = DrillFault(3, 0.3, "camera_silent", until=0.7)
    run = list(repair(3.0, calls, Pose(-3.0, 2.0, 0.0), moves=(carried,), faults=(covered,)))
    assert status(run[-1], 3) == ("out_of_service", "set_aside")
    assert fastest(run, 3) < 0.01


@pytest.mark.parametrize("restarts_at", [0.8, 5.0])
def test_a_restart_of_its_agent_does_not_bring_it_back(restarts_at):
    calls = DrillCall(0.0, Command.FIRST_HALF), *REPAIR, DrillCall(3.0, Command.REPAIR_END, "us")
    fault = DrillFault(3, restarts_at, "agent_restart")
    run = list(repair(max(restarts_at + 1.6, 3.6), calls, faults=(fault,)))
    assert status(run[-1], 3) == ("out_of_service", "set_aside")
    assert fastest(run, 3) < 0.01


def test_a_robot_that_waits_beside_the_field_drives_on_for_the_kick_off():
    assert fastest(repair(1.5, REPAIR[1:]), 3) > 1.0
