import json
import re
import socket
from pathlib import Path

import msgpack
import pytest
import trio

from drivers.vision import connect
from drivers.vision_wire import VisionDecoder, VisionError, parse
from teamrt.errors import InputError
from teamrt.geometry import Pose, Vec
from teamrt.world.percepts import BallSighting

TIMES = {"captured": 1000.0, "sent": 1000.02}


def decode(datagram):
    return VisionDecoder(0.5).decode(5.0, parse(datagram))


@pytest.mark.parametrize("pack", [msgpack.packb, lambda message: json.dumps(message).encode()])
def test_every_key(pack):
    seen = {"pose": [1, 2, 0], "compass": 0.5, "balls": [[1, 0], [2, 0, 0.5, 0.25]]}
    frame = decode(pack(TIMES | seen | {"obstacles": [[3, 4]], "line_points": [[5, 6]]}))
    assert frame.captured == pytest.approx(4.98)
    assert (frame.pose, frame.compass, frame.in_venue) == (Pose(1, 2, 0), 0.5, True)
    assert frame.balls == (BallSighting(Vec(1, 0)), BallSighting(Vec(2, 0), 0.5, 0.25))
    assert (frame.obstacles, frame.line_points) == ((Vec(3, 4),), (Vec(5, 6),))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"sent": None}, "sent needs a number"),
        ({"sent": 1020.0}, "in seconds"),
        ({"sent": 999.0}, "one clock"),
        ({"captured": 10**400}, "out of range"),
        ({"version": 2}, "version"),
        ({"pose": [1, 2]}, r"\[x, y, heading\]"),
        ({"pose": [1, 2, float("nan")]}, "out of range"),
        ({"balls": [1, 2]}, "a list of"),
        ({"balls": [[1, 2, 0, 90]]}, "confidence"),
        ({"obstacles": [[1500, 0]]}, "metres"),
        ({"line_points": "none"}, "must be a list"),
    ],
)
def test_a_mistake_is_named(change, words):
    with pytest.raises(VisionError, match=words):
        decode(json.dumps(TIMES | change).encode())


@pytest.mark.parametrize("datagram", [b"", b"{", b"[]", b"\xc1", b"{\xff", b'{"a":' + b"[" * 9999])
def test_rubbish_is_refused(datagram):
    with pytest.raises(VisionError, match="neither"):
        decode(datagram)


def test_waiting_repeats_and_a_restarted_clock_do_not_falsify_the_capture_time():
    decoder = VisionDecoder(0.5)

    def captured(now, theirs):
        frame = decoder.decode(now, {"captured": theirs - 0.02, "sent": theirs})
        return frame and round(frame.captured, 6)

    assert captured(5.0, 900.0) == 4.98
    assert captured(5.09, 900.04) == 5.02  # it waited 50 ms in the socket
    assert captured(5.1, 900.04) is None
    assert captured(5.1, 900.02) is None
    assert captured(5.2, 0.1) == 5.18
    assert captured(5.22, 7000.0) == 5.2


async def test_the_sender_in_the_manual_gets_through_after_rubbish(build, caplog):
    settings = build("serial").settings
    page = (Path(__file__).parents[2] / "docs" / "vision-protocol.md").read_text()
    sender = re.search(r"```python\n(.*?)```", page, re.DOTALL)[1]
    assert len(sender.splitlines()) <= 10
    sender = sender.replace("28150", str(settings.drivers.udp.port))
    async with connect(settings, 1) as devices:
        with socket.socket(type=socket.SOCK_DGRAM) as udp:
            for _ in range(2):
                udp.sendto(b"hello", ("127.0.0.1", settings.drivers.udp.port))
        names = {}
        exec(sender.replace("while True:", "for _ in range(1):"), names)
        names["udp"].close()
        with trio.fail_after(5):
            assert (await devices.perception.next_frame()).balls
        with pytest.raises(InputError, match="a port that nothing else has"):
            async with connect(settings, 1):
                pass
    assert caplog.text.count("dropping a datagram") == 1
