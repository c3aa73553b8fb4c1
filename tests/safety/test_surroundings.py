from cmath import rect

import pytest

from teamrt.config.settings import Settings
from teamrt.geometry import Vec
from teamrt.safety.surroundings import Surroundings
from teamrt.sim.drill import DrillFault
from teamrt.sim.physics.obstacle import Obstacle
from tests.safety.rig import fastest, status, trip, until

REVERSED = (DrillFault(2, 0.0, "reversed_wheel", wheel=0),)


def test_the_way_out_leaves_everything_behind_or_there_is_none():
    around = Surroundings(Settings())
    around.see(0.0, [Vec(0.6, 0.1), Vec(0.6, -0.1), Vec(-3.0, 0.0)])
    assert around.way_out(0.6) == pytest.approx(-1)
    around.see(0.1, [Vec(-0.6, 0.3)])  # the first two are missed in this frame
    assert around.way_out(0.6) is None
    around.see(0.25, [Vec.polar(0.7, 1.0)] * 2)
    around.see(0.35, [])
    assert around.way_out(0.6) == pytest.approx(-rect(1, 1.0))
    assert around.gap == pytest.approx(0.2)


def test_a_miswired_robot_waits_until_a_bystander_has_left():
    bystander = Obstacle(Vec(-3.9, 0.3), waypoints=(Vec(-6.0, 0.3),), at=4.0)
    simulation = trip(10.0, faults=REVERSED, obstacles=(bystander,))
    until(simulation, 2.0)
    waiting = until(simulation, 4.0)
    assert fastest(waiting) < 0.01
    assert "waits for room" in waiting[-1].outputs["us", 2].report.health.safety.detail
    assert status(until(simulation, 10.0)[-1]) == ("locked", "wrong_motion")


def test_the_test_breaks_off_when_somebody_walks_up():
    alone = next(s for s in trip(4.0, faults=REVERSED) if status(s) == ("limited", "drive_test"))
    place = alone.truth.robot(2).pose.position
    walker = Obstacle(place - Vec(0.0, 1.4), waypoints=(place - Vec(0.0, 0.62),), at=alone.time)
    simulation = trip(5.0, faults=REVERSED, obstacles=(walker,))
    assert ("limited", "drive_test") in map(status, until(simulation, alone.time + 1.2))
    rest = list(simulation)
    assert {status(each) for each in rest} == {("stopped", "odd_motion")}
    assert fastest(rest) < 0.01


@pytest.mark.parametrize("heading", [0.0, 2.0])
def test_a_robot_that_was_only_held_steps_away(heading):
    beside = Vec(-3.0, 1.0)
    simulation = trip(8.0, start=(-3.0, 0.0, heading), obstacles=(Obstacle(beside),))
    body, held, gaps = simulation.arena.robot("us", 2).chassis, True, []
    for snapshot in simulation:
        held = held and status(snapshot) != ("stopped", "odd_motion")
        if held:
            velocity = body.vx, body.vy, body.omega
            body.put(-3.0, 0.0, heading)
            body.vx, body.vy, body.omega = velocity
        elif status(snapshot) == ("limited", "drive_test"):
            gaps.append(snapshot.truth.robot(2).pose.position.distance_to(beside))
        elif gaps:
            break
    assert min(gaps) > gaps[0] - 0.01 and gaps[-1] > gaps[0] + 0.2
    assert status(snapshot)[0] == "free"
