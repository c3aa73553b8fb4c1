"""Routes round zones, without the physics."""

from cmath import rect
from math import acos, asin, pi, sqrt

import pytest
from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.geometry import Twist, Vec
from teamrt.motion.moves import Accelerate
from teamrt.motion.navigator import Navigator
from teamrt.motion.planning.obstacle_map import Circle, ObstacleMap, Rectangle
from teamrt.motion.planning.route import find_route
from teamrt.studies.motion.routes import fields, trips
from teamrt.testing import make_world

REACH = 11.6 + 7.6j


def route(zones, here, target):
    return find_route(ObstacleMap([], zones, REACH), zones, here, 0j, target, 3.0)


def test_the_length_round_a_disc_is_two_tangents_and_an_arc():
    found = route([Circle(0j, 3.0, 3.0)], -5 + 0j, 5 + 0j)
    assert found.length == pytest.approx(2 * sqrt(25 - 9) + 3 * (pi - 2 * acos(3 / 5)))


@pytest.mark.parametrize("side", [1, -1])
def test_a_disc_that_reaches_the_barrier_is_passed_on_the_inside(side):
    found = route([Circle(6j * side, 3.0, 3.0)], -7 + 7j * side, 7 + 7j * side)
    assert found.direction.imag * side < 0


@pytest.mark.parametrize("side", [1, -1])
def test_a_robot_waits_in_the_notch_nearest_to_a_target_that_is_shut_off(side):
    disc, area = Circle(-8 + 5j * side, 3.0, 3.0), Rectangle(-1000, -3.6, -8.6, 3.6)
    found = route([disc, area], 0j, -11.3 + 4.5j * side)
    assert abs(found.stand_in - (disc.centre + rect(3.0, -side * acos(-0.2)))) < 0.4


@pytest.mark.parametrize("field", ["own field", "8 x 6 m"])
def test_every_restarts_zones_are_passed_by_nearly_the_shortest_way(field):
    made = list(trips(fields(Settings())[field], seed=1))
    assert len(made) > 40
    assert max(trip.excess for trip in made) < 1.0


@pytest.mark.parametrize(("avoidance", "turn"), [("tangent", asin(0.7 / 2)), ("predictive", 0.0)])
def test_the_tangent_method_turns_an_acceleration_past_a_robot(avoidance, turn):
    settings = evolve(Settings(), motion=evolve(Settings().motion, avoidance=avoidance))
    world = make_world(velocity=Vec(1, 0), opponents=[Vec(2, 0)], settings=settings)
    steering = Navigator(settings).steer(world, Accelerate(Twist(1.0, 0.0, 0.0)), ())
    assert abs(steering.field_velocity.linear.angle) == pytest.approx(turn)
