from math import nan, pi

import pytest

from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Pose, Twist, Vec
from teamrt.link.messages import Heard, RobotReport, SeenBall, SeenOpponent
from teamrt.world.fusion import fuse_reports
from tests.world.scene import Scene


def sees(robot, x, y, opponents=(), **ball):
    return RobotReport(
        robot, Pose(-5.0, robot, 0.0), ball=SeenBall(Vec(x, y), **ball), opponents=opponents
    )


def fused(*reports):
    return fuse_reports([Heard(report, 0.0) for report in reports], 0.0, Settings())


def test_the_surer_view_weighs_more():
    ball = fused(sees(1, 1.0, 0, uncertainty=0.05), sees(2, 1.3, 0, uncertainty=0.1)).ball
    assert 1.0 < ball.position.x < 1.1


def test_a_fresh_view_beats_an_old_sure_one():
    ball = fused(sees(1, 1.0, 0, uncertainty=0.05, age=0.6), sees(2, 6.0, 0, uncertainty=0.2)).ball
    assert ball.position == Vec(6.0, 0.0)


def test_one_badly_localised_robot_moves_neither_ball_nor_opponents():
    stray = sees(3, -4.0, -2.0, (SeenOpponent(Vec(-3.0, -3.0)),), uncertainty=0.01)
    view = fused(stray, sees(1, 4.0, 2.0, uncertainty=0.2), sees(2, 4.0, 2.0, uncertainty=0.3))
    assert view.ball.position.distance_to(Vec(4.0, 2.0)) < 1e-9
    assert view.opponents == ()


@pytest.mark.parametrize("has_ball", [False, True])
def test_our_own_eyes_beat_one_mate(has_ball):
    scene = Scene()
    scene.ball = Vec(4.0, 0.0)
    wrong = SeenBall(Vec(-4.0, 0.0), uncertainty=0.01)
    scene.reports = [RobotReport(3, Pose(-4.3, 0.0, 0.0), ball=wrong, has_ball=has_ball)]
    assert scene.after(0.5).ball.position.distance_to(scene.ball) < 0.15


def test_the_first_to_see_a_kick_is_believed():
    calm = sees(1, 1.0, 0.0, uncertainty=0.02)
    ball = fused(calm, sees(2, 1.3, 0.0, velocity=Vec(6.0, 0.0), uncertainty=0.08)).ball
    assert ball.velocity.x == pytest.approx(6.0)


def test_a_mates_ball_sits_in_its_mouth():
    holder = RobotReport(3, Pose(2.0, 1.0, pi / 2), Twist(0.0, 1.0, 0.0), has_ball=True)
    ball = fused(sees(1, 2.1, 1.2, uncertainty=0.01), holder).ball
    assert ball.position.distance_to(Vec(2.0, 1.3)) < 1e-9
    assert ball.velocity.distance_to(Vec(0.0, 1.0)) < 1e-9


def test_a_ball_known_by_hearsay_is_not_passed_on_and_ends_with_its_source():
    scene = Scene()
    scene.reports = [sees(3, 4.0, 0.0)]
    told = scene.after(0.2)
    assert (told.ball.position, told.own_ball) == (Vec(4.0, 0.0), None)
    scene.reports = []
    assert scene.after(0.8).ball is None


def test_an_opponent_seen_twice_counts_once_and_may_hold_the_ball():
    one = sees(1, 2.3, 0.0, (SeenOpponent(Vec(2.3, 0.1), ZERO, 0.2),))
    two = sees(2, 2.3, 0.0, (SeenOpponent(Vec(2.0, 0.0), ZERO, 0.03),))
    (opponent,) = fused(one, two).opponents
    assert (opponent.position, opponent.has_ball) == (Vec(2.0, 0.0), True)


def test_absurd_reports_are_passed_over():
    view = fused(
        sees(1, nan, 0.0, (SeenOpponent(Vec(0.0, nan)),)),
        sees(2, 1.0, 0.0, uncertainty=nan),
        RobotReport(3, Pose(nan, 0.0, 0.0), has_ball=True),
        sees(4, 2.0, 0.0, uncertainty=0.0),
    )
    assert (view.ball.position.x, view.opponents) == (pytest.approx(2.0), ())
