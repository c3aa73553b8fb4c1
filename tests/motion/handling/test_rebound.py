from math import sqrt

from pytest import approx

from teamrt.motion.handling.rebound import first_rebound
from tests.worlds import world


def rebound(speed, opponent):
    seen = world((-3, 3, 0), ball=(0, 0), ball_velocity=(speed, 0), opponents=[opponent])
    return seen.settings.ball, first_rebound(seen, seen.ball)


def test_a_square_hit_sends_the_ball_straight_back_with_the_restitution():
    model, (point, leaving, time) = rebound(2.0, (2.36, 0))
    arriving = sqrt(2.0**2 - 2 * model.deceleration * 2.0)
    assert (point.x, point.y) == approx((2.0, 0))
    # It rolls off with 60 % of the rebound, less 40 % of the 40 % of its spin that is left.
    assert (leaving.x, leaving.y) == approx(((0.16 - 0.6 * model.normal_restitution) * arriving, 0))
    assert time == approx(2 * 2.0 / (2.0 + arriving))


def test_no_rebound_off_a_robot_beside_behind_or_beyond_the_roll():
    for speed, opponent in ((2.0, (2, 0.4)), (2.0, (-1, 0)), (0.5, (9, 0))):
        assert rebound(speed, opponent)[1] is None
