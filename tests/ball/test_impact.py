from math import atan, atan2, cos, pi, sin, sqrt
from random import Random

import pytest

from teamrt.ball.impact import Restitution, stance
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Pose, Vec, wrap
from teamrt.record.truth import BallTruth
from teamrt.sim.physics.robot import Placement
from teamrt.sim.physics.space import Physics

MODEL = Restitution(normal=0.71, tangential=0.8)
UP = Vec(0.0, 1.0)


def cases():
    chance = Random(1)
    for _ in range(200):
        incoming = Vec.polar(chance.uniform(2, 7), chance.uniform(-pi, pi))
        normal = -incoming.unit().rotated(chance.uniform(-0.9, 0.9))
        yield incoming, normal, normal.rotated(chance.uniform(-0.8, 0.8)) * chance.uniform(0, 2)


def test_a_standing_face_returns_one_share_and_lets_the_other_go_on():
    assert MODEL.rebound(Vec(2, -3), UP).distance_to(Vec(1.6, 2.13)) < 1e-12


def test_a_robot_never_overtakes_the_ball_that_it_hits():
    assert MODEL.rebound(ZERO, UP, Vec(0, 1)).y == pytest.approx(1.71)


@pytest.mark.parametrize("angle", [0.3, 1.0, pi / 2, 2.0])
def test_the_static_push_solves_the_quadratic_in_the_angle_of_incidence(angle):
    k = 0.8 / 0.71
    a, b, c = k * sin(angle), (1 + k) * cos(angle), -sin(angle)
    incidence = atan((-b + sqrt(b * b - 4 * a * c)) / (2 * a))
    impact = MODEL.static(Vec(-4, 0), Vec.polar(1, angle))
    assert atan2(impact.normal.y, impact.normal.x) == pytest.approx(incidence)


def test_each_inverse_finds_the_bounce_again():
    for incoming, normal, robot in cases():
        outgoing = MODEL.rebound(incoming, normal, robot)
        given = MODEL.at_velocity(incoming, outgoing, robot)
        assert given.normal.distance_to(normal) < 1e-6
        along = MODEL.dynamic(incoming, outgoing, run=robot)
        assert along.robot.distance_to(robot) < 1e-6
        square = MODEL.dynamic(incoming, outgoing)
        assert abs(square.robot.cross(square.normal)) < 1e-9
        assert MODEL.rebound(incoming, square.normal, square.robot).distance_to(outgoing) < 1e-9


def test_what_no_bounce_does_has_no_answer():
    assert MODEL.static(ZERO, UP) is None
    assert MODEL.at_velocity(Vec(1, 0), Vec(-1, 0), Vec(3, 0)) is None


@pytest.mark.parametrize(("heading", "expected"), [(2.0, 2 * pi / 3), (-1.5, -2 * pi / 3)])
def test_the_nearer_face_is_put_a_ball_radius_behind_the_ball(heading, expected):
    pose = stance(Vec(1, 1), Vec(1, 0), heading, Settings())
    assert (pose.x, pose.y) == pytest.approx((1 - 0.19 - 0.11, 1))
    assert wrap(pose.heading - expected) == pytest.approx(0)


@pytest.mark.parametrize("incidence", [0.0, 0.5, 0.9])
def test_the_model_agrees_with_the_simulators_contacts(incidence):
    settings = Settings()
    pose = stance(ZERO, UP, 0.0, settings)
    velocity = -UP.rotated(incidence) * 4
    robot = Placement("us", 2, Pose(pose.x, pose.y, pose.heading), settings.platform)
    physics = Physics(settings, 1, [robot], BallTruth(velocity * -0.05, velocity))
    while not physics.contacts:
        physics.step()
    expected = Restitution.of(settings).rebound(velocity, UP)
    assert physics.truth().ball.velocity.distance_to(expected) < 0.05
