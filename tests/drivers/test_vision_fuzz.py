import json
from contextlib import suppress
from math import isfinite

import msgpack
from hypothesis import given
from hypothesis import strategies as st

from drivers.vision_wire import VisionDecoder, VisionError, parse
from tests.fuzz import ANY_JSON, changed, damage, edits

MESSAGE = {
    "version": 1,
    "captured": 9.99,
    "sent": 10.0,
    "pose": [1.0, 2.0, 0.5],
    "compass": 0.4,
    "balls": [[1.0, 0.5, 0.0, 0.9]],
    "obstacles": [[2.0, 1.0]],
    "line_points": [[0.5, 0.5]],
}


def frame_of(datagram):
    with suppress(VisionError):
        frame = VisionDecoder(0.5).decode(100.0, parse(datagram))
        points = (*(ball.position for ball in frame.balls), *frame.obstacles, *frame.line_points)
        assert 99.5 <= frame.captured <= 100.0
        assert all(point.length < 150 for point in points)
        assert (frame.pose is None or frame.pose.is_finite()) and isfinite(frame.compass or 0)
        return frame


@given(st.integers(0), ANY_JSON)
def test_any_value_anywhere_gives_a_sound_frame_or_a_refusal(place, value):
    frame_of(json.dumps(changed(MESSAGE, place, value)).encode())


@given(st.sampled_from([json.dumps(MESSAGE).encode(), msgpack.packb(MESSAGE)]), edits)
def test_so_do_any_damaged_bytes(datagram, changes):
    assert frame_of(damage(datagram, changes)) or changes


def test_so_does_the_deepest_nesting_that_fits_a_datagram():
    assert frame_of(b'{"pose":' + b"[" * 65000) is frame_of(b"\x91" * 65000) is None
