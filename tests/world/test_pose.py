from math import exp, nan, sqrt
from random import Random

import pytest

from teamrt.geometry import ZERO, Pose, Twist, Vec, wrap
from tests.world.scene import DELAY, PERIOD, Scene, faults


def error(scene, estimate):
    return estimate.me.position.distance_to(scene.pose.driven(scene.wheels, DELAY).position)


def test_late_fixes_give_a_present_pose_better_than_any_one_of_them():
    scene = Scene()
    scene.wheels = Twist(3.0, 0.5, 2.0)
    scene.run(0.5)
    errors = [error(scene, scene.step()) for _ in range(200)]
    assert sqrt(sum(e * e for e in errors) / len(errors)) < 0.012  # one fix: 0.028


def test_a_fix_that_is_merely_repeated_does_not_hold_the_robot_back():
    scene, fixes = Scene(), []
    scene.wheels = Twist(2.0, 0.0, 0.0)
    scene.fix = lambda pose: fixes.append(pose) or fixes[(len(fixes) - 1) // 4 * 4]
    scene.run(0.5)
    assert max(error(scene, scene.step()) for _ in range(100)) < 0.05


def test_noise_never_moves_a_standing_robot():
    assert max(each.me.velocity.speed for each in Scene().run(20)) == 0


def test_spinning_wheels_do_not_count_as_motion():
    scene = Scene()
    scene.run(0.5)
    scene.wheels, scene.slip = Twist(1.5, 0.0, 0.0), Vec(-1.5, 0.0)
    scene.run(0.5)
    for estimate in scene.run(1.0):
        assert estimate.me.velocity.speed < 0.2
        assert estimate.me.position.length < 0.05
    scene.slip = ZERO
    assert scene.after(0.5).me.velocity.vx == pytest.approx(1.5, abs=0.15)


@pytest.mark.parametrize(
    "wrong", [Pose.mirrored, lambda _: Pose(5, 5, 0), lambda _: Pose(nan, 0, 0), lambda _: None]
)
def test_a_few_wrong_fixes_change_nothing(wrong):
    scene = Scene()
    scene.pose = Pose(3.0, 1.0, 0.5)
    scene.run(0.5)
    right, scene.fix = scene.fix, wrong
    estimates = scene.run(0.1)
    scene.fix = right
    for estimate in estimates + scene.run(0.2):
        assert error(scene, estimate) < 0.03
        assert estimate.me.localised


def test_a_wrong_first_fix_is_soon_outvoted():
    scene = Scene()
    right, scene.fix = scene.fix, lambda _: Pose(5, 5, 0)
    scene.step()
    scene.fix = right
    assert error(scene, scene.after(0.06)) < 0.08


def test_a_carried_robot_doubts_then_recovers_and_shares_nothing_meanwhile():
    scene = Scene()
    scene.ball = Vec(2.0, 0.0)
    scene.run(0.5)
    scene.pose = Pose(4.0, -3.0, 2.0)
    doubtful = scene.after(0.1)
    assert doubtful.me.uncertainty > 1
    assert doubtful.own_ball is None
    estimate = scene.after(0.4)
    assert error(scene, estimate) < 0.04
    assert estimate.me.uncertainty < 0.05
    assert estimate.ball.position.distance_to(scene.ball) < 0.1


def test_tracks_follow_when_the_ends_change():
    scene = Scene()
    scene.pose, scene.ball, scene.bodies = Pose(3, 1, 0.5), Vec(4, 2), [(Vec(5, -1), ZERO)]
    (before,) = scene.after(0.5).opponents
    scene.fix = Pose.mirrored
    estimate = next(each for each in scene.run(0.6) if each.me.pose.x < 0)
    assert abs(wrap(estimate.me.pose.heading - scene.pose.mirrored().heading)) < 0.03
    assert estimate.ball.position.distance_to(Vec(-4, -2)) < 0.1
    (after,) = estimate.opponents
    assert after.track == before.track
    assert after.position.distance_to(Vec(-5, 1)) < 0.15


def test_an_unconfirmed_pose_becomes_doubtful_then_a_fault_and_recovers():
    scene = Scene()
    scene.wheels = Twist(1.0, 0.0, 0.0)
    sure = scene.after(0.5)
    right, scene.fix = scene.fix, lambda _: None
    doubtful = scene.after(1.4)
    assert (doubtful.me.localised, faults(doubtful)) == (False, ())
    assert doubtful.me.uncertainty > 3 * sure.me.uncertainty
    assert error(scene, doubtful) < 0.05
    assert faults(scene.after(3.0)) == ("vision has lost the robot's pose",)
    scene.fix = right
    found = scene.step()
    assert (found.me.localised, faults(found)) == (True, ())


def wandering(seed, deviation=0.05, lasting=2.0):
    """Adds an error that forgets itself in `lasting` seconds to each fix."""
    chance, kept, error = Random(seed), exp(-PERIOD / lasting), ZERO

    def fix(pose):
        nonlocal error
        fresh = Vec(chance.gauss(), chance.gauss()) * deviation
        error = error * kept + fresh * sqrt(1 - kept**2)
        return Pose(pose.x + error.x, pose.y + error.y, pose.heading)

    return fix


@pytest.mark.parametrize("seed", range(3))
def test_wandering_fixes_are_not_taken_for_slip_but_real_slip_still_is(seed):
    scene = Scene(seed=seed)
    scene.fix = wandering(seed)
    scene.run(5.0)
    speeds = [each.me.velocity.speed for each in scene.run(20.0)]
    assert sum(speed > 0.3 for speed in speeds) < 0.01 * len(speeds)
    scene.wheels, scene.slip = Twist(1.5, 0.0, 0.0), Vec(-1.5, 0.0)
    assert scene.after(0.8).me.velocity.speed < 0.5
