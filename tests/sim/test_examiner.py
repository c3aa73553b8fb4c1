import json
from pathlib import Path

import pytest

# The ball rolls from (10, 0) into their goal, and an obstacle runs into robot 2 after 0.5 s.
DRILL = """duration = 1.0
[ball]
position = [10.0, 0.0]
velocity = [2.0, 0.0]
[[robots]]
id = 2
pose = [0.0, 0.0, 0.0]
[[obstacles]]
position = [1.0, 0.0]
velocity = [-1.0, 0.0]
[[faults]]
robot = 2
"""


def run(teamrt, tables, *arguments):
    Path("d.toml").write_text(DRILL + tables.replace("; ", "\n"))
    return teamrt("drill", "d.toml", *arguments)


def test_expectations_that_hold(teamrt):
    result = run(
        teamrt,
        "[[always]]; contact = false; speed_below = 0.01; before = 0.4; "
        '[[always]]; robot = 2; beyond = 9; of = "ball"; has_ball = false; foul = false; '
        '[[eventually]]; ball = true; within = 0; of = [12, 1, 11, -1]; goal = "us"',
        "--json",
    )
    assert (result.returncode, json.loads(result.stdout)["unmet"]) == (0, [])


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("[[always]]; contact = false", "always[1] (contact = false) broke at 0.5"),
        ('[[always]]; goal = "none"', "us had scored"),
        ("[[always]]; ball = true; speed_below = 1", "the ball moved at 2.00 m/s"),
        ("[[eventually]]; within = 1; of = [3, 4]; before = 0.2", "us 2 was 5.00 m from it"),
        ('[[eventually]]; goal = "us"; before = 0.2', "no valid goal"),
        ('[[eventually]]; skill = "shoot"', 'had the skill ""'),
    ],
)
def test_an_unmet_expectation_is_explained(teamrt, table, message):
    result = run(teamrt, table)
    assert result.returncode == 1 and message in result.stderr


@pytest.mark.parametrize(
    ("table", "named"),
    [
        ("[[always]]; robot = 2", "always[1]: expects nothing"),
        ("[[always]]; within = 1", "of:"),
        ("[[always]]; robot = 3; foul = false", "no robot 3"),
        ('[[always]]; team = "them"; foul = false', "no robots"),
        ("[[always]]; foul = false; after = 2", "after the drill's end"),
        ("[[faults]]; robot = 7", "faults[2].robot"),
    ],
)
def test_a_check_that_cannot_work_is_refused(teamrt, table, named):
    result = run(teamrt, table)
    assert result.returncode == 2 and named in result.stderr
