"""Our bytes against those of rosbags, which is built from each distribution's own definitions."""

from itertools import count
from typing import get_args

import numpy as np
import pytest
from rosbags.interfaces import Nodetype
from rosbags.typesys import Stores, get_typestore

from drivers.ros2 import messages
from drivers.ros2.dds import ros_type
from drivers.ros2.graph import _TYPE_KEYS
from teamrt.config.schema import keys_of
from teamrt.config.tables.ros2 import Ros2Settings

OURS = {
    ros_type(kind.__idl_typename__): kind
    for kind in vars(messages).values()
    if isinstance(kind, type) and kind.__module__ == messages.__name__
}


def twins(store, node, numbers):
    """Their value and ours for a field of their definition. No two numbers in it are alike."""
    shape, detail = node
    if shape == Nodetype.NAME:
        pairs = {name: twins(store, part, numbers) for name, part in store.fielddefs[detail][1]}
        theirs, ours = ({name: pair[side] for name, pair in pairs.items()} for side in (0, 1))
        return store.types[detail](**theirs), OURS[detail](**ours)
    if shape == Nodetype.BASE:
        number = next(numbers)
        value = {"string": f"é{number}", "bool": True}.get(detail[0], number)
        return (number + 0.5,) * 2 if detail[0].startswith("float") else (value, value)
    item, length = detail
    theirs, ours = zip(*[twins(store, item, numbers) for _ in range(length or 3)], strict=True)
    return np.array(theirs, item[1][0]) if item[0] == Nodetype.BASE else [*theirs], [*ours]


@pytest.fixture(scope="module", params=["HUMBLE", "JAZZY", "KILTED"])
def store(request):
    return get_typestore(Stores[f"ROS2_{request.param}"])


def test_every_message_has_the_same_bytes_both_ways(store):
    assert len(OURS) == 18
    for name, kind in OURS.items():
        theirs, ours = twins(store, (Nodetype.NAME, name), count(1))
        wire = bytes(store.serialize_cdr(theirs, name))
        assert ours.serialize() == wire, name
        assert kind.deserialize(wire) == ours, name
        assert (
            kind.deserialize(bytes(store.serialize_cdr(theirs, name, little_endian=False))) == ours
        )


def test_a_pose_array_is_refused_only_past_the_limit():
    def wire(length):
        return messages.PoseArray(poses=[messages.Pose()] * length).serialize()

    assert len(messages.PoseArray.deserialize(wire(256)).poses) == 256
    with pytest.raises(ValueError, match="more than 256 poses"):
        messages.PoseArray.deserialize(wire(257))


def test_each_type_that_a_remedy_names_can_be_set():
    for key, names in _TYPE_KEYS.items():
        assert names == get_args(keys_of(Ros2Settings)[f"{key}_type"].kind)
        assert all(hasattr(messages, name) for name in names)
