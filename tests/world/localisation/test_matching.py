import json
from math import degrees, inf, nan, pi, radians

import pytest
from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.config.tables.field import Field
from teamrt.geometry import ORIGIN, Pose, Vec, wrap
from teamrt.world.localisation.matching import FAR, LineScan
from teamrt.world.localisation.search import VAGUEST, search
from tests import needs

SETTINGS = Settings()


def close(found, truth, metres=0.1, angle=3.0):
    turn = abs(degrees(wrap(found.heading - truth.heading)))
    return found.position.distance_to(truth.position) < metres and turn < angle


def either_side(found, truth, *bounds):
    return close(found, truth, *bounds) or close(found.mirrored(), truth, *bounds)


def from_falcons(pose):
    """Their field has +y along its length: ours, turned by a quarter."""
    return Pose(pose["y"], -pose["x"], wrap(pose["rz"] - pi / 2))


@pytest.mark.parametrize("name", ["test1", "test2", "test3"])
def test_it_agrees_with_the_falcons_solver(name):
    (path,) = needs.shared_data("falcons").glob(f"*__{name}_*.json")
    case, settings = json.loads(path.read_text()), SETTINGS
    if model := case["Params"].get("model"):
        field = Field(
            length=model["A"],
            width=model["B"],
            penalty_area_width=model["C"],
            goal_area_width=model["D"],
            penalty_mark=model["I"],
        )
        settings = evolve(settings, field=field)
    sight = LineScan(settings, [Vec(p["x"], p["y"]) for p in case["Input"]["landmarks"]])
    truth = from_falcons(case["Output"]["candidates"][0]["pose"])
    guess = from_falcons(case["Input"].get("guess", {"x": 0, "y": 0, "rz": 0}))
    assert close(sight.match(guess, FAR).pose, truth)
    assert either_side(search(settings, sight).pose, truth)


# By the rulebook, the middles of the lines lie 6.25 cm inside the measures.
CORNER = [
    *(Vec(10.9375, y / 2) for y in range(2, 13)),
    *(Vec(x / 2, 6.9375) for x in range(10, 20)),
    *(Vec(8.8125, y / 2) for y in range(7)),
    *(Vec(x / 2, 3.3875) for x in range(18, 22)),
    *(Vec(10.3125, y / 2) for y in range(4)),
    Vec(7.4, 0.0),
    Vec(11, 7) + Vec.polar(0.6875, radians(225)),
]
THERE = Pose(7.7, 4.1, 2.2)


def seen_from(pose, points):
    return LineScan(SETTINGS, [pose.to_local(point) for point in points])


def test_exact_points_give_the_exact_pose_from_a_poor_guess_and_from_none():
    sight = seen_from(THERE, CORNER)
    match = sight.match(Pose(7.9, 3.9, 2.05), FAR)
    assert close(match.pose, THERE, 0.002, 0.05)
    assert match.score > 0.99
    assert either_side(search(SETTINGS, sight).pose, THERE, 0.002, 0.05)


def test_a_quarter_of_false_points_and_some_that_are_no_numbers_do_no_harm():
    false = [Vec(5 + 0.3 * i, 2 + (1.7 * i) % 4) for i in range(11)]
    sight = seen_from(THERE, [*CORNER, *false, Vec(nan, 0), Vec(inf, 1), Vec(1e200, 0)])
    assert either_side(search(SETTINGS, sight).pose, THERE, 0.03, 0.5)


@pytest.mark.parametrize(
    "points",
    [
        [Vec(x / 5, 6.9375) for x in range(15, 40)],
        [Vec.polar(1.9375, i / 4) for i in range(25)],
        [Vec((1.37 * i * i) % 9 - 4.5, (2.11 * i) % 9 - 4.5) for i in range(60)],
        CORNER[:5],
    ],
    ids=["one line", "the circle alone", "scatter", "too few"],
)
def test_no_answer_rather_than_a_wrong_one(points):
    assert search(SETTINGS, seen_from(Pose(1.0, 2.0, 0.3), points)) is None


def test_along_a_single_line_the_guess_stays_and_the_match_is_vague():
    match = seen_from(ORIGIN, [Vec(0.0, y / 4) for y in range(10, 25)]).match(Pose(0.1, 0.2, 0.0))
    assert close(match.pose, Pose(0.0, 0.2, 0.0), 0.03, 1.0)
    assert match.deviation > VAGUEST
