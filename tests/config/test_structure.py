import tomllib
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from teamrt.config.schema import keys_of
from teamrt.config.structure import structure
from teamrt.errors import InputError
from teamrt.geometry import Pose, Vec
from tests.config.shapes import Motor, Rig, Runner, Side


def rig(text):
    return structure(tomllib.loads(text), Rig, "/team/rig.toml")


def test_every_kind_of_key_is_read():
    table = Path("/team/motor.csv")
    assert rig("""
        armed = true
        mode = "SLOW"
        side = " Them"
        home = [3, 4.5]
        span = [1, 2]
        limit = 2
        offsets = {3 = 0.25}
        main = {gain = 2, table = "data/main.csv"}
        spare = {node = 5.0, table = "/etc/spare.csv"}
        runners = [{id = 1}, {id = 2, target = [1, 2]}, {id = 3, target = [1, 2, 3]}]
        named.left = {}
    """) == Rig(
        armed=True,
        mode="slow",
        side=Side.THEM,
        home=Vec(3, 4.5),
        span=(1, 2),
        limit=2,
        offsets={3: 0.25},
        main=Motor(7, 2, Path("/team/data/main.csv")),
        spare=Motor(5, 1, Path("/etc/spare.csv")),
        runners=(Runner(1), Runner(2, Vec(1, 2)), Runner(3, Pose(1, 2, 3))),
        named={"left": Motor(table=table)},
    )


def test_numbers_take_the_declared_type():
    main = rig("main = {node = 5.0, gain = 2}").main
    assert (type(main.node), type(main.gain)) == (int, float)


def test_text_that_looks_the_same_is_the_same():
    assert rig('label = " A\u0301guias "').label == "\u00c1guias"


def test_a_default_path_is_beside_the_file_too():
    assert rig("").main == Motor(node=7, table=Path("/team/motor.csv"))


@pytest.mark.parametrize(
    ("text", "key", "remedy"),
    [
        ("limt = 1", "limt", "did you mean limit?"),
        ("LIMIT = 1", "LIMIT", "did you mean limit?"),
        ("gain = 1", "gain", "under [main]"),
        ("main.armed = true", "main.armed", "above the first table"),
        ("main.xyz = 1", "main.xyz", "node, gain, table"),
        ('limit = "2,5"', "limit", "decimal comma; write 2.5"),
        ('limit = "2.5"', "limit", "without quotes"),
        ('limit = "fast"', "limit", "m/s"),
        ("limit = true", "limit", "expected a number"),
        ("limit = nan", "limit", "finite"),
        ("limit = inf", "limit", "finite"),
        ("limit = 1" + "0" * 400, "limit", "finite"),
        ("limit = 0", "limit", "above 0 m/s"),
        ("main.node = 64", "main.node", "from 0 to 63"),
        ("main.node = 1.5", "main.node", "whole"),
        ("armed = 1", "armed", "true or false"),
        ("label = 2026-01-01", "label", "double quotes"),
        ('mode = "slwo"', "mode", 'did you mean "slow"?'),
        ("home = [3,5,1,0]", "home", "[x, y]"),
        ("home = [nan, 0]", "home[1]", "finite"),
        ("span = [0, -1]", "span[2]", "at least 0"),
        ("span = [0]", "span", "give 2"),
        ("span = 1", "span", "write [1]"),
        ("offsets.3 = 2", "offsets.3", "at most 1"),
        ("offsets.three = 0", "offsets.three", "number"),
        ("main = 1", "main", "write [main]"),
        ("[runners]\nid = 1", "runners", "write [[runners]]"),
        ("runners = [{id = 1}, {}]", "runners[2].id", "missing"),
        ("runners = [{id = 0}]", "runners[1]", "count from 1"),
        ("runners = [{id = 1, target = [1]}]", "runners[1].target", "[x, y, heading]"),
    ],
    ids=lambda text: text[:30],
)
def test_a_mistake_names_file_key_and_remedy(text, key, remedy):
    with pytest.raises(InputError) as caught:
        rig(text)
    assert str(caught.value).startswith(f"/team/rig.toml: {key}: ")
    assert remedy in str(caught.value)


NAMES = st.sampled_from([*keys_of(Rig), *keys_of(Motor), *keys_of(Runner), "", "3"])
VALUES = st.recursive(
    st.booleans() | st.integers() | st.floats() | st.text(max_size=4) | st.dates(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(NAMES, inner, max_size=2),
    max_leaves=4,
)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(NAMES, VALUES)
def test_any_toml_value_is_read_or_refused_without_a_crash(name, value):
    with suppress(InputError):
        assert isinstance(structure({name: value}, Rig, "rig.toml"), Rig)
