from math import exp

import numpy as np
import pytest
from attrs import astuple, evolve
from pytest import approx

from teamrt.config.settings import Settings
from teamrt.config.tables.field import Field
from teamrt.decide import mu
from teamrt.decide.mu import evaluate, rectangle
from teamrt.geometry import ZERO, Vec
from teamrt.link.messages import CoachOrders, Weight
from teamrt.motion.zones import Box, Disc
from tests.worlds import world

SIGHT = mu.SightLine(ZERO, [Vec(4, 0)], width=0.4, margin=0.2, widening=0.1)


@pytest.mark.parametrize(
    ("term", "point", "expected"),
    [
        (mu.Bells([Vec(1, 1), Vec(9, 9)], 2.0), (3, 1), exp(-0.5)),
        (mu.Bells([], 2.0), (3, 1), 0),
        (mu.Ramp(ZERO, Vec(0, 4)), (7, 1), 0.25),
        (mu.Ramp(ZERO, Vec(0, 4)), (0, 9), 1),
        (mu.Near(ZERO, full_at=1, zero_at=9), (3, 4), 0.5),
        (mu.Near(ZERO, full_at=6, zero_at=2), (3, 4), 0.75),
        (mu.Band(ZERO, 2, 4, edge=2), (3, 0), 1),
        (mu.Band(ZERO, 2, 4, edge=2), (3, 4), 0.5),
        (mu.Corridor(ZERO, Vec(10, 0), 1.0, widening=0.2), (5, 1), 0.5),
        (mu.Corridor(ZERO, Vec(10, 0), 1.0), (-2, 0), 0),
        (mu.Inside([Disc("", ZERO, 1.0), Box("", Vec(2, 2), Vec(3, 3))]), (2.5, 2.5), 1),
        (mu.Inside([Disc("", ZERO, 1.0)], margin=0.2), (1.3, 0), 0),
        (mu.Product(mu.Ramp(ZERO, Vec(2, 0)), mu.Ramp(ZERO, Vec(0, 2))), (1, 1), 0.25),
        (SIGHT, (8, 0), 0),
        (SIGHT, (2, 0), 1),
        (SIGHT, (-8, 0), 1),
        # This ray passes 4 * 7 / 25 m from the obstacle, which needs 0.4 + 0.2 + 4 * 0.1.
        (evolve(SIGHT, width=0.82), (24, 7), 0.5),
    ],
)
def test_each_term_by_hand(term, point, expected):
    region = mu.points([Vec(*point)])
    assert term(region.x, region.y)[0] == approx(expected, abs=1e-5)


def test_the_whole_field_at_10_cm_has_30800_points():
    region = mu.whole_field(Field())
    assert (len(region.x), region.shape) == (30800, (140, 220))
    assert astuple(region.point(221)) == approx((-10.85, -6.85))


@pytest.mark.parametrize("kind", ["line", "rectangle", "points"])
def test_the_best_local_maxima_come_best_first(kind):
    grid = mu.rectangle(Vec(-5.05, -1.05), Vec(5.05, 1.05), 0.1)
    region = {
        "line": mu.line(Vec(-5, 0), Vec(5, 0), 101),
        "rectangle": grid,
        "points": mu.Region(grid.x, grid.y),
    }[kind]
    terms = {"low": mu.Bells([Vec(-3, 0)], 1.0), "high": mu.Bells([Vec(2, 0)], 1.0)}
    peaks = mu.evaluate(terms, {"low": 0.4, "high": 1.0}, region).best(5)
    found = [(*astuple(peak.point), peak.value) for peak in peaks]
    assert np.array(found) == approx(np.array([(2, 0, 1.0), (-3, 0, 0.4)]), abs=1e-3)


def test_live_weights_beat_configured_ones_which_beat_the_defaults():
    flat = mu.Inside([Disc("", ZERO, 99.0)])
    field = mu.MuField("f", "", dict.fromkeys("abc", 1.0), lambda _: dict.fromkeys("abc", flat))
    seen = world(
        settings=Settings(mu={"f": {"b": 20.0, "c": 20.0}}),
        orders=CoachOrders(weights=(Weight("f", "c", 300.0), Weight("other", "a", 9.0))),
    )
    assert field.evaluate(seen, mu.points([ZERO])).top.value == 321


def test_a_region_too_large_for_one_block_is_evaluated_at_every_point():
    region = rectangle(Vec(0.0, 0.0), Vec(1.0, 1.0), 0.007)
    landscape = evaluate({"x": lambda x, y: x, "y": lambda x, y: y}, {"x": 1, "y": -2}, region)
    assert abs(landscape.total - (region.x - 2 * region.y)).max() < 1e-6
