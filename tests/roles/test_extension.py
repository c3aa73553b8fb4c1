"""Runs the very examples of docs/skills.md."""

import re
import sys
from pathlib import Path

import pytest

from roles.catalogue import make_roles
from roles.fields import SUPPORT
from teamrt.cli.options import checked_settings
from teamrt.config.settings import Settings
from teamrt.decide.extensions import extensions
from teamrt.decide.mu import points
from teamrt.decide.skill import skill_name
from teamrt.geometry import Vec
from tests.worlds import world

PAGE = (Path(__file__).parents[2] / "docs" / "skills.md").read_text(encoding="utf-8")
SKILL, ROLE, TERM = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
DRILL, SKILL_CONFIG, TERM_CONFIG, _ = re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "my_skills.py").write_text(SKILL + ROLE + TERM)
    monkeypatch.setattr(sys, "path", list(sys.path))
    extensions.cache_clear()
    yield tmp_path
    sys.modules.pop("my_skills", None)
    extensions.cache_clear()


def configured(folder, text):
    (folder / "team.toml").write_text(text)
    return checked_settings(folder / "team.toml")


def skills_of(role, settings):
    return {skill_name(skill): skill for skill in make_roles(settings)[role].skills}


def test_a_new_skill_passes_its_drill_in_under_30_lines(folder, teamrt):
    assert len((SKILL + DRILL).splitlines()) < 30
    (folder / "break-left.toml").write_text(DRILL)
    result = teamrt("drill", "break-left.toml")
    assert result.returncode == 0, result.stdout + result.stderr


def test_a_skill_that_raises_fails_the_drill(folder, teamrt):
    (folder / "my_skills.py").write_text(SKILL.replace("self.wing)", "1 / 0)"))
    (folder / "break-left.toml").write_text(DRILL.split("always")[0].replace("4.0\n", "1.5\n"))
    result = teamrt("drill", "break-left.toml")
    assert result.returncode == 1 and "break_left: ZeroDivisionError" in result.stderr


def test_its_tunables_are_settings(folder):
    assert skills_of("attacker", configured(folder, SKILL_CONFIG))["break_left"].wing == 4.0


def test_an_own_role_can_be_placed_in_a_formation(folder):
    text = '[tactics]\nroles = ["my_skills:SWEEPER"]\n[formations.x]\nplaces = [{role = "sweeper"}]'
    assert "block" in skills_of("sweeper", configured(folder, text))


def test_an_own_term_adds_to_a_built_in_field(folder):
    def value(settings):
        return SUPPORT.evaluate(world(settings=settings), points([Vec(3, 3.5)])).top.value

    assert value(configured(folder, TERM_CONFIG)) - value(Settings()) == pytest.approx(
        0.2, abs=1e-5
    )


def test_an_installed_skill_is_found_by_its_entry_point(folder):
    installed = folder / "mine-1.0.dist-info"
    installed.mkdir()
    (installed / "METADATA").write_text("Name: mine\nVersion: 1.0\n")
    (installed / "entry_points.txt").write_text("[teamrt.skills]\nx = my_skills:BreakLeft\n")
    sys.path.append(str(folder))
    assert "break_left" in skills_of("attacker", Settings())


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('[tactics]\nskills = ["my_skils:BreakLeft"]', "cannot load 'my_skils:BreakLeft'"),
        ('[tactics]\nskills = ["my_skills"]', "write module:object"),
        ('[tactics]\nskills = ["my_skills:SWEEPER"]', "is no skill"),
        ('[tactics]\nroles = ["my_skills:BreakLeft"]', "is no role"),
        ("[tactics.weights]\nshot = 2", "did you mean shoot?"),
        ("[mu.suport]\nshot = 2", "did you mean support?"),
        ("[mu.support]\npas_lane = 2", "did you mean pass_lane?"),
        ('[formations.x]\nplaces = [{role = "defnder"}]', "did you mean defender?"),
    ],
)
def test_a_wrong_name_gets_its_remedy(folder, teamrt, text, said):
    (folder / "team.toml").write_text(text)
    result = teamrt("check")
    assert result.returncode == 2 and said in result.stderr and "team.toml" in result.stderr
