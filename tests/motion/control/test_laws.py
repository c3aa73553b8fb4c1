from math import asin, exp, inf
from random import Random

import numpy as np
import pytest
from pytest import approx

from teamrt.geometry import ZERO, Pose, Twist, Vec
from teamrt.motion.control.cubic import Cubic, limit_velocity
from teamrt.motion.control.feedback import (
    orient,
    orient_with_lead,
    stabilise,
    track,
    track_discretely,
)
from teamrt.motion.drive.limits import arc_corrected
from teamrt.motion.planning.tangent import MovingDisc, avoid_by_tangent, avoid_while_accelerating
from teamrt.motion.trajectory import Limits


def jittering(count):
    chance = Random(1)
    return [chance.uniform(0.015, 0.075) for _ in range(count)]


def test_stabilisation_is_exactly_exponential_while_turning_under_jitter():
    pose, periods = Pose(-2.0, 1.5, 3.0), jittering(40)
    for period in periods:
        velocity = stabilise(-pose.position, 1.4, period).rotated(-pose.heading)
        omega = orient(-pose.heading, 0.89, period, nominal=0.045)
        pose = pose.driven(arc_corrected(Twist(velocity.x, velocity.y, omega), period), period)
    left = exp(-1.4 * sum(periods))
    assert (pose.x, pose.y) == approx((-2 * left, 1.5 * left))
    assert pose.heading == approx(3 * 0.89 ** (sum(periods) / 0.045))


@pytest.mark.parametrize("discrete", [False, True])
def test_tracking_catches_an_accelerating_point_under_jitter(discrete):
    error, rate, pull = Vec(1.0, -4.0), Vec(1.0, 1.0), Vec(-0.2, 0.3)
    for period in jittering(200):
        if discrete:
            push = track_discretely(error, rate, (2.0, 2.0), period, pull)
        else:
            push = track(error, rate, (2.0, 2.0), pull)
        rate += (pull - push) * period
        error += rate * period
    assert error.length < 1e-4


def test_discrete_tracking_has_exactly_its_poles():
    pole, error = exp(-3 * 0.1), Vec(1.0, 0.0)
    rate = error * ((1 - 1 / pole) / 0.1)  # on that pole's own motion
    rate -= track_discretely(error, rate, (3.0, 7.0), 0.1) * 0.1
    assert (error + rate * 0.1).x == approx(pole)


def test_lead_compensation_has_the_poles_that_the_thesis_states():
    now = orient_with_lead(1.0, 1.0, 1.0)
    before = orient_with_lead(0.0, -1.0, 1.0)
    poles = np.roots([1, now / 2 - 2, 1 + (now + before) / 2, before / 2])
    assert sorted(abs(poles)) == approx([0.53, 0.53, 0.70], abs=0.03)


def test_lead_compensation_settles_under_jitter():
    error, rate = 1.0, 0.0
    for period in jittering(100):
        push = orient_with_lead(error, rate, 0.045)
        error, rate = error + (rate - push * period / 2) * period, rate - push * period
    assert abs(error) < 1e-6


def test_a_cubic_joins_its_ends():
    cubic = Cubic.joining(Vec(2.0, 1.0), Vec(1.0, 0.0), Vec(-1.0, 0.5), 5.0)
    assert cubic.displacement(5.0).distance_to(Vec(2.0, 1.0)) < 1e-9
    assert cubic.velocity(5.0).distance_to(Vec(-1.0, 0.5)) < 1e-9


@pytest.mark.parametrize(
    ("speed", "acceleration", "feasible"),
    [(3.76, 7.51, True), (3.74, inf, False), (9, 7.49, False)],
)
def test_feasibility_holds_for_both_axes_together(speed, acceleration, feasible):
    cubic = Cubic.joining(Vec(3.0, 4.0), ZERO, ZERO, 2.0)  # peaks: 1.5 d/T and 6 d/T²
    assert cubic.is_feasible(Limits(speed, acceleration)) == feasible


def test_velocity_limiting_is_distance_over_time_within_the_limit():
    assert limit_velocity(Vec(3.0, 0.0), 2.0, 4.0) == Vec(1.5, 0.0)
    assert limit_velocity(Vec(3.0, 0.0), 0.0, 4.0).x == approx(4.0)


AHEAD, GOAL = Vec(2.0, 0.0), Vec(6.0, 0.0)


def test_the_tangent_grazes_the_nearer_edge_at_the_same_speed():
    turned = avoid_by_tangent(AHEAD, GOAL, [MovingDisc(Vec(2.0, 0.1), 0.7)])
    assert turned.length == approx(2.0)
    assert turned.angle == approx(Vec(2.0, 0.1).angle - asin(0.7 / Vec(2.0, 0.1).length))


def test_the_tangent_passes_a_whole_cluster():
    wall = [MovingDisc(Vec(2.0, y), 0.7) for y in (0.1, -0.7, -1.5, 0.9)]
    end = avoid_by_tangent(AHEAD, GOAL, wall) * 5
    assert end.y > 0
    assert min(each.offset.distance_to_segment(ZERO, end) for each in wall) == approx(0.7)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_relative_velocity_grazes_a_moving_obstacle_in_every_quadrant(sign):
    crossing = MovingDisc(Vec(2.0, -1.0) * sign, 0.7, Vec(0.0, 1.0) * sign)
    push = avoid_while_accelerating(ZERO, AHEAD * sign, GOAL * sign, [crossing], 0.04)
    relative = AHEAD * sign + push * 0.04 - crossing.velocity
    assert crossing.offset.distance_to_segment(ZERO, relative * 10) == approx(0.7)
