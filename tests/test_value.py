import pickle

import pytest
from attrs import Factory, field, frozen
from attrs.exceptions import FrozenInstanceError

from teamrt.value import evolve, quick


@quick
@frozen
class Sample:
    number: int
    name: str = "none"
    notes: dict = Factory(dict)


def test_a_quick_value_is_an_ordinary_frozen_one():
    value = Sample(1, notes={"a": 2})
    assert (type(value), value.number, value.name, value.notes) == (Sample, 1, "none", {"a": 2})
    assert evolve(value, number=2) == Sample(2, "none", {"a": 2}) != value
    assert Sample(1).notes == {} and Sample(1).notes is not Sample(1).notes
    with pytest.raises(FrozenInstanceError):
        value.number = 2
    with pytest.raises(TypeError, match=r"Sample\.__init__.*number"):
        Sample()
    with pytest.raises(TypeError, match="colour"):
        evolve(value, colour=2)


def test_it_survives_pickling_and_subclassing():
    from teamrt.ball.state import Ball
    from teamrt.geometry import Vec

    class Marked(Ball):
        pass

    assert pickle.loads(pickle.dumps(Ball(Vec(1, 2)))) == Ball(Vec(1, 2))
    assert type(Marked(Vec(1, 2))) is Marked


def test_a_class_that_converts_is_refused():
    @frozen
    class Converting:
        number: int = field(converter=int)

    with pytest.raises(TypeError, match="leave out"):
        quick(Converting)
