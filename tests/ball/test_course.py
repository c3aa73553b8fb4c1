from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from teamrt.ball import course
from teamrt.ball.interception import intercept
from teamrt.config.settings import Settings
from teamrt.config.tables.field import BallModel
from teamrt.geometry import ZERO, Vec
from teamrt.value import evolve
from tests.sim.rig import ball_at, rig, run

MODEL = BallModel()


def test_a_kick_slides_to_three_fifths_of_its_speed():
    ball = course.ball_after(course.kicked(ZERO, Vec(4.9, 0), MODEL), MODEL, 0.4)
    assert (ball.position.x, ball.velocity.x, ball.slip.x) == approx((0.4 * 3.92, 2.94, 0))


@pytest.mark.parametrize("seconds", [0.2, 1.0])
@pytest.mark.parametrize(("spin", "climb"), [(ZERO, 0), (Vec(1, 1.5), 0), (ZERO, 4.0)])
def test_the_course_agrees_with_the_simulator(spin, climb, seconds):
    field = rig(ball_at(0, 0, 6, 1, climb=climb), pose=None)
    field.ball.spin_x, field.ball.spin_y = spin.x, spin.y
    run(field, seconds)
    ball = evolve(course.kicked(ZERO, Vec(6, 1), MODEL, spin), vertical_speed=climb)
    expected = field.truth().ball.position
    assert course.ball_after(ball, MODEL, seconds).position.distance_to(expected) < 0.02


@given(st.floats(0.1, 12), st.floats(0.3, 5), st.floats(0.3, 1))
def test_the_functions_of_a_kick_agree_with_each_other(distance, arrival, share):
    model = BallModel(roll_share=share)
    speed = course.kick_speed(distance, arrival, model)
    ball, time = course.kicked(ZERO, Vec(speed, 0), model), course.kick_time(distance, speed, model)
    there = course.ball_after(ball, model, time)
    assert (there.position.x, there.velocity.x) == approx((distance, arrival))
    assert course.speed_after(distance, speed, model) == approx(arrival)
    assert course.time_to_cover(ball, model, distance) == approx(time)
    rest = course.ball_after(ball, model, 1000).position.x
    assert course.kick_range(speed, model) == approx(rest)
    assert course.kick_time(rest + 0.01, speed, model) == inf


def test_a_curving_ball_passes_a_point_on_its_later_line():
    ball = course.kicked(ZERO, Vec(5, 0), MODEL, Vec(0, 2))
    time, place = course.abreast(ball, MODEL, Vec(5, 0))
    assert place.distance_to(course.ball_after(ball, MODEL, time).position) < 0.02
    assert (place - Vec(5, 0)).dot(ball.rolling_velocity) == approx(0, abs=1e-9)


def test_a_kicked_ball_is_caught_up_with_sooner_than_a_rolling_one():
    ball = course.kicked(Vec(-8, 0), Vec(3, 0), MODEL)
    sliding, rolling = (
        intercept(Vec(-8, 2), ZERO, each, Settings()) for each in (ball, evolve(ball, slip=ZERO))
    )
    assert sliding.time < rolling.time - 0.5
    assert sliding.point == course.ball_after(ball, MODEL, sliding.time).position
