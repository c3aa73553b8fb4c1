from math import pi, sqrt

from pytest import approx

from teamrt.ball.interception import intercept, meeting_time
from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.config.tables.field import BallModel
from teamrt.geometry import ZERO, Vec

MSL = Settings()  # 3 m/s² and 4 m/s
ICE = Settings(ball=BallModel(deceleration=0.0))


def meeting(ball, velocity=ZERO, settings=MSL):
    return meeting_time(ZERO, velocity, ball, settings, reach=0.0)


def test_a_still_ball_within_and_beyond_the_run_up():
    assert meeting(Ball(Vec(1.5, 0))) == approx(1.0, abs=0.01)
    assert meeting(Ball(Vec(0, 8))) == approx(8 / 4 + 4 / 6, abs=0.01)


def test_speed_away_from_the_ball_and_across_it_costs_time():
    assert meeting(Ball(Vec(1.5, 0)), Vec(-1.5, 0)) == approx((1 + sqrt(5)) / 2, abs=0.01)
    # 1.5 t² is the hypotenuse of 1.2 and 0.9 t at t = 1.
    assert meeting(Ball(Vec(1.2, 0)), Vec(0, 0.9)) == approx(1.0, abs=0.01)


def test_the_brief_chance_at_a_fast_ball_is_found():
    assert meeting(Ball(Vec(-8, 1.4), Vec(8, 0)), settings=ICE) == approx(0.96 + 0.03, abs=0.03)
    assert meeting(Ball(Vec(-8, 1.8), Vec(8, 0)), settings=ICE) > 5


def test_a_ball_that_slows_is_met_sooner():
    fleeing = Ball(Vec(1, 0), Vec(3, 0))
    assert meeting(fleeing, settings=ICE) == approx(1 + 8 / 3, abs=0.02)
    assert meeting(fleeing) == approx((sqrt(1 + 0.6 * 11 / 3) - 1) / 0.3, abs=0.02)


def test_the_point_stays_inside_the_field():
    found = intercept(ZERO, ZERO, Ball(Vec(1, 5), Vec(3, 3)), MSL)
    assert not found.in_time
    assert (found.point.x, found.point.y) == approx((3, 7))


def test_the_robot_ahead_of_the_ball_beats_a_nearer_one_behind_it():
    ball = Ball(ZERO, Vec(3, 0))
    assert intercept(Vec(5, 1), ZERO, ball, MSL).time < intercept(Vec(-1, 0), ZERO, ball, MSL).time


def test_turning_and_bouncing_take_time():
    ball = Ball(Vec(0.6, 0))
    assert intercept(ZERO, ZERO, ball, MSL, heading=0).time < 0.6
    assert intercept(ZERO, ZERO, ball, MSL, heading=pi).time > 1.0
    assert intercept(ZERO, ZERO, Ball(Vec(0.6, 0), height=4.9), MSL).time > 2.0
