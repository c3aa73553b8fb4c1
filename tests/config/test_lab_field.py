from itertools import product
from pathlib import Path

import pytest
from attrs import evolve

from teamrt.config.load import load_configuration
from teamrt.config.tables.field import Field
from teamrt.config.tables.rules import Rules
from teamrt.errors import InputError

MARKED_BY_HAND = {
    "penalty_area_width": 3.0,
    "goal_area_width": 2.6,
    "penalty_area_depth": 1.0,
    "restart_spot_offset": 1.5,
}


def load(length, width, rules=None, **markings):
    tables = {"field": {"length": length, "width": width, **markings}, "rules": rules or {}}
    return load_configuration(None, tables).common


@pytest.mark.parametrize(("length", "width"), [*product((4, 6, 7.2, 30), (3, 5, 7)), (7, 20)])
def test_length_and_width_alone_give_markings_in_order_that_a_robot_can_use(length, width):
    settings = load(length, width)
    field, rules, body = settings.field, settings.rules, 2 * settings.platform.radius
    assert body + 4 * settings.ball.radius < field.goal_width < field.goal_area_width
    assert field.goal_area_width < field.penalty_area_width < width
    assert body < field.goal_area_depth < field.penalty_area_depth < field.penalty_mark
    assert field.centre_circle_radius + field.penalty_area_depth < length / 2
    assert rules.drop_ball_distance < rules.restart_mate_distance < rules.restart_distance
    assert rules.restart_distance + body < length / 2


@pytest.mark.parametrize(
    ("size", "markings"), [((7.3, 7.1), {}), ((18, 12), {}), ((8, 6), MARKED_BY_HAND)]
)
def test_a_field_whose_markings_fit_is_taken_as_written(size, markings):
    settings = load(*size, **markings)
    assert (settings.field, settings.rules) == (Field(*size, **markings), Rules())


def test_a_given_figure_stays_even_at_its_default_and_its_neighbours_make_room():
    settings = load(8, 6, {"restart_distance": 3}, goal_width=2.4, penalty_area_depth=0.4)
    field = settings.field
    assert (field.goal_width, field.penalty_area_depth) == (2.4, 0.4)
    assert 2.4 < field.goal_area_width < field.penalty_area_width < 6
    assert field.goal_area_depth < 0.4
    assert settings.rules.restart_distance == 3 > 3 * settings.rules.restart_mate_distance


def test_a_robot_with_overrides_has_the_same_field():
    tables = {"field": {"length": 8, "width": 6}, "robot": {"2": {"platform": {"mass": 20}}}}
    loaded = load_configuration(None, tables)
    assert evolve(loaded.of(2), platform=loaded.common.platform) == loaded.common


@pytest.mark.parametrize(
    ("arguments", "keys"),
    [
        ({"length": 2, "width": 1}, ["field.length", "field.width"]),
        (
            {"length": 8, "width": 6, "goal_width": 7, "penalty_mark": 5, "border": -1},
            ["field.border", "field.goal_width", "field.penalty_mark"],
        ),
        (
            {"length": 4, "width": 3, "penalty_area_width": 3, "rules": {"restart_distance": 3}},
            ["field.penalty_area_width", "rules.restart_distance"],
        ),
    ],
)
def test_all_problems_of_a_field_come_in_one_message(arguments, keys):
    with pytest.raises(InputError, match=f"the field has {len(keys)} problems") as caught:
        load(**arguments)
    assert [line.split(":")[0].strip() for line in str(caught.value).splitlines()[1:]] == keys


def test_a_robots_check_leaves_the_markings_out(teamrt, monkeypatch):
    monkeypatch.setattr("teamrt.cli.commands.check._check_robot", lambda *_, **__: ([], ""))
    Path("team.toml").write_text("[field]\nlength = 8\nwidth = 6")
    said = teamrt("check", "--robot", 2).stdout
    assert "8 x 6 m" in said and "[field]" not in said


def test_check_prints_the_scaled_figures_as_lines_that_give_the_same_field(teamrt):
    Path("team.toml").write_text("team.robots = [4]\n[field]\nlength = 8\nwidth = 6")
    said = teamrt("check").stdout
    assert "scaled" in said and "keeper = false" in said
    Path("copy.toml").write_text(said[said.index("[field]") :])
    copied = load_configuration("copy.toml", {"field": {"length": 8, "width": 6}}).common
    assert not copied.scaled and copied == load(8, 6)


def test_check_offers_smaller_markings_only_where_the_leagues_crowd_the_field(teamrt):
    for size, offered in (("length = 10\nwidth = 8", True), ("length = 18\nwidth = 12", False)):
        Path("team.toml").write_text(f"[field]\n{size}")
        assert ("little room" in teamrt("check").stdout) == offered
