import json
from pathlib import Path

import pytest

from teamrt.tournament import workers

QUICK = ["tournament", "--duration", 0.2, "--workers", 1, "--opponent", "idle"]


def test_an_interrupted_run_is_reported_and_resumes(teamrt, monkeypatch):
    def play(software, match):
        seeds.append(match.fixture.seed)
        if len(seeds) == 2:
            raise KeyboardInterrupt
        return really_play(software, match)

    seeds, really_play = [], workers.play
    monkeypatch.setattr(workers, "play", play)
    cut = teamrt(*QUICK, "--matches", 3, "--json")
    assert (cut.returncode, json.loads(cut.stdout)["unplayed"]) == (130, 2)
    assert "against idle: 1 x 0.2 s" in teamrt("tournament", "--report").stdout
    whole = teamrt(*QUICK, "--matches", 3, "--json")
    assert (whole.returncode, json.loads(whole.stdout)["pairings"][0]["draws"]) == (0, 3)
    assert seeds == [1, 2, 2, 3]


def test_changed_settings_are_played_anew(teamrt):
    for speed, due in ((3, 1), (2, 2), (3, 2)):
        Path("team.toml").write_text(f"[platform]\nmax_speed = {speed}\n")
        assert teamrt(*QUICK, "--matches", 1).returncode == 0
        assert len(Path("tournament.jsonl").read_text().splitlines()) == due


def test_a_sweep_compares_each_value_with_the_first(teamrt):
    ran = teamrt(*QUICK, "--matches", 1, "--sweep", "platform.max_speed=3,3.5", "--json")
    report = json.loads(ran.stdout)
    assert len({pairing["settings"] for pairing in report["pairings"]}) == 2
    (comparison,) = report["comparisons"]
    assert comparison["baseline"] == "defaults with platform.max_speed=3"
    assert comparison["difference"]["verdict"] == "noise"

    results = Path("tournament.jsonl")  # as if the second value's match had ended first
    results.write_text("".join(reversed(results.read_text().splitlines(keepends=True))))
    later = json.loads(teamrt("tournament", "--report", "--json").stdout)
    assert later["comparisons"] == [comparison]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--sweep", "speed"], "TABLE.KEY=VALUE"),
        (["--sweep", "platform.max_sped=3"], "max_speed"),
        (["--sweep", "field.length=20", "--opponent", "self"], "same [field]"),
        (["--opponent", "nobody"], "neither an opponent nor a file"),
        (["--results", "notes.txt"], "not a match result"),
        (["--results", "missing/results"], "cannot write"),
        (["--report"], "holds no match"),
        (["--cluster", "127.0.0.1:1"], "leave out --workers"),
    ],
)
def test_bad_input_is_explained_and_nothing_is_lost(teamrt, arguments, message):
    Path("notes.txt").write_text("mine\n")
    ran = teamrt(*QUICK, *arguments)
    assert (ran.returncode, Path("notes.txt").read_text()) == (2, "mine\n")
    assert message in ran.stderr
