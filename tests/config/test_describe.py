import re
import tomllib

from roles.catalogue import SKILLS
from teamrt.config.describe import reference, tables, template
from teamrt.config.load import load_settings
from teamrt.config.structure import structure
from tests.config.shapes import Workshop


def uncommented(text):
    return re.sub(r"(?m)^# ", "", text)


def test_every_setting_has_a_meaning_and_a_unit_unless_it_is_a_pure_number():
    dimensioned = re.compile(r"(_|^)(distance|radius|timeout|time|duration|rate|angle|speed)$")
    for table in tables(SKILLS):
        assert table.summary, table.heading
        for key in table.keys:
            assert key.about and key.about.meaning, f"{table.heading} {key.name}: use tunable()"
            assert key.about.unit or not dimensioned.search(key.name), f"{table.heading} {key.name}"


def test_the_template_means_the_defaults_also_with_every_line_uncommented(tmp_path):
    def load(text):
        (tmp_path / "team.toml").write_text(text, encoding="utf-8")
        return load_settings(tmp_path / "team.toml")

    text = template(tables(SKILLS))
    defaults, explicit = load(""), load(uncommented(text))
    assert load(text) == defaults
    assert load(uncommented(text.split("[skills.")[0])) == defaults
    assert tomllib.loads(uncommented(text))["field"]["length"] == 22
    assert explicit.skills
    for name, values in explicit.skills.items():
        assert structure(values, SKILLS[name], "team.toml") == SKILLS[name]()


def test_every_kind_of_key_can_be_described():
    text = template(tables({}, Workshop))
    data = tomllib.loads(uncommented(text))
    del data["format"]
    assert data["rig"]["main"]["node"] == 7
    assert structure(data, Workshop, "rig.toml") == structure({}, Workshop, "rig.toml")
    for line in ("limit = ...", "[rig.spare]", "[[rig.runners]]", "[rig.named.NAME]"):
        assert f"\n## {line}" in text


def test_the_reference_gives_default_unit_meaning_and_bounds():
    page = reference(tables({}, Workshop))
    assert "| `gain` | `1.0` | A | of the loop | above 0 |" in page
    assert "| `max_speed` | `4.0` | `4.0` | `2.2` |" in page
