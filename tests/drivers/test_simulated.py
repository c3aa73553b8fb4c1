import socket
import subprocess
import sys

import pytest
import trio
import trio.testing

from drivers.simulated import connect
from teamrt.cli.service import with_ports
from teamrt.config.settings import Settings
from teamrt.motion.commands import Kick
from teamrt.sim.live.field_wire import REPLIES, REQUESTS, Reply, Sensed
from teamrt.world.percepts import KickerReading, VisionFrame, WheelReading


@pytest.fixture
def field():
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.bind(("127.0.0.1", 0))
        udp.settimeout(5)
        yield udp


def connect_to(field):
    return connect(with_ports(Settings(), field=field.getsockname()[1]), 2)


async def answer(field, wheels):
    await trio.lowlevel.wait_readable(field)
    sensed = Sensed(wheels, KickerReading(has_ball=True), (VisionFrame(captured=-0.03),))
    field.sendto(REPLIES.pack(Reply(sensed)), field.recvfrom(2000)[1])


async def test_it_waits_for_the_field_and_notices_its_silence(field, mock_clock):
    async with connect_to(field) as devices:
        assert "waiting" in devices.wheels.read().fault
        await answer(field, WheelReading((1.0, 2.0, 3.0)))
        frame = await devices.perception.next_frame()
        assert frame.captured == pytest.approx(trio.current_time() - 0.03)
        assert devices.wheels.read() == WheelReading((1.0, 2.0, 3.0))
        assert devices.kicker.read().has_ball
        mock_clock.jump(0.3)
        assert "silent" in devices.wheels.read().fault
        assert not devices.kicker.read().ready


@pytest.mark.parametrize(
    ("sent", "age"),
    [(500.02, 0.06), (7.0, 0.03), (9000.0, 0.03)],
    ids=["it waited 30 ms", "a new field's earlier clock", "a new field's later clock"],
)
async def test_a_frame_s_age_includes_its_wait(field, mock_clock, sent, age):
    async with connect_to(field) as devices:
        await trio.lowlevel.wait_readable(field)
        agent = field.recvfrom(2000)[1]
        for stamp in 500.0, sent:
            mock_clock.jump(0.05)
            frames = (VisionFrame(captured=-0.03),)
            sensed = Sensed(WheelReading((0.0,) * 3), KickerReading(), frames, stamp)
            field.sendto(REPLIES.pack(Reply(sensed)), agent)
            frame = await devices.perception.next_frame()
        assert trio.current_time() - frame.captured == pytest.approx(age)


async def test_a_field_with_another_platform_is_a_fault(field, mock_clock):
    async with connect_to(field) as devices:
        await answer(field, WheelReading((0.0,) * 4))
        await trio.testing.wait_all_tasks_blocked(0.05)
        assert "4 wheels, not 3" in devices.wheels.read().fault


async def test_only_changes_are_sent_and_a_kick_once(field, mock_clock):
    async with connect_to(field) as devices:
        devices.wheels.drive([1.0, 2.0, 3.0])
        devices.wheels.drive([1.0, 2.0, 3.0])
        devices.kicker.kick(Kick(5.0))
        devices.wheels.stop()
    sent = [REQUESTS.unpack(field.recv(2000)).body for _ in range(3)]
    assert [(each.speeds, each.kick) for each in sent] == [
        ((1.0, 2.0, 3.0), None),
        ((1.0, 2.0, 3.0), Kick(5.0)),
        ((0.0, 0.0, 0.0), None),
    ]


def test_an_agent_loads_no_physics():
    code = "import sys, drivers.simulated; sys.exit('pymunk' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
