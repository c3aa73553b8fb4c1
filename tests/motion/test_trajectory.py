from math import pi, sqrt
from random import Random

import pytest
from pytest import approx

from teamrt.geometry import ZERO, Vec
from teamrt.motion.trajectory import Limits, plan

LIMITS = Limits(4.0, 3.0, share=1.0)


@pytest.mark.parametrize(
    ("distance", "arrival", "seconds"),
    [(3.0, 0.0, 2.0), (12.0, 0.0, 3 + 4 / 3), (1.5, 3.0, 1.0), (0.0, 1.5, 0.5 + sqrt(0.5))],
)
def test_along_a_line_it_is_the_bang_bang_optimum(distance, arrival, seconds):
    assert plan(Vec(distance, 0), ZERO, Vec(arrival, 0), LIMITS).duration == approx(seconds, 0.003)


def test_any_plan_that_claims_to_be_on_time_arrives_within_the_limits():
    chance, limits, kept = Random(1), Limits(4.0, 3.0), 0
    for _ in range(300):
        offset, first, last = (
            Vec.polar(chance.uniform(0.3, most), chance.uniform(-pi, pi)) for most in (10, 4, 3)
        )
        time = chance.choice((None, chance.uniform(0.5, 6)))
        way = plan(offset, first, last, limits, time)
        assert way.displacement(way.duration).distance_to(offset) < 0.05
        speeds = [way.velocity(way.duration * step / 30) for step in range(31)]
        assert max(each.length for each in speeds) < 4.01
        assert max(map(Vec.distance_to, speeds, speeds[1:])) <= 3.5 * way.duration / 30
        if way.on_time:
            kept += time is not None
            assert way.duration == (time or way.duration)
            assert speeds[-1].distance_to(last) < 1e-6
    assert kept > 30


def test_with_too_little_time_to_stop_it_passes_the_target_on_time_and_says_so():
    way = plan(Vec(3.0, 0.0), ZERO, ZERO, LIMITS, arrive_in=1.7)
    assert not way.on_time
    assert way.displacement(1.7).x == approx(3.0)
    # Full acceleration for t, then full braking: 3 = 3 (1.7²/2 - (1.7 - t)²).
    assert way.velocity(1.7).x == approx(3 * (1.7 - 2 * sqrt(1.7**2 / 2 - 1)), abs=0.07)


@pytest.mark.parametrize("time", [1.0, 0.0, -1.0])
def test_with_too_little_time_to_get_there_it_comes_as_soon_as_it_can(time):
    way = plan(Vec(3.0, 0.0), ZERO, ZERO, LIMITS, arrive_in=time)
    assert not way.on_time
    assert way.duration == approx(2.0, 0.003)
