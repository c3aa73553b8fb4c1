from contextlib import suppress

import msgpack
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from teamrt.link.codec import Codec
from teamrt.link.messages import CoachOrders, RobotReport
from teamrt.link.wire import Body, Frame, FrameError, Seal, pack_body, unpack_body
from tests.link.busy import DETAIL, busy_report
from tests.link.rig import KEY

SEAL = Seal("teamrt", KEY)
BODY = Body(0.25, 400, b"12345678", 0.5, busy_report(detail=DETAIL))
FRAME = Frame(3, 2**40, ((0, 17), (2, 2**47)), pack_body(BODY))
DATAGRAM = SEAL.close(FRAME)

fuzz = settings(derandomize=True, max_examples=200, deadline=None, database=None)
plain = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-(2**63), 2**64 - 1)
    | st.floats()
    | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=4),
    max_leaves=8,
)


def test_a_frame_comes_back():
    assert SEAL.open(DATAGRAM) == FRAME
    assert unpack_body(FRAME) == BODY


@pytest.mark.parametrize(
    ("datagram", "reason"),
    [
        (b"", "malformed"),
        (b"XX" + DATAGRAM[2:], "malformed"),
        (b"RT\x02" + DATAGRAM[3:], "wrong version"),
        (DATAGRAM + bytes(1200), "oversized"),
        (DATAGRAM + b"\0", "wrong key"),
        (Seal("others", KEY).close(FRAME), "foreign"),
        (Seal("teamrt", b"").close(FRAME), "wrong key"),
    ],
    ids=["empty", "magic", "version", "oversized", "trailer", "team", "keyless"],
)
def test_what_our_team_did_not_send_is_refused_with_its_reason(datagram, reason):
    with pytest.raises(FrameError) as refused:
        SEAL.open(datagram)
    assert refused.value.reason == reason


def test_no_byte_can_be_changed_or_cut_off():
    for at in range(len(DATAGRAM)):
        for damaged in (
            DATAGRAM[:at],
            DATAGRAM[:at] + bytes([DATAGRAM[at] ^ 1]) + DATAGRAM[at + 1 :],
        ):
            with pytest.raises(FrameError):
                SEAL.open(damaged)


@pytest.mark.parametrize(
    ("sender", "body"),
    [
        (3, Body(age=-1.0)),
        (3, Body(message=RobotReport(4))),
        (3, Body(message=CoachOrders())),
        (0, Body(message=RobotReport(0))),
    ],
)
def test_nobody_speaks_for_another_or_from_the_future(sender, body):
    with pytest.raises(FrameError):
        unpack_body(Frame(sender, 1, (), pack_body(body)))


def test_fields_of_a_newer_version_are_skipped():
    newer = msgpack.unpackb(FRAME.body)
    newer[4][1] = msgpack.unpackb(Codec(RobotReport).pack(BODY.message))
    newer[4][1].append("in the report")
    newer.append({"in": "the body"})
    assert unpack_body(FRAME._replace(body=msgpack.packb(newer))) == BODY


@fuzz
@given(st.binary(max_size=1300), st.integers(0, 20))
def test_junk_behind_any_part_of_a_header_is_refused(junk, kept):
    with pytest.raises(FrameError):
        SEAL.open(DATAGRAM[:kept] + junk)


@fuzz
@given(st.integers(0, len(FRAME.body)), st.binary(min_size=1, max_size=6))
def test_a_damaged_body_with_a_good_tag_raises_nothing_else(at, junk):
    body = FRAME.body[:at] + junk + FRAME.body[at + len(junk) :]
    with suppress(FrameError):
        assert unpack_body(FRAME._replace(body=body)).age >= 0.0


@fuzz
@given(st.lists(st.integers(0, 99), max_size=3), st.integers(0, 99), plain)
def test_any_value_in_any_field_is_refused_or_can_travel_on(path, last, value):
    body = msgpack.unpackb(FRAME.body)
    array = body[4][1]
    for step in path:
        inner = array[step % len(array)]
        array = inner if isinstance(inner, list) and inner else array
    array[last % len(array)] = value
    try:
        read = unpack_body(FRAME._replace(body=msgpack.packb(body)))
    except FrameError:
        return
    assert pack_body(read)
