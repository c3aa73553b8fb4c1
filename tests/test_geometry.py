from math import pi

from attrs import astuple
from pytest import approx

from teamrt.geometry import ORIGIN, Pose, Twist, Vec, wrap


def test_a_heading_just_under_a_full_turn_is_just_under_zero():
    assert wrap(2 * pi - 0.01) == approx(-0.01)


def test_driving_while_turning_traces_a_circle():
    quarter = ORIGIN.driven(Twist(2.0, 0.0, 1.0), pi / 2)
    assert astuple(quarter) == approx((2.0, 2.0, pi / 2))


def test_frames_convert_both_ways():
    pose = Pose(1.0, 2.0, pi / 2)
    assert astuple(pose.to_field(Vec(1.0, 0.0))) == approx((1.0, 3.0))
    assert astuple(pose.to_local(Vec(0.0, 2.0))) == approx((0.0, 1.0))
    other = Pose(-3.0, 0.5, -2.0)
    assert astuple(pose.moved(pose.step_to(other))) == approx(astuple(other))


def test_distance_to_a_segment_stops_at_its_ends():
    start, end = Vec(0.0, 0.0), Vec(4.0, 0.0)
    assert Vec(2.0, 1.5).distance_to_segment(start, end) == approx(1.5)
    assert Vec(7.0, 4.0).distance_to_segment(start, end) == approx(5.0)
