from itertools import combinations
from pathlib import Path

import pytest
from attrs import evolve

from roles.formations import formation_place, plays, set_play_place
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.load import load_configuration
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Pose, Vec
from teamrt.sim.drill import Drill, DrillBall, DrillRobot, built_in_drills, load_drill
from teamrt.sim.examiner import examine
from teamrt.sim.expectation import Expectation

SIZES = [(4, 3), (8, 6), (10, 8), (30, 5), (18, 12), (30, 20)]


def lab(length=8, width=6, **tables):
    return load_configuration(None, {"field": {"length": length, "width": width}, **tables}).common


@pytest.mark.parametrize("name", built_in_drills())
def test_every_built_in_drill_can_be_set_up_on_any_field(name):
    drawn = load_drill(name)
    for size in SIZES:
        drill, settings = drawn.fitted_to(lab(*size)), drawn.applied_to(lab(*size))
        for one, other in combinations(drill.robots, 2):
            assert one.pose.position.distance_to(other.pose.position) > 2 * settings.platform.radius
    assert drawn.fitted_to(Settings()).robots == drawn.robots


@pytest.mark.parametrize("name", ["goto", "keep", "push"])
def test_a_built_in_drill_is_passed_on_a_lab_field(name):
    assert examine(SOFTWARE, load_drill(name), lab(team={"robots": [3], "keeper": False})) == []


def test_a_drill_that_needs_room_gets_the_leagues_field():
    own = load_drill("one-two").applied_to(lab(rules={"restart_distance": 1.5}))
    assert (own.field, own.rules) == (Settings().field, Settings().rules)


def test_a_one_two_is_played_on_a_lab_field_round_a_marker_that_stands():
    drill = evolve(load_drill("one-two"), needs_room=False, opponent="idle", duration=4.0)
    assert examine(SOFTWARE, drill, lab()) == []


def test_a_shot_stays_on_target_and_a_distance_follows_the_rule():
    settings = lab()
    ball = load_drill("keep").fitted_to(settings).ball
    crossing = ball.position.y + (-4 - ball.position.x) * ball.velocity.y / ball.velocity.x
    assert crossing == pytest.approx(-0.8 / 2.4 * settings.field.goal_width)
    kept = load_drill("free-kick").fitted_to(settings).always[1].beyond
    assert kept == pytest.approx(settings.rules.restart_distance + 0.25, abs=0.02)


def test_a_drill_of_ones_own_stays_where_it_is_and_may_bring_its_field():
    drill = Drill(1.0, robots=(DrillRobot(2, Pose(3, 2, 0)),))
    assert drill.fitted_to(lab()) == drill
    assert Drill(1.0, field={"length": 8, "width": 6}).applied_to(Settings()) == lab()
    assert Drill(1.0, field={"length": 22, "width": 14}).applied_to(lab()) == Settings()
    own = lab(rules={"restart_distance": 3})
    assert Drill(1.0, field={"border": 1}).applied_to(own) == own


@pytest.mark.parametrize("size", SIZES)
def test_formations_and_set_plays_lie_on_the_field_and_spread_out(size):
    settings = lab(*size)
    field, book = settings.field, plays(settings)
    for formation in book.formations.values():
        places = [formation_place(each, ZERO, field, attacking=True) for each in formation.places]
        assert all(map(field.contains, places)) and len(set(places)) == len(places)
    for play in book.set_plays.values():
        assert min(each.length for each in play.offsets) > settings.rules.restart_mate_distance
        assert max(abs(each.x) for each in play.offsets) <= max(size[0] / 2, 11 * field.scale)
        assert all(field.contains(set_play_place(each, ZERO, field)) for each in play.offsets)


@pytest.mark.parametrize("keeper", [True, False])
def test_a_team_of_one_fetches_the_ball_and_scores_only_without_a_keeper(keeper):
    drill = Drill(
        3.5,
        ball=DrillBall(Vec(0.5, 1.0)),
        robots=(DrillRobot(1, Pose(-2, 0, 0)),),
        eventually=(Expectation(ball=True, within=0.0, of=(4.1, -0.7, 4.6, 0.7)),),
    )
    assert bool(examine(SOFTWARE, drill, lab(team={"robots": [1], "keeper": keeper}))) == keeper


def test_a_heading_in_degrees_draws_a_warning(teamrt, caplog):
    robot = '[[robots]]\nid = 2\npose = [0, 0, 6.28]\ntask = "goto"\ntarget = [1, 0, -90]'
    Path("d.toml").write_text(f"duration = 0.1\n{robot}\n[[robots]]\nid = 3\npose = [3, 0, 180]")
    assert teamrt("drill", "d.toml").returncode == 0
    first, second = caplog.messages
    assert "robots[1].target" in first and "degrees write -1.57" in first
    assert "robots[2].pose" in second
