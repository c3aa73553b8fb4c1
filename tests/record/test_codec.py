import json
from collections.abc import Mapping
from math import inf, isnan, nan

import numpy as np
import pytest
from attrs import field, frozen
from hypothesis import given
from hypothesis import strategies as st

from teamrt.config.settings import Settings
from teamrt.decide.intent import Intent
from teamrt.geometry import Vec
from teamrt.link.messages import CoachOrders, Heard, RobotReport, SharedValue
from teamrt.motion.moves import Dribble, GoTo
from teamrt.record.codec import decode, encode


@frozen
class Old:
    place: Vec
    gone: int = 0


@frozen
class New:
    place: Vec
    added: float | None = 2.5
    shares: Mapping[int, tuple[float, ...]] = field(factory=dict)


@given(st.floats(allow_nan=False), st.floats(allow_nan=False))
def test_floats_come_back_bit_for_bit(x, y):
    back = decode(encode(Vec(x, y)), Vec)
    assert (back.x.hex(), back.y.hex()) == (x.hex(), y.hex())


def test_what_is_not_finite_stays_strict_json_and_apart_from_none():
    data = encode(New(Vec(nan, -inf), None, {3: (inf, 1.0)}))
    json.loads(data, parse_constant=pytest.fail)
    back = decode(data, New)
    assert isnan(back.place.x)
    assert (back.place.y, back.added, back.shares) == (-inf, None, {3: (inf, 1.0)})


@pytest.mark.parametrize(
    "value",
    [
        Settings(),
        Intent(GoTo(Vec(1, 2))),
        Intent(Dribble(Vec(1, 2))),
        Heard(CoachOrders(), 1.5),
        Heard(RobotReport(3, shared=(SharedValue("gap", b"\0\xff"),)), 1.5),
    ],
)
def test_values_come_back_equal(value):
    assert decode(encode(value), type(value)) == value


def test_missing_fields_take_defaults_and_unknown_ones_are_ignored():
    assert decode(encode(Old(Vec(1, 2), gone=7)), New) == New(Vec(1, 2), 2.5)


def test_numpy_numbers_from_a_driver_are_plain_numbers():
    assert encode(Vec(np.float64(0.1), np.float32(0.5))) == b'{"x":0.1,"y":0.5}'


def test_secrets_are_never_written():
    @frozen
    class Guarded:
        name: str
        team_key: str
        token: str
        hidden: bytes = field(repr=False)

    assert encode(Guarded("us", "k", "t", b"h")) == b'{"name":"us"}'


@pytest.mark.parametrize("data", [b"", b"[]", b"{}", b'{"place": {"x": "far", "y": 1}}'])
def test_other_data_is_refused(data):
    with pytest.raises(ValueError):
        decode(data, New)
