"""The world model behind the simulator's rough camera."""

from math import cos, sin
from statistics import mean

import pytest
from pytest import approx

from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.config.tables.world import WorldSettings
from teamrt.geometry import ORIGIN, ZERO, Pose, Vec
from teamrt.link.messages import RobotReport, SeenOpponent
from teamrt.sim.drill import Drill, DrillBall, DrillRobot
from teamrt.sim.lockstep import Simulation
from tests.world.scene import Scene

LEARNT = {"lasting_noise": 4.0, "obstacle_offset": 0.15}


def watching(ball, duration, seed=1, **world):
    robot = DrillRobot(2, ORIGIN, task="goto", target=(0, 0, 0))
    tables = {"world": world}
    drill = Drill(
        duration, ball=DrillBall(ball), robots=(robot,), settings=tables, conditions="rough"
    )
    return Simulation.of_drill(SOFTWARE, drill, seed=seed)


def beliefs(simulation, start, end):
    for snapshot in simulation:
        if snapshot.time >= start:
            yield snapshot.outputs["us", 2].world.belief, snapshot.truth.ball
        if snapshot.time >= end:
            return


def test_a_lying_ball_stays_calm_once_the_noise_is_known_to_last():
    def speed(**world):
        run = beliefs(watching(Vec(4, 0), 6.0, **world), 1.0, 6.0)
        return mean(belief.velocity.length for belief, _ in run)

    assert speed(**LEARNT) < min(0.1, speed() / 2)


def kicked(seed, speed, direction, elevation):
    simulation = watching(Vec(4, 1), 3.0, seed, **LEARNT)
    list(beliefs(simulation, 0.5, 0.5))
    flat = Vec.polar(speed * cos(elevation), direction)
    simulation.arena.physics.ball.place(Vec(4, 1), flat, 0, speed * sin(elevation), kicked=True)
    return simulation


@pytest.mark.parametrize(("seed", "direction"), [(1, 3.2), (2, 2.0), (3, -2.4)])
def test_a_lob_is_followed_above_a_camera_that_gives_no_height(seed, direction):
    simulation = kicked(seed, 7.5, direction, 0.6)
    ((belief, truth),) = beliefs(simulation, 0.9, 0.9)
    assert truth.height > 0.7
    assert belief.height == approx(truth.height, abs=0.3)
    assert belief.position.distance_to(truth.position) < max(1.0, 4 * belief.uncertainty)
    ((belief, truth),) = beliefs(simulation, 1.5, 1.5)
    assert belief.position.distance_to(truth.position) < 1.0


@pytest.mark.parametrize(("seed", "direction"), [(1, 0.2), (2, 0.8), (3, 3.0)])
def test_a_hard_flat_kick_is_no_lob(seed, direction):
    run = beliefs(kicked(seed, 10.0, direction, 0.0), 0.5, 0.9)
    assert not any(belief.height for belief, _ in run)


def test_a_mate_that_is_off_is_no_opponent_and_its_offset_is_known():
    scene = Scene(Settings(world=WorldSettings(**LEARNT)))
    scene.bodies, scene.reports = [(Vec(3.0, 0.5), ZERO)], [RobotReport(3, Pose(3.0, 0.0, 0.0))]
    estimates = scene.run(6)
    assert not any(each.opponents for each in estimates)
    assert estimates[-1].mates[0].offset.distance_to(Vec(0, 0.5)) < 0.15


def test_a_mate_that_is_right_has_no_offset():
    scene = Scene()
    scene.bodies, scene.reports = [(Vec(3.0, 0.0), ZERO)], [RobotReport(3, Pose(3.0, 0.0, 0.0))]
    assert {each.mates[0].offset for each in scene.run(3)} == {ZERO}


@pytest.mark.parametrize(("places", "count"), [([0.6], 1), ([0.0, 0.6], 2)])
def test_two_views_are_one_robot_unless_one_camera_sees_both(places, count):
    scene = Scene(Settings(world=WorldSettings(**LEARNT)))
    scene.bodies = [(Vec(3.0, 0.0), ZERO)]
    told = tuple(SeenOpponent(Vec(3.0, y), ZERO, 0.2) for y in places)
    scene.reports = [RobotReport(3, Pose(6.0, 0.0, 0.0), opponents=told)]
    scene.run(0.3)
    assert {len(each.opponents) for each in scene.run(1)} == {count}
