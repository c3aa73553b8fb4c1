from math import inf, pi

from pytest import approx

from teamrt.ball.flight import landing, lob_height, lob_range, lob_speed, time_to_settle
from teamrt.geometry import Vec


def test_a_lob_at_45_degrees_peaks_at_a_quarter_of_its_range():
    assert lob_range(9.81, pi / 4) == approx(9.81)
    assert lob_height(9.81, pi / 4, 9.81 / 2) == approx(9.81 / 4)
    assert lob_height(9.81, pi / 4, 12) == 0


def test_the_speed_for_a_height_at_a_distance():
    assert lob_speed(9.81 / 2, 9.81 / 4, pi / 4) == approx(9.81)
    assert lob_speed(1.0, 2.0, pi / 4) == inf


def test_a_ball_falls_4_9_metres_in_a_second():
    assert landing(Vec(1, 1), Vec(2, 0), 4.905, 0).x == approx(3)


def test_bounces_count_until_they_are_low():
    # With half the speed kept, the bounces are 1.23, 0.31 and 0.08 m high, and last 1, 0.5, 0.25 s.
    assert time_to_settle(4.905, 0, 0.5, low=0.1) == approx(2.5)
    assert time_to_settle(4.905, 0, 0.0, low=0.1) == approx(1)
    assert time_to_settle(0.05, 0, 0.5, low=0.1) == 0
