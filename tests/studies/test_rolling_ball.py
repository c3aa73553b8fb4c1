import pytest

from teamrt.cli.simulation import SOFTWARE
from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import Drill, DrillBall, DrillRobot, Obstacle
from teamrt.sim.lockstep import Simulation
from teamrt.studies.ball.rolling_ball import time_to_stand


@pytest.mark.parametrize(
    ("distance", "speed", "spare", "time"),
    [(2, 0, 0, 2), (-2, 0, 0, 2), (1, 2, 0, 1), (-1, 2, 0, 3), (2.5, 0, 0.5, 2), (1.2, 2, 0.5, 1)],
    ids=["ahead", "behind", "braking", "braking and back", "the near edge", "braking within"],
)
def test_the_time_to_stand_at_two_metres_per_second_squared(distance, speed, spare, time):
    assert time_to_stand(distance, speed, 2.0, spare) == pytest.approx(time)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_flippers_wait_for_a_ball_that_its_spin_lets_rebound_only_slowly(seed):
    # It hits the obstacle after 1.7 s, and rolls back at a quarter of its speed.
    drill = Drill(
        duration=3.5,
        platform="isocrob",
        ball=DrillBall(Vec(0.0, 0.0), Vec(1.0, 0.0), deceleration=0.035),
        robots=(DrillRobot(2, Pose(0.5, 1.4, -0.8), task="intercept"),),
        obstacles=(Obstacle(Vec(2.0, 0.0)),),
    )
    run = Simulation.of_drill(SOFTWARE, drill, seed=seed)
    assert any(snapshot.truth.robots[0].has_ball for snapshot in run)
