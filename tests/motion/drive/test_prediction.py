from math import cos, pi, sin

import pytest
from attrs import evolve, fields_dict
from pytest import approx

from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.config.tables.platform import PLATFORMS
from teamrt.geometry import ORIGIN, Pose, Twist, Vec
from teamrt.motion.drive.prediction import Predictor, predict_ball
from teamrt.world.entities import Estimate, Mate, Me, Opponent
from teamrt.world.percepts import DriveReport
from tests.worlds import mate

CAMBADA = Settings(platform=PLATFORMS["cambada"])
LEAD = 0.165 / 2 + 0.02  # two and a half cycles, and a little more
NO_FRICTION = Settings(ball=evolve(Settings().ball, deceleration=0.0))


def predicted(report_at, present):
    predictor = Predictor(CAMBADA)
    return [predictor.predict(n * 0.04, present, report_at(n * 0.04)) for n in range(11)][-1]


def test_the_commands_still_on_their_way_are_added_with_the_fractional_cycle():
    def accelerating(t):
        return DriveReport(
            t, commanded=Twist(3 * t, 0, 0), command_odometer=Pose(1.5 * t * t, 0, 0)
        )

    pose = predicted(accelerating, Estimate(Me(2, Pose(1.0, 1.0, pi / 2)))).me.pose
    assert (pose.x, pose.y) == approx((1.0, 1 + 1.5 * (0.4**2 - (0.4 - LEAD) ** 2)))


def test_they_are_added_as_arcs_and_a_held_ball_stays_in_the_mouth():
    twist = Twist(2.0, 0.0, 4.0)
    ahead = predicted(
        lambda t: DriveReport(t, commanded=twist, command_odometer=ORIGIN.driven(twist, t)),
        Estimate(Me(2, ORIGIN, has_ball=True), Ball(Vec(0.3, 0.0))),
    )
    pose = ahead.me.pose
    assert (pose.x, pose.y) == approx((0.5 * sin(4 * LEAD), 0.5 * (1 - cos(4 * LEAD))))
    assert pose.to_local(ahead.ball.position).distance_to(Vec(0.3, 0.0)) < 1e-9


def test_mates_and_opponents_move_on_and_keep_all_else():
    friend = evolve(mate(3, 1.0, 1.0), velocity=Twist(2.0, 0.0, 0.0), offset=Vec(0.1, 0.2))
    foe = Opponent(Vec(0.0, 3.0), Vec(0.0, -1.0), track=7, has_ball=True)
    ahead = predicted(DriveReport, Estimate(Me(2, ORIGIN), None, (friend,), (foe,)))
    assert ahead.mates[0].pose.x == approx(1 + 2 * LEAD)
    assert ahead.opponents[0].position.y == approx(3 - LEAD)
    assert evolve(ahead.mates[0], pose=friend.pose) == friend
    assert evolve(ahead.opponents[0], position=foe.position) == foe
    # The predictor builds these field by field, for speed: a new field must be added there.
    assert (len(fields_dict(Mate)), len(fields_dict(Opponent))) == (5, 4)


@pytest.mark.parametrize(
    ("angle", "touch", "rebound"), [(pi, 0.36, 0.71), (2 * pi / 3, 0.30, 0.71), (0.0, 0.30, 0.0)]
)
def test_the_ball_bounces_off_the_back_and_a_face_and_stays_in_the_mouth(angle, touch, rebound):
    ball = Ball(Vec.polar(touch + 0.1, angle), Vec.polar(-2.0, angle))
    after = predict_ball(ball, ORIGIN, ORIGIN, 0.1, NO_FRICTION)
    assert after.velocity.distance_to(Vec.polar(2 * rebound, angle)) < 1e-9
    assert after.position.distance_to(Vec.polar(touch + 0.1 * rebound, angle)) < 1e-9


def test_a_moving_robot_knocks_a_still_ball_away():
    after = predict_ball(Ball(Vec(-0.4, 0.0)), ORIGIN, Pose(-0.1, 0.0, 0.0), 0.1, NO_FRICTION)
    assert after.velocity.x == approx(-1.71)


@pytest.mark.parametrize(
    "ball", [Ball(Vec(-0.1, 0.4), Vec(2.0, 0.0)), Ball(Vec(-0.35, 0.0), Vec(-2.0, 0.0))]
)
def test_a_ball_that_passes_or_leaves_does_not_bounce(ball):
    assert predict_ball(ball, ORIGIN, ORIGIN, 0.1, NO_FRICTION).velocity == ball.velocity
