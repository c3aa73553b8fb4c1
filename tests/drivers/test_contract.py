import socket
import time
from collections import deque
from contextlib import asynccontextmanager
from math import nan

import pytest
from attrs import evolve

from drivers import simulated, vision
from drivers.contract import Bench, KickerContract, PerceptionContract, WheelsContract
from teamrt.agent.devices import Devices
from teamrt.cli.service import with_ports
from teamrt.config.settings import Settings, TeamSettings
from teamrt.sim.arena import Arena
from teamrt.sim.live.field_server import FieldServer
from teamrt.world.percepts import WheelReading
from tests.drivers.benches import REAL_WHEELS, free_port, hurried


class FieldWithPlug(FieldServer):
    connected = True

    def plug(self, connected):
        self.connected = connected

    def stall(self, stalled):
        self.connected = not stalled

    def _actuate(self, request, sender):
        if self.connected:
            super()._actuate(request, sender)

    def _reply(self, body, client):
        if self.connected:
            super()._reply(body, client)


def simulated_bench():
    settings = with_ports(Settings(team=TeamSettings(robots=(1,))), field=free_port())
    settings = evolve(settings, refbox=evolve(settings.refbox, port=free_port(socket.SOCK_STREAM)))
    arena, kicks = Arena.for_match(settings, 1, "idle"), []
    arena.robot("us", 1).kick = kicks.append
    field = FieldWithPlug(settings, arena)
    return Bench(
        simulated.connect, settings, 1, field.run, field.plug, kicks, hurried(), field.stall
    )


class TestWheels(WheelsContract):
    @pytest.fixture(params=["simulated", *REAL_WHEELS, "serial-noisy"])
    def bench(self, request, build):
        return simulated_bench() if request.param == "simulated" else build(request.param).bench


class TestKicker(KickerContract):
    @pytest.fixture(params=["simulated", "serial", "serial-noisy"])
    def bench(self, request, build):
        return simulated_bench() if request.param == "simulated" else build(request.param).bench


class TestPerception(PerceptionContract):
    @pytest.fixture(params=["simulated", "udp"])
    def bench(self, request, build):
        if request.param == "simulated":
            return simulated_bench()
        robot = build("vesc")
        return evolve(robot.bench, driver=vision.connect, plug=robot.vision.plug)


class Careless:
    speeds = (0.0, 0.0, 0.0)

    def read(self):
        return WheelReading(self.speeds)

    def drive(self, speeds):
        self.speeds = tuple(speeds)

    def stop(self):
        pass


def bench_of(wheels):
    @asynccontextmanager
    async def connect(settings, robot):
        yield Devices(wheels=wheels)

    return Bench(connect, Settings(), plug=bool, clock=hurried(), stall=bool)


@pytest.mark.parametrize(
    ("test", "complaint"),
    [
        (WheelsContract.test_stop_stops_them, "after stop"),
        (WheelsContract.test_they_stop_when_only_read_and_then_recover, "no watchdog"),
        (WheelsContract.test_a_speed_that_is_no_number_stops_all, "turn on"),
        (WheelsContract.test_a_pulled_plug_is_a_fault_until_it_is_back, "no fault"),
        (WheelsContract.test_what_queued_up_is_not_taken_for_new, "an old reading"),
        (WheelsContract.test_a_stall_is_a_fault_and_holds_up_nothing, "no fault"),
    ],
)
def test_a_careless_driver_fails(test, complaint):
    with pytest.raises(AssertionError, match=complaint):
        test(None, bench_of(Careless()))


def test_a_driver_that_waits_fails():
    class Waiting(Careless):
        def read(self):
            time.sleep(0.006)
            return super().read()

    with pytest.raises(AssertionError, match="hold the control loop"):
        WheelsContract.test_no_call_waits(None, bench_of(Waiting()))


def test_a_driver_that_reads_more_slowly_than_its_device_writes_fails():
    class Lagging(Careless):
        queue, calls = deque([Careless.speeds] * 9), 0

        def read(self):
            self.calls += 1
            self.queue.append(self.speeds)
            return WheelReading(self.queue.popleft() if self.calls % 5 else self.queue[0])

    with pytest.raises(AssertionError, match="are old"):
        WheelsContract.test_readings_do_not_fall_behind(None, bench_of(Lagging()))


def test_a_reading_that_is_no_number_fails():
    class BrokenEncoder(Careless):
        def read(self):
            return WheelReading((*self.speeds[:2], nan))

    with pytest.raises(AssertionError, match="wrong order"):
        WheelsContract.test_each_wheel_follows_both_ways(None, bench_of(BrokenEncoder()))
