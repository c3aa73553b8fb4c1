from math import pi

import pytest

from teamrt.geometry import Vec, wrap
from teamrt.motion.handling.proportional_navigation import (
    boosted,
    proportional_navigation,
    tracking,
)
from teamrt.motion.moves import FetchBall
from teamrt.sim.drill import Obstacle
from tests.ball_rig import contacts, holds, play, rests, until


def caught_cleanly(snapshots):
    """The run until the robot stands with the ball, which it did not bump on the way."""
    run = until(snapshots, rests)
    caught = next(snapshot.time for snapshot in run if holds(snapshot))
    assert [each for each in contacts(run, "ball") if each.time < caught - 0.25] == []
    assert contacts(run, "robot", "obstacle", "barrier", "goal") == []
    return run


@pytest.mark.parametrize("platform", ["msl", "omni4", "cambada", "isocrob"])
@pytest.mark.parametrize(
    ("ball", "velocity"),
    [((-1.5, 0), (0, 0)), ((1.5, 0), (1.5, 0)), ((2, -2), (0, 1.5))],
    ids=["still and behind", "fleeing", "crossing"],
)
def test_a_ball_is_caught_and_brought_to_rest(platform, ball, velocity):
    caught_cleanly(play((0, 0, 0), ball, velocity, platform=platform))


@pytest.mark.parametrize("speed", [3.0, 5.5])
def test_a_pass_is_taken_at_the_first_touch(speed):
    run = caught_cleanly(play((0, 0, 2.8), (-6, 0.4), (speed, 0)))
    assert contacts(run, "grip")[0].speed < 4.0


def test_a_ball_that_would_leave_the_field_is_kept_in():
    run = caught_cleanly(play((1.5, 6, pi), (0, 3), (0, 2.5)))
    assert max(snapshot.truth.ball.position.y for snapshot in run) < 7.11


@pytest.mark.parametrize("platform", ["msl", "isocrob"])
def test_a_still_ball_on_the_line_is_not_pushed_out(platform):
    run = caught_cleanly(play((0, 4, pi / 2), (0, 6.95), platform=platform))
    assert max(snapshot.truth.ball.position.y for snapshot in run) < 7.11


def test_a_ball_that_cannot_be_saved_is_not_chased_off_the_field():
    run = list(play((0, 3, pi / 2), (0, 5), (0, 5), duration=1.2))
    assert run[-1].truth.robot(2).pose.y < 7


@pytest.mark.parametrize(("pose", "ball"), [((0, 6, 0), (2, 7.88)), ((9, 6, 0), (11.88, 7.88))])
def test_a_ball_against_the_barrier(pose, ball):
    caught_cleanly(play(pose, ball))


def test_a_bouncing_ball_is_left_to_come_down():
    caught_cleanly(play((3, 0.5, pi), (0, 0), (2, 0), height=1.0, climb=1.0))


def test_a_robot_in_the_way_is_rounded():
    caught_cleanly(play((0, 0, 0), (4, 1), (0, -0.8), obstacles=(Obstacle(Vec(2, -0.1)),)))


def test_a_ball_in_an_opponents_mouth_is_met_gently_from_its_own_side():
    run = until(play((1.2, 2.5, pi), (0, 0), others=[(0.3, 0, pi)]), holds)
    assert contacts(run, "robot") == []
    assert run[-1].truth.robot(2).velocity.speed < 0.5
    assert run[-1].truth.robot(2).pose.x < -0.1


@pytest.mark.parametrize("platform", ["msl", "isocrob", "scout"])
def test_a_careful_approach_ends_on_the_line_and_leaves_the_ball(platform):
    fetch = FetchBall(facing=Vec(6, 0), careful=True)
    run = caught_cleanly(play((1.5, 0.3, 0), (0, 0), fetch=fetch, platform=platform, duration=15))
    assert run[-1].truth.ball.position.length < 0.1
    assert abs(wrap(run[-1].truth.robot(2).pose.heading)) < (0.35 if platform == "scout" else 0.1)


@pytest.mark.parametrize("method", ["navigation", "tracking"])
def test_messias_methods_catch_his_rolling_ball(method):
    scene = {"platform": "isocrob", "deceleration": 0.035, "duration": 12.0}
    settings = {"handling": {"interception": method}}
    until(play((-2, -2, 0), (-1.35, -3.35), (0.7, 0.7), settings=settings, **scene), rests)


def test_proportional_navigation_turns_the_closing_velocity_towards_the_drift():
    # The line of sight turns by 1 / 4 rad/s, and the law asks 3 * 1/4 times the relative speed.
    acceleration = proportional_navigation(Vec(4, 0), Vec(-2, 1), 3)
    assert (acceleration.x, acceleration.y) == pytest.approx((0.75, 1.5))
    assert proportional_navigation(Vec(4, 0), Vec(-2, 0), 3).length == 0


def test_the_boost_and_tracking_keep_to_the_limit():
    assert boosted(Vec(1, 3), Vec(1, 0), 5) == Vec(4, 3)
    assert 1.0 < tracking(Vec(3, 0), Vec(0, 0), 2.2).x <= 2.2
    assert tracking(Vec(1, 0), Vec(-1.4, 0), 2.2).x <= 2.2


@pytest.mark.parametrize("velocity", [(0.28, 0), (0, 0.28)], ids=["fleeing", "crossing"])
def test_flippers_stop_a_slow_ball_on_a_slick_carpet_instead_of_waiting_for_it(velocity):
    run = until(play((0, 0, 0), (1, 0), velocity, platform="isocrob", deceleration=0.035), rests)
    left_alone = (0.28 - 0.05) / 0.035
    assert run[-1].time < left_alone - 1
