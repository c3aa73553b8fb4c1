from collections.abc import Mapping
from enum import Enum
from math import inf, nan
from typing import Literal

import msgpack
import numpy as np
import pytest
from attrs import frozen

from teamrt.geometry import Vec
from teamrt.link.codec import Codec, WireError


class Colour(Enum):
    RED = "red"


@frozen
class Old:
    number: int
    where: Vec | None = None


@frozen
class New:
    number: int
    where: Vec | None = None
    note: str = "none"


@frozen
class Everything:
    flag: bool
    colour: Colour
    side: Literal["us", "them"]
    pair: tuple[int, float]
    either: Old | Vec | None
    table: Mapping[str, tuple[Vec, ...]]
    raw: bytes


def test_every_kind_of_field_comes_back():
    table = {"a": (Vec(0.1, 2.0),)}
    value = Everything(True, Colour.RED, "us", (1, 2.5), Vec(1.0, 2.0), table, b"\xff")
    assert Codec(Everything).unpack(Codec(Everything).pack(value)) == value


def test_bytes_follow_the_msgpack_specification():
    packed = Codec(Old, compact=True).pack(Old(7, Vec(1.5, -2.25)))
    assert packed.hex() == "920792ca3fc00000cac0100000"


def test_old_and_new_readers_understand_each_other():
    assert Codec(Old).unpack(Codec(New).pack(New(1, None, "later"))) == Old(1)
    assert Codec(New).unpack(Codec(Old).pack(Old(1))) == New(1, None, "none")


def test_numpy_scalars_travel_as_plain_ones():
    value = Old(np.int64(3), Vec(np.float32(0.5), np.float64(2)))
    assert Codec(Old).unpack(Codec(Old).pack(value)) == Old(3, Vec(0.5, 2.0))


@pytest.mark.parametrize(
    "plain",
    [[], 3, {"number": 1}, [True], [1.0], ["1"], [None], [1, [1.0]], [1, "xy"]]
    + [[1, [bad, 0.0]] for bad in (nan, inf, -inf, 1e300, True, None)],
)
def test_anything_but_the_declared_type_is_refused(plain):
    with pytest.raises(WireError):
        Codec(Old).unpack(msgpack.packb(plain))


@pytest.mark.parametrize("value", [Old(1, Vec(nan, 0.0)), Old(1.5), Old(None), Old(1, (0, 0))])
def test_what_no_reader_would_accept_is_not_written(value):
    with pytest.raises(WireError):
        Codec(Old).pack(value)


def test_a_type_with_no_wire_form_fails_at_once():
    @frozen
    class Odd:
        value: complex

    with pytest.raises(TypeError, match="complex"):
        Codec(Odd)
