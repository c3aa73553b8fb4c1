import ast
import re
from importlib import import_module
from pathlib import Path

import pytest

from teamrt.cli.options import checked_configuration
from teamrt.sim.drill import load_drill
from teamrt.tournament.results import read_results
from tests.surface.listing import FIXTURES, MODULES, surface
from tests.surface.pin import UPDATE, broken, pinned

ROOT = Path(__file__).parents[2]
PACKAGES = ("teamrt", "roles", "coach", "drivers")


def test_the_public_surface_is_the_pinned_one():
    promised, present = pinned(), surface()
    if lost := broken(promised, present):
        pytest.fail("Users rely on these, so keep them working:\n" + "\n".join(lost))
    if added := [line for line in present if line not in promised]:
        pytest.fail(f"If these are meant to be public, run `{UPDATE}`:\n" + "\n".join(added))


@pytest.mark.parametrize(
    ("now", "fits"),
    [
        ("f(a, b=, c=, :k=)", True),
        ("f(a=, b=, :j=, :k=)", True),
        ("f(a, c=, b=, :k=)", False),
        ("f(a, b, :k=)", False),
        ("f(a, b=, :j, :k=)", False),
        ("f(a, b=)", False),
        ("g(a, b=, :k=)", False),
    ],
)
def test_a_signature_may_only_gain_optional_parameters(now, fits):
    assert (not broken(["f(a, b=, :k=)"], [now])) == fits


@pytest.mark.parametrize("release", sorted(FIXTURES.iterdir()), ids=lambda path: path.name)
def test_the_files_of_each_release_still_open(release):
    settings = checked_configuration(release / "team.toml").common
    checked_configuration(release / "every-key.toml")
    load_drill(release / "drill.toml").applied_to(settings)
    assert read_results(release / "results.jsonl")


def test_the_docs_import_only_what_is_public():
    pages = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
    for module, names in re.findall(r"^from ([\w.]+) import ([\w, ]+)", pages, re.MULTILINE):
        if module.split(".")[0] in PACKAGES:
            assert module in MODULES
            assert set(names.replace(",", " ").split()) <= set(import_module(module).__all__)


def test_the_reference_names_every_public_module():
    page = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    assert [module for module in MODULES if f"`{module}`" not in page] == []


def test_every_package_is_marked_as_typed():
    assert all((ROOT / package / "py.typed").exists() for package in PACKAGES)


def test_the_built_in_skills_and_plays_take_only_public_names():
    """import-linter holds them to the public modules."""
    for folder in ("skills", "plays", "push", "keeping"):
        for path in (ROOT / "roles" / folder).glob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.ImportFrom) and node.module in MODULES:
                    public = import_module(node.module).__all__
                    assert [n.name for n in node.names if n.name not in public] == [], path
