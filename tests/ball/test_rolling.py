from math import inf

from pytest import approx

from teamrt.ball.rolling import launch_speed, roll, time_to_roll
from teamrt.geometry import ZERO, Vec


def test_a_ball_slows_evenly_and_stays_stopped():
    assert roll(ZERO, Vec(2.0, 0.0), 0.5, 2.0) == (Vec(3.0, 0.0), Vec(1.0, 0.0))
    assert roll(ZERO, Vec(2.0, 0.0), 0.5, 60.0) == (Vec(4.0, 0.0), ZERO)


def test_time_and_launch_speed_invert_the_roll():
    assert time_to_roll(3.0, 2.0, 0.5) == approx(2.0)
    assert time_to_roll(4.1, 2.0, 0.5) == inf
    assert launch_speed(3.0, 1.0, 0.5) == approx(2.0)
