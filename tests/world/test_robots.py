"""Opponents, team-mates, and who has the ball."""

import pytest
from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Pose, Twist, Vec
from teamrt.link.messages import RobotReport, SeenOpponent
from tests.world.scene import DELAY, Scene

MOUTH = Vec(0.3, 0.0)


def test_opponents_keep_their_numbers_and_show_their_velocities_as_they_pass():
    scene = Scene()
    scene.bodies = [(Vec(2.0, -3.0), Vec(0.0, 2.0)), (Vec(2.6, 3.0), Vec(0.0, -2.0))]
    first = {each.track: each.velocity.y > 0 for each in scene.after(0.5).opponents}
    for estimate in scene.run(2.0):
        assert len(estimate.opponents) == 2
        for opponent in estimate.opponents:
            assert opponent.velocity.y == pytest.approx(2 if first[opponent.track] else -2, abs=0.6)


def test_a_blip_is_no_opponent_and_a_ghost_expires():
    scene = Scene()
    scene.bodies = [(Vec(2.0, 0.0), ZERO)]
    blip = scene.run(0.04)
    scene.bodies = []
    assert not any(each.opponents for each in blip + scene.run(0.3))
    scene.bodies = [(Vec(2.0, 0.0), ZERO)]
    scene.run(0.3)
    scene.bodies = []
    hidden = scene.after(0.5)
    assert (len(hidden.opponents), hidden.own_opponents) == (1, ())
    assert scene.after(0.4).opponents == ()


def test_a_distant_mate_is_never_an_opponent():
    scene = Scene()
    scene.bodies, scene.reports = [(Vec(8.5, 1.0), ZERO)], [RobotReport(3, Pose(8.5, 1.0, 0.0))]
    assert not any(each.opponents for each in scene.run(10))


def test_an_opponent_touching_a_mate_is_still_seen():
    scene = Scene()
    scene.bodies = [(Vec(3.0, 0.0), ZERO), (Vec(3.0, 0.5), ZERO)]
    scene.reports = [RobotReport(3, Pose(3.0, 0.0, 0.0))]
    scene.run(0.2)
    for estimate in scene.run(2):
        (opponent,) = estimate.opponents
        assert opponent.position.y == pytest.approx(0.5, abs=0.1)


def test_a_mate_that_falls_silent_is_one_robot_throughout():
    scene = Scene()
    scene.bodies = [(Vec(3.0, 0.0), Vec(0.0, 2.0))]
    scene.reports = [RobotReport(3, Pose(3.0, 0.0, 0.0), Twist(0.0, 2.0, 0.0))]
    scene.step()
    scene.reports = []
    estimates = scene.run(1.2)
    assert max(len(each.mates) + len(each.opponents) for each in estimates) == 1
    assert (len(estimates[-1].mates), len(estimates[-1].opponents)) == (0, 1)


def test_a_reported_opponent_is_used_not_repeated_and_keeps_its_number_in_view():
    scene = Scene()
    seen = (SeenOpponent(Vec(4.0, 0.0), Vec(0.0, 0.0), 0.05), SeenOpponent(Vec(0.1, 0.0)))
    scene.reports = [RobotReport(3, Pose(6.0, 3.0, 0.0), opponents=seen)]
    told = scene.after(0.3)
    assert ([each.position for each in told.opponents], told.own_opponents) == ([Vec(4, 0)], ())
    scene.bodies = [(Vec(4.0, 0.0), ZERO)]
    for estimate in scene.run(0.5):
        assert [each.track for each in estimate.opponents] == [told.opponents[0].track]


def test_of_a_crowd_the_nearest_are_kept_and_the_rest_counted():
    scene = Scene(noise=0)
    crowd = sorted(
        (Vec(x + 0.6, y + 0.3) for x in range(-5, 5) for y in range(-5, 5)), key=lambda v: v.length
    )
    scene.bodies = [(at, ZERO) for at in reversed(crowd)]
    estimate = scene.after(0.2)
    assert len(estimate.opponents) == 16
    assert max(each.position.length for each in estimate.opponents) < crowd[15].length + 1e-6
    assert estimate.ignored_sightings == 10 * 84
    assert len(estimate.own_opponents) == 6


@pytest.mark.parametrize("sensor", [None, True])
def test_a_held_ball_sits_in_the_mouth_until_it_is_kicked(sensor):
    scene = Scene()
    scene.sensor, scene.ball = sensor, MOUTH
    scene.run(0.3)
    scene.wheels, scene.ball_velocity = Twist(1.0, 0.0, 0.0), Vec(1.0, 0.0)
    for frame in range(150):
        scene.sensor = sensor and frame % 10 > 1  # a contact that chatters
        estimate = scene.step()
        assert estimate.me.has_ball
        assert estimate.ball.position.distance_to(estimate.me.pose.to_field(MOUTH)) < 1e-9
    scene.sensor, scene.ball_velocity = sensor and False, Vec(7.0, 0.0)
    assert not scene.after(0.04).me.has_ball


def test_a_ball_that_rolls_past_the_mouth_is_not_had():
    scene = Scene()
    scene.ball, scene.ball_velocity = Vec(0.37, -1.0), Vec(0.0, 1.5)
    assert not any(each.me.has_ball for each in scene.run(1.2))


def test_the_sensor_alone_suffices_where_the_camera_cannot_see_the_mouth():
    scene = Scene()
    scene.sensor = True
    assert scene.after(2.0).ball.position.distance_to(MOUTH) < 0.03
    scene.sensor = False
    dropped = scene.after(0.3)
    assert not dropped.me.has_ball
    assert dropped.ball.position.distance_to(MOUTH) < 0.03
    assert scene.after(1.5).ball is None


def test_a_ball_hidden_by_its_holder_stays_with_it_for_a_while():
    scene = Scene()
    scene.ball, scene.bodies = Vec(3.0, 0.3), [(Vec(3.0, 0.0), ZERO)]
    assert scene.after(0.5).opponents[0].has_ball
    scene.hidden, scene.bodies = True, [(Vec(3.0, 0.0), Vec(0.0, -1.0))]
    estimate = scene.after(2.5)
    assert estimate.opponents[0].has_ball
    assert estimate.ball.position.distance_to(Vec(3.0, -2.5 - DELAY)) < 0.45
    assert estimate.own_ball is None
    assert scene.after(2.0).ball is None


def test_a_ball_that_flies_past_an_opponent_is_not_its_ball():
    scene = Scene()
    scene.ball, scene.ball_velocity = Vec(2.6, -2.0), Vec(0.0, 3.0)
    scene.bodies = [(Vec(3.0, 0.0), ZERO)]
    assert not any(o.has_ball for each in scene.run(1.2) for o in each.opponents)


@pytest.mark.parametrize(("period", "delay"), [(0.15, DELAY), (0.02, 0.2)])
def test_an_overloaded_robot_still_knows_what_is_in_its_way(monkeypatch, period, delay):
    monkeypatch.setattr("tests.world.scene.PERIOD", period)
    monkeypatch.setattr("tests.world.scene.DELAY", delay)
    scene = Scene()
    scene.bodies = [(Vec(2.0, 0.0), ZERO)]
    scene.run(1.0)
    for estimate in scene.run(2.0):
        (opponent,) = estimate.opponents
        assert opponent.position.distance_to(Vec(2.0, 0.0)) < 0.2


def test_a_standing_robot_is_not_forgotten_while_another_hides_it():
    scene, stands = Scene(), Vec(4.0, 0.0)
    scene.bodies = [(stands, ZERO), (Vec(3.4, 0.9), Vec(0.0, -0.6))]
    scene.run(1.0)
    scene.bodies = scene.bodies[1:]  # for a second it is within 0.3 m of the line of sight
    assert min(stands.distance_to(each.position) for each in scene.after(1.0).opponents) < 0.25
    scene.run(0.2)
    assert len(scene.after(0.9).opponents) == 1  # in plain view, and not there


def test_a_robot_is_believed_from_near_by_and_not_from_the_limit_of_sight():
    scene = Scene()
    scene.bodies = [(Vec(6.0, 0.0), ZERO), (Vec(0.0, 6.0), ZERO), (Vec(-8.5, 0.0), ZERO)]
    estimate = scene.after(1.0)
    assert len(estimate.opponents) == len(estimate.own_opponents) == 2


def test_two_views_with_lasting_errors_are_blended():
    settings = Settings()
    scene = Scene(evolve(settings, world=evolve(settings.world, obstacle_offset=0.15)), noise=0.0)
    scene.bodies = [(Vec(2.0, 0.15), ZERO)]
    told = SeenOpponent(Vec(2.0, -0.15), ZERO, 0.13)
    scene.reports = [RobotReport(3, Pose(4.0, 0.0, 3.14), opponents=(told,))]
    (opponent,) = scene.after(1.0).opponents
    assert abs(opponent.position.y) < 0.09
