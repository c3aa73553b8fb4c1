"""Saves the files of the tutorial and of the page on plays, and runs them as a reader would."""

import re
import runpy
import sys
from pathlib import Path

import pytest

from teamrt.cli.options import checked_settings
from teamrt.decide.extensions import extensions
from teamrt.testing import run_drill

ROOT = Path(__file__).parents[2]
TEXT = "".join((ROOT / "docs" / page).read_text("utf-8") for page in ("tutorial.md", "plays.md"))
FILES = dict(re.findall(r"^`([\w.-]+)`:\n\n```\w+\n(.*?)```", TEXT, re.DOTALL | re.MULTILINE))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    extensions.cache_clear()
    yield tmp_path
    for name in FILES:
        sys.modules.pop(name.removesuffix(".py"), None)
    extensions.cache_clear()


def test_every_example_is_a_file():
    assert len(FILES) == len(re.findall("^```(python|toml)", TEXT, re.MULTILINE))


@pytest.mark.parametrize("drill", ["advance.toml", "outlet.toml", "short-corner.toml"])
def test_the_drills_pass(drill):
    run_drill(drill)


def test_the_readers_tests_pass():
    tests = [f for name, f in runpy.run_path("test_football.py").items() if name[:5] == "test_"]
    assert len(tests) == 3
    for test in tests:
        test()


def test_the_team_file_loads():
    assert checked_settings(Path("team.toml")).tactics.plays == ("give_and_go:GiveAndGo",)


def test_a_skill_that_is_outranked_is_told_by_which(folder):
    (folder / "advance.py").write_text(FILES["advance.py"].replace("0.6", "0.1"))
    with pytest.raises(AssertionError) as failure:
        run_drill("advance.toml")
    assert "us 2: advance was outranked by dribble, at best with 0.10 against" in str(failure.value)
    assert 'us 2: advance failed its condition "has ball"' in str(failure.value)


def test_a_pass_takes_under_15_lines_and_a_one_two_under_40():
    one_two = (ROOT / "roles/plays/one_two.py").read_text("utf-8")
    for source, most in ((FILES["outlet.py"], 15), (one_two, 40)):
        assert len(source.splitlines()) < most
        assert re.findall(r"^(?:from|import) (\S+)", source, re.MULTILINE) == ["teamrt.api"]
