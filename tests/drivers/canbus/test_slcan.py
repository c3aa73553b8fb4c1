"""python-can's own slcan code, on a pseudo-terminal with Lawicel's protocol behind it."""

import os
import time
import tty
from contextlib import suppress

import can
import pytest
import trio
from attrs import evolve

from drivers.contract import WheelsContract
from tests.drivers.benches import hold

pytestmark = pytest.mark.alone

STILL, TURNING = [0.0] * 3, [3.0] * 3


class SlcanAdapter:
    """Joins a virtual bus. It answers a frame with z or Z, and any other command with a CR."""

    def __init__(self, channel):
        self.bus, self.stalled, self.rest = can.Bus(channel, "virtual"), False, b""
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        os.set_blocking(self.master, False)
        os.set_blocking(self.slave, False)

    def stall(self, stalled):
        self.stalled = stalled

    def step(self, now, body):
        answer = b""
        while message := self.bus.recv(0):
            head = f"T{message.arbitration_id:08X}{message.dlc}"
            answer += f"{head}{message.data.hex().upper()}\r".encode()
        if self.stalled:  # the buffer is full at once, as a real one is after a second or two
            with suppress(BlockingIOError):
                while True:
                    os.write(self.slave, b"\r" * 64)
            return
        with suppress(BlockingIOError):
            *lines, self.rest = (self.rest + os.read(self.master, 65536)).split(b"\r")
            for line in filter(None, lines):
                answer += b"Z\r" if line.startswith(b"T") else b"\r"
                with suppress(ValueError):
                    if line.startswith(b"T") and len(line) == 18:
                        data = bytes.fromhex(line[10:].decode())
                        self.bus.send(can.Message(arbitration_id=int(line[1:9], 16), data=data))
        with suppress(BlockingIOError):
            os.write(self.master, answer)


@pytest.fixture
def robot(build, monkeypatch):
    real = can.Bus
    robot = build("vesc")
    drivers = robot.settings.drivers
    adapter = SlcanAdapter(drivers.can.channel)
    monkeypatch.setattr(can, "Bus", lambda *a, **k: real(*a, **k, sleep_after_open=0))
    robot.body.parts = (adapter, robot.drive)
    wiring = evolve(drivers.can, interface="slcan", channel=os.ttyname(adapter.slave))
    settings = evolve(robot.settings, drivers=evolve(drivers, can=wiring))
    robot.bench = evolve(robot.bench, settings=settings, clock=None, stall=adapter.stall)
    yield robot
    adapter.bus.shutdown()
    os.close(adapter.master)
    os.close(adapter.slave)


@pytest.mark.parametrize(
    "test",
    [
        WheelsContract.test_readings_do_not_fall_behind,
        WheelsContract.test_what_queued_up_is_not_taken_for_new,
        WheelsContract.test_a_stall_is_a_fault_and_holds_up_nothing,
    ],
    ids=["prompt", "queued", "stalled"],
)
def test_the_contract_on_waiting_and_old_data(robot, test):
    test(None, robot.bench)


async def test_a_dead_motor_is_noticed_and_a_hung_adapter_does_not_delay_the_end(robot):
    async with robot.bench.opened() as devices:
        assert (await hold(devices.wheels, STILL, 1.0)).fault is None
        robot.drive.plug(False)
        assert "VESC 1) is silent" in (await hold(devices.wheels, TURNING, 0.2)).fault
        robot.bench.stall(True)
        assert "takes no frames" in (await hold(devices.wheels, TURNING, 0.3)).fault
        ending = time.monotonic()
    assert time.monotonic() - ending < 1.0


async def test_an_adapter_that_is_missing_is_named(robot):
    drivers = robot.bench.settings.drivers
    drivers = evolve(drivers, can=evolve(drivers.can, channel=f"{robot.config}.none"))
    async with robot.bench.driver(evolve(robot.settings, drivers=drivers), 1) as devices:
        await trio.sleep(0.2)
        assert "plug it in" in devices.wheels.read().fault
