from math import cos, exp, pi, sin
from statistics import mean, stdev

import pytest
from pytest import approx

from teamrt.config.tables.field import Field
from teamrt.config.tables.platform import PLATFORMS
from teamrt.geometry import Pose, Twist, Vec
from teamrt.motion.commands import Kick
from teamrt.record.truth import ball_exit
from tests.sim.rig import ball_at, frames_of, rig, run

EXACT_KICKS = {"kick_speed_error": 0.0, "kick_direction_error": 0.0}


def test_a_ball_rolls_as_far_as_its_deceleration_allows():
    field = rig(ball_at(0, 0, 2.0), pose=None, ball_deceleration=0.5)
    run(field, 5)
    assert (field.ball.x, field.ball.vx) == approx((2.0**2 / (2 * 0.5), 0), abs=0.01)


@pytest.mark.parametrize("share", [0.6, 0.75, 1.0])
def test_a_kicked_ball_slides_down_to_its_share_and_then_rolls(share):
    field = rig(ball_at(0, 0), pose=None, ball_roll_share=share)
    field.ball.place(Vec(-5, 0), Vec(6, 0), kicked=True)
    sliding = 6 * (1 - share) / 4.9
    run(field, 1.0)
    assert field.ball.vx == approx(6 * share - 0.3 * (1 - sliding), abs=0.002)


def test_a_kick_from_a_turn_curves_as_in_a_rigid_body_simulation():
    # MuJoCo, with a hollow sphere: it left at 0.17 rad and curved to 0.28 rad.
    field = rig(ball_at(0.3, 0), **EXACT_KICKS)
    field.robots[0].grip(True)
    run(field, 1.0, Twist(0, 0, 2.0))
    field.robots[0].kick(Kick(3.5))
    run(field, 0.035, Twist(0, 0, 2.0))
    heading, left = field.robots[0].chassis.heading - 0.01, field.truth().ball.velocity.angle
    run(field, 0.5)
    rolling = field.truth().ball.velocity.angle
    assert (left - heading, rolling - heading) == approx((0.17, 0.28), abs=0.015)


def test_a_rolling_ball_comes_off_a_robot_slowly_since_its_spin_is_against_it():
    # 40 % of the spin is left, and counts for 40 % of the rolling.
    field = rig(ball_at(0, 0, 3.0), pose=None, obstacles=[(1, 0)], ball_deceleration=0.0)
    run(field, 1.0)
    assert field.ball.vx == approx(3 * (-0.6 * 0.71 + 0.4 * 0.4), abs=0.01)


def test_a_lob_loses_its_slip_in_the_first_bounce():
    field = rig(ball_at(0, 0), pose=None)
    field.ball.place(Vec(0, 0), Vec(5, 0), 0.0, 3.0, kicked=True)
    run(field, 0.6)
    assert field.ball.vx == 5
    run(field, 0.1)
    assert field.ball.vx == approx(3)


def test_a_dropped_ball_rebounds_to_the_square_of_its_restitution():
    field = rig(ball_at(0, 0, height=1.0), pose=None)
    run(field, 0.4515 + 0.6 * 0.4515)
    assert field.ball.height == approx(0.36, abs=0.005)


@pytest.mark.parametrize("preset", PLATFORMS)
def test_every_platform_follows_its_wheels(preset):
    field = rig(preset=preset)
    twist = Twist(0.5, 0.0 if preset == "scout" else -0.3, 0.8)
    run(field, 1.5, twist)
    truth = field.truth().robot(2)
    local = truth.velocity.rotated(-truth.pose.heading)
    assert (local.vx, local.vy, local.omega) == approx((twist.vx, twist.vy, 0.8), abs=0.01)


def test_wheels_obey_after_the_delay_and_with_their_lag():
    field = rig(extra_delay=0.02)
    run(field, 0.05, Twist(0.05, 0, 0))
    assert field.truth().robot(2).velocity.speed == 0
    run(field, 0.02, Twist(0.05, 0, 0))
    assert field.truth().robot(2).velocity.vx == approx(0.05 * (1 - exp(-1)))


def test_wheels_slip_beyond_the_traction_limit():
    field = rig()
    run(field, 0.53, Twist(4.0, 0, 0))
    assert field.truth().robot(2).velocity.vx == approx(4.5 * 0.5, abs=0.02)


def test_wheels_spin_against_the_barrier_until_the_watchdog_stops_them():
    field = rig(pose=Pose(0, 7.5, pi / 2), ideal=True)
    contacts = run(field, 2, Twist(1.0, 0, 0))
    assert contacts[0].kind == "barrier"
    assert field.truth().robot(2).pose.y == approx(7.75, abs=0.01)
    assert max(field.robots[0].wheels().speeds) == approx(sin(pi / 3) / 0.05)
    run(field, 0.6, None)
    assert field.robots[0].wheels().speeds == (0, 0, 0)


def test_a_push_face_returns_the_hidden_restitutions():
    normal = Vec.polar(1, 2 * pi / 3)
    velocity = normal * -2.0 + normal.left() * 1.0
    start = normal * 0.3 - velocity * 0.2
    ball = ball_at(start.x, start.y, velocity.x, velocity.y)
    field = rig(ball, ball_deceleration=0.0, normal_restitution=0.6, tangential_restitution=0.85)
    while not field.contacts:
        field.step()
    after = field.truth().ball.velocity
    assert after.dot(normal) == approx(1.2, abs=0.06)  # the robot recoils a little
    assert after.dot(normal.left()) == approx(0.85, abs=0.02)


@pytest.mark.parametrize(
    ("preset", "grip", "speed", "kept"),
    [
        ("msl", True, 3.0, True),
        ("msl", True, 7.0, False),
        ("msl", False, 3.0, False),
        ("isocrob", True, 0.6, True),
        ("isocrob", True, 3.0, False),
    ],
)
def test_what_a_mouth_catches(preset, grip, speed, kept):
    field = rig(ball_at(0.6, 0.01, -speed), preset=preset)
    field.robots[0].grip(grip)
    run(field, 1.5)
    assert field.robots[0].kicker().has_ball == kept


@pytest.mark.parametrize(
    ("preset", "twist", "kept"),
    [
        ("msl", lambda t: Twist(-2.0 * t, 0, 0), True),
        ("msl", lambda t: Twist(0, 0, min(10 * t, 4.0)), True),
        ("msl", lambda t: Twist(0, 0, min(15 * t, 9.0)), False),
        ("isocrob", lambda t: Twist(1.0 * t, 0.4 * t, 0), True),
        ("isocrob", lambda t: Twist(-0.5 * t, 0, 0), False),
    ],
)
def test_a_handler_holds_with_bounded_force_and_flippers_only_push(preset, twist, kept):
    field = rig(ball_at(0.3, 0), preset=preset)
    field.robots[0].grip(True)
    run(field, 1.5, twist)
    assert field.truth().robot(2).has_ball == kept


def test_a_kick_comes_late_follows_the_hidden_curve_and_needs_a_recharge():
    field = rig(ball_at(0.3, 0), kick_gain=0.9, kick_exponent=2.0, **EXACT_KICKS)
    robot = field.robots[0]
    robot.grip(True)
    robot.kick(Kick(5.0))
    run(field, 0.03)
    assert field.ball.vx == 0
    run(field, 0.1)
    assert field.ball.vx == approx(10 * 0.9 * 0.25 - 4.9 * 0.1, abs=0.01)
    field.ball.place(Vec(0.3, 0))
    robot.kick(Kick(5.0))
    assert not robot.kicker().ready
    assert "kick" not in [contact.kind for contact in run(field, 1.0)]
    assert robot.kicker().ready


def test_a_kick_misses_a_ball_outside_the_mouth():
    field = rig(ball_at(0.5, 0))
    field.robots[0].kick(Kick(5.0))
    run(field, 0.2)
    assert field.ball.vx == 0


def test_a_lob_flies_over_a_robot():
    field = rig(ball_at(0.3, 0), obstacles=[(3.3, 0)], **EXACT_KICKS)
    field.robots[0].kick(Kick(8.0, lob=True))
    run(field, 0.03 + 0.8)
    assert field.ball.x == approx(0.3 + 0.8 * 8 * cos(0.6), abs=0.01)
    assert field.ball.height == approx(0.8 * 8 * sin(0.6) - 9.81 / 2 * 0.8**2, abs=0.01)


@pytest.mark.parametrize(
    ("y", "height", "outcome"),
    [(1.0, 0, "us"), (1.26, 0, "back"), (0, 1.0, "back"), (0, 1.6, None), (2.0, 0, None)],
)
def test_goal_post_crossbar_over_and_wide(y, height, outcome):
    field = rig(ball_at(10.3, y, 10.0, height=height), pose=None)
    run(field, 0.09)
    left = ball_exit(0.0, field.truth().ball, Field(), 0.11)
    assert (left.scorer if left else "back") == outcome


def test_ideal_frames_are_exact_late_and_in_the_own_teams_frame():
    field = rig(ball_at(-10, 1), pose=Pose(5, 1, pi), team="them", ideal=True)
    frames = frames_of(field, 0.1)
    assert [frame.captured for frame in frames] == approx([0, 0.02, 0.04, 0.06])
    pose, ball = frames[0].pose, frames[0].balls[0].position
    assert (pose.x, pose.y, pose.heading, ball.x, ball.y) == approx((-5, -1, 0, 15, 0))


@pytest.mark.parametrize(("x", "obstacles"), [(9.5, []), (4.0, [(2.0, 0.1)])])
def test_a_far_or_hidden_ball_is_not_seen(x, obstacles):
    frames = frames_of(rig(ball_at(x, 0), obstacles=obstacles, false_balls=0.0), 1)
    assert frames
    assert not any(frame.balls for frame in frames)


@pytest.mark.parametrize(("distance", "deviation"), [(1.0, 0.015), (6.0, 0.19)])
def test_noise_grows_with_distance(distance, deviation):
    frames = frames_of(rig(ball_at(distance, 0), false_balls=0.0), 10)
    seen = [ball.position.x for frame in frames for ball in frame.balls]
    assert mean(seen) == approx(distance, abs=deviation / 5)
    assert stdev(seen) == approx(deviation, rel=0.15)


def test_frames_are_dropped_and_false_balls_appear():
    frames = frames_of(rig(dropped_frames=0.2, false_balls=2.0), 10)
    assert len(frames) == approx(400, abs=30)
    assert 15 < sum(len(frame.balls) for frame in frames) < 70
