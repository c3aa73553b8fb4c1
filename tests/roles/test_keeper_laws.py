from math import inf, pi

import pytest

from roles.keeping.laws import arc_turn_rate, blocking_speed, line_turn_rate
from roles.keeping.stance import AimReader
from teamrt.geometry import ZERO, Pose, Twist, Vec, wrap
from tests.worlds import world

STARTS = [Pose(0.3, 0.1, 0.0), Pose(2.0, -1.0, 2.5), Pose(1.0, 0.0, 1.0)]


def driven(pose, speed, turn_rate):
    for _ in range(3000):
        pose = pose.driven(Twist(speed, 0.0, turn_rate(pose)), 0.01)
    return pose


@pytest.mark.parametrize("speed", [0.5, -0.5])
@pytest.mark.parametrize("start", STARTS)
def test_the_arc_law_leads_onto_the_arc(start, speed):
    end = driven(start, speed, lambda pose: arc_turn_rate(pose, ZERO, 1.2, speed, 4, 2))
    assert end.position.length == pytest.approx(1.2, abs=0.005)
    assert wrap(end.heading - end.position.angle) == pytest.approx(pi / 2, abs=0.005)


@pytest.mark.parametrize("speed", [0.5, -0.5])
@pytest.mark.parametrize("start", STARTS)
def test_the_line_law_leads_onto_the_line(start, speed):
    end = driven(start, speed, lambda pose: line_turn_rate(pose, Vec(0.5, 0), pi / 2, speed, 5, 2))
    assert (end.x, end.heading) == pytest.approx((0.5, pi / 2), abs=0.005)


def test_a_keeper_brakes_for_the_ball_only_if_there_is_time():
    assert blocking_speed(-1.5, inf, 3.0, 1e9) == pytest.approx(-3.0)  # v² = 2 a s
    assert blocking_speed(1.5, 0.5, 3.0, 1e9) == pytest.approx(3.75)  # s = v t - a t² / 2


@pytest.mark.parametrize(("aim", "lean"), [(1.0, 0.35), (-0.6, -0.21), (6.0, 0.0)])
def test_the_keeper_leans_towards_an_aim_at_its_goal(aim, lean):
    ball, reader = Vec(-6.0, 0.0), AimReader()
    holder = ball.towards(Vec(-11.0, aim), -0.3)
    for step in range(50):
        seen = world((-10.3, 0, 0), ball=(-6, 0), opponents=[(holder.x, holder.y)], time=step / 50)
        leaning = reader.lean(seen)
    assert leaning == pytest.approx(lean, abs=0.01)
