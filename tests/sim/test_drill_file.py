import json
from pathlib import Path

import pytest

from teamrt.cli.simulation import SOFTWARE
from teamrt.errors import InputError
from teamrt.geometry import Vec
from teamrt.sim.drill import load_drill
from teamrt.sim.examiner import examine
from teamrt.sim.lockstep import Simulation

ROBOT = "robots = [{ id = 2, pose = [0, 0, 0] }]\n"


def drill(tmp_path, text, duration=1.0):
    (tmp_path / "d.toml").write_text(f"duration = {duration}\n{text}")
    return load_drill(tmp_path / "d.toml")


def test_people_walk_and_move_things(tmp_path):
    text = """ball = { position = [5, 5] }
    obstacles = [{ position = [-5, 0], waypoints = [[-5, 1], [-4, 1]], speed = 3, at = 0.1 }]
    moves = [{ at = 0.2, ball = [4, -3] }, { at = 0.3, robot = 2, pose = [1, 2, 3] }]
    faults = [{ robot = 2 }]"""
    truths = {
        round(snapshot.time, 2): snapshot.truth
        for snapshot in Simulation.of_drill(SOFTWARE, drill(tmp_path, ROBOT + text))
    }
    for time, place in ((0.1, Vec(-5, 0)), (0.6, Vec(-4.5, 1)), (1.0, Vec(-4, 1))):
        assert truths[time].obstacles[0].distance_to(place) < 1e-6
    assert (truths[0.18].ball.position, truths[0.2].ball.position) == (Vec(5, 5), Vec(4, -3))
    assert truths[0.3].robot(2).pose.position == Vec(1, 2)


def test_cameras_see_a_spare_ball(tmp_path):
    scenario = drill(tmp_path, ROBOT + "spare_balls = [{ position = [3, 1] }]", 0.2)
    simulation, seen = Simulation.of_drill(SOFTWARE, scenario), []
    simulation.observers.append(lambda _, given, __: seen.extend(given.frames))
    assert simulation.finish().ball is None
    assert any(ball.position.distance_to(Vec(3, 1)) < 0.3 for f in seen for ball in f.balls)


def test_a_sparring_team_hears_the_calls_and_takes_its_restart(tmp_path):
    text = """opponent = "chaser"
    ball = { position = [0, 0] }
    robots = [
      { id = 1, team = "them", pose = [10, 0, 3.14] },
      { id = 2, team = "them", pose = [1, 0, 3.14] },
      { id = 3, team = "them", pose = [-3, 3, 3.14] },
    ]
    referee = [{ at = 0, command = "FREEKICK", team = "them" }, { at = 1, command = "START" }]
    always = [{ team = "them", kick = false, before = 1 }, { ball_out = false, before = 1 }]
    eventually = [{ team = "them", kick = true }, { team = "them", restart = "taken" }]"""
    assert examine(SOFTWARE, drill(tmp_path, text, 7.0)) == []


def test_runs_name_the_seeds_that_fail(teamrt):
    text = """duration = 0.5
    ball = { position = [0, 6.9], velocity = [0, 2] }
    always = [{ ball_out = false }]"""
    Path("d.toml").write_text(text)
    result = teamrt("drill", "d.toml", "--runs", "2", "--seed", "5", "--json")
    assert [each["seed"] for each in json.loads(result.stdout)["failed"]] == [5, 6]
    assert result.returncode == 1 and "seed 6: always[1]" in result.stderr


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ('faults = [{ robot = 2, kind = "dead_wheel", wheel = 3 }]', "give 0 to 2"),
        ('faults = [{ robot = 2, kind = "off", wheel = 1 }]', "wheel: goes with"),
        ("faults = [{ robot = 2, at = 2, until = 1 }]", "until"),
        ("moves = [{ robot = 2 }]", "pose"),
        ("moves = [{ ball = [0, 0] }]", "no ball"),
        ("moves = [{ robot = 2, pose = [50, 0, 0] }]", "barrier"),
        ('opponent = "wall"', "no robots"),
        ("obstacles = [{ position = [1, 1], velocity = [1, 0], waypoints = [[2, 2]] }]", "speed"),
    ],
)
def test_what_cannot_happen_is_refused(tmp_path, text, named):
    with pytest.raises(InputError, match=named):
        Simulation.of_drill(SOFTWARE, drill(tmp_path, ROBOT + text))
