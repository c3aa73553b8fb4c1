import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROBOT = "duration = 0.2\n[[robots]]\nid = 2\npose = [0, 0, 0]\n"


def test_a_seed_gives_the_same_trace_under_any_hash_seed(tmp_path):
    def trace(seed, hash_seed):
        path = tmp_path / "trace.jsonl"
        command = f"-m teamrt sim --duration 5 --link-loss 0.1 --seed {seed} --trace".split()
        environment = {**os.environ, "PYTHONHASHSEED": str(hash_seed)}
        subprocess.run([sys.executable, *command, path], env=environment, check=True, timeout=120)
        return path.read_bytes()

    assert trace(3, 1) == trace(3, 2) != trace(4, 1)


def test_a_match_against_ourselves_reports_as_json(teamrt):
    report = json.loads(teamrt("sim", "--duration", 1, "--opponent", "self", "--json").stdout)
    assert report["score"] == report["fouls"] == {"us": 0, "them": 0}
    assert report["calls"]["GAMEOVER"] == 1
    assert report["realtime_factor"] > 0


def test_a_drill_writes_its_trace_and_plot(teamrt):
    Path("d.toml").write_text(
        ROBOT + "[[obstacles]]\nposition = [2, 2]\nvelocity = [1, 0]\n"
        '[[referee]]\nat = 0.1\ncommand = "freekick"\nteam = "them"\n'
    )
    assert teamrt("drill", "d.toml", "--trace", "t.jsonl", "--plot", "p.png").returncode == 0
    lines = [json.loads(line) for line in Path("t.jsonl").read_text().splitlines()]
    assert [line["t"] for line in lines] == [i / 50 for i in range(11)]
    assert lines[5]["referee"] == [{"command": "FREEKICK", "team": "them"}]
    assert (lines[5]["ball"], lines[5]["obstacles"]) == (None, [[2.1, 2.0]])
    keys = ["team", "id", "pose", "velocity", "has_ball", "role", "skill", "belief"]
    assert list(lines[5]["robots"][0]) == keys
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")


def test_the_built_in_drills_are_listed_and_run_by_name(teamrt):
    assert all(json.loads(teamrt("drill", "--json").stdout)["drills"].values())
    end = json.loads(teamrt("drill", "goto", "--json").stdout)["end"]
    assert end["robots"][0]["pose"] == pytest.approx([0, 0, 0], abs=0.1)


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("duraton = 1", "did you mean duration"),
        ("duration = -1", "duration"),
        (ROBOT + 'task = "goto"', "target"),
        (ROBOT + "[[robots]]\nid = 2\npose = [1, 0, 0]", "robots[2].id"),
        (ROBOT + "[ball]\nposition = [30, 0]", "ball.position"),
        (ROBOT + '[[referee]]\nat = 0\ncommand = "CORNER"', "team"),
        (ROBOT + "[field]\nlenght = 18", "did you mean length"),
        (ROBOT + "[settings.simulator]\ntraction = 0", "settings.simulator.traction"),
    ],
)
def test_a_mistake_in_a_drill_is_named(teamrt, text, named):
    Path("d.toml").write_text(text)
    result = teamrt("drill", "d.toml")
    assert result.returncode == 2
    assert "d.toml" in result.stderr and named in result.stderr


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("sim --duration nan", "--duration"),
        ("sim --link-loss 30", "--link-loss"),
        ("sim --opponent chasr", "chaser"),
        ("sim --trace missing/t.jsonl", "--trace"),
        ("drill gotoo", "did you mean goto"),
        ("drill goto --plot p.doc", "--plot"),
    ],
)
def test_a_bad_argument_is_named(teamrt, arguments, named):
    result = teamrt(*arguments.split())
    assert result.returncode == 2
    assert named in result.stderr


def test_the_manuals_sample_drill_meets_its_sample_expectations(teamrt, tmp_path):
    page = (Path(__file__).parents[2] / "docs/simulator.md").read_text(encoding="utf-8")
    (drill := tmp_path / "sample.toml").write_text(
        "".join(re.findall(r"(?s)```toml(.*?)```", page))
    )
    report = json.loads(teamrt("drill", drill, "--json").stdout)
    assert (report["expectations"], report["unmet"]) == (2, [])


def test_the_flag_overrides_a_drills_conditions(teamrt):
    def end(key, *flags):
        Path("d.toml").write_text(f'{key}\n{ROBOT}task = "goto"\ntarget = [2, 0, 0]\n')
        return json.loads(teamrt("drill", "d.toml", "--json", *flags).stdout)["end"]

    rough = 'conditions = "rough"'
    assert end("") == end(rough, "--conditions", "clean") != end(rough)
    assert end(rough) == end("", "--conditions", "rough")
