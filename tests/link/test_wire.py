from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from teamrt.geometry import Pose, Twist, Vec
from teamrt.link.codec import WireError
from teamrt.link.messages import CoachOrders, PassPlan, RobotReport, SeenBall, SeenOpponent
from teamrt.link.wire import Frame, decode_frame, encode_frame

SOMEWHERE = Vec(1.5, -2.25)
BUSY = RobotReport(
    robot=3,
    pose=Pose(1.0, 2.0, 0.5),
    velocity=Twist(1.0, 0.0, 0.25),
    ball=SeenBall(SOMEWHERE, SOMEWHERE, uncertainty=0.125),
    opponents=(SeenOpponent(SOMEWHERE, SOMEWHERE),) * 7,
    role="supporter",
    skill="receive_pass",
    target=Pose(0.0, 0.0, 0.0),
    time_to_ball=1.5,
    pass_plan=PassPlan(2, SOMEWHERE, 4.0),
)
DATAGRAM = encode_frame(Frame("teamrt", 0.25, BUSY))


def test_a_frame_comes_back_with_its_sender():
    assert decode_frame(DATAGRAM) == Frame("teamrt", 0.25, BUSY)
    assert decode_frame(DATAGRAM).sender == 3
    assert decode_frame(encode_frame(Frame("teamrt", 0.0, CoachOrders()))).sender == 0


def test_six_busy_members_need_under_half_a_megabit():
    ethernet_ip_udp = 14 + 20 + 8
    assert 6 * 20 * 8 * (len(DATAGRAM) + ethernet_ip_udp) < 500_000


@pytest.mark.parametrize(
    "datagram",
    [
        b"\x02" + DATAGRAM[1:],
        DATAGRAM + b"\0",
        DATAGRAM + bytes(1200),
        encode_frame(Frame("teamrt", -1.0, BUSY)),
        encode_frame(Frame("teamrt", 0.0, RobotReport(0))),
    ],
    ids=["version", "trailer", "oversized", "future", "posing as the coach"],
)
def test_unsound_frames_are_refused(datagram):
    with pytest.raises(WireError):
        decode_frame(datagram)


def test_a_frame_cut_anywhere_is_refused():
    for length in range(len(DATAGRAM)):
        with pytest.raises(WireError):
            decode_frame(DATAGRAM[:length])


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(st.integers(1, len(DATAGRAM)), st.binary(min_size=1, max_size=6))
def test_damage_raises_nothing_but_wire_error(at, junk):
    with suppress(WireError):
        frame = decode_frame(DATAGRAM[:at] + junk + DATAGRAM[at + len(junk) :])
        assert frame.age >= 0.0
