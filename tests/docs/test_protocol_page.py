import re
from pathlib import Path

import pytest

from docs.protocol_page import PAGE, refreshed
from teamrt.config.restart import Restart
from teamrt.game.state import GameState, Phase
from teamrt.geometry import Pose, Twist, Vec
from teamrt.link.messages import Assignment, CoachOrders, RobotReport, SeenBall
from teamrt.link.wire import Body, Frame, Seal, pack_body, unpack_body

TEXT = (Path(__file__).parents[2] / PAGE).read_text(encoding="utf-8")
VECTORS = [
    bytes.fromhex(re.sub(r"(?m)^\w+", "", block)) for block in re.findall(r"```hex([^`]*)", TEXT)
]
ORDERS = CoachOrders(
    GameState(Phase.POSITIONING, 1.5, 7, Restart.FREE_KICK, "us"),
    None,
    (Assignment(3, "attacker"),),
)
REPORT = RobotReport(
    3, Pose(1.0, -2.0, 0.5), Twist(0.25, 0.0, 0.0), SeenBall(Vec(4.0, 1.5)), role="attacker"
)
MEANT = [
    (3, 0x0123456789AB, (), Body()),
    (0, 0x1000, ((3, 0x0123456789AB),), Body(0.0, 73, b"", 0.015625, ORDERS)),
    (3, 0x0123456789AC, ((0, 0x1000),), Body(0.03125, 74, b"", 0.0078125, REPORT)),
]


@pytest.mark.parametrize(("datagram", "meant"), list(zip(VECTORS, MEANT, strict=True)), ids="123")
def test_the_vectors_are_what_we_send_and_read(datagram, meant):
    seal, (*header, body) = Seal("teamrt", bytes(range(32))), meant
    assert seal.close(Frame(*header, pack_body(body))).hex() == datagram.hex()
    frame = seal.open(datagram)
    assert (*frame[:3], unpack_body(frame)) == meant


def test_the_field_tables_are_current():
    assert refreshed(TEXT) == TEXT, "run: make docs"
