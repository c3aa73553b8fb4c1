import socket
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
    return Bench(simulated.connect, settings, 1, field.run, field.plug, kicks, hurried())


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


@pytest.mark.parametrize(
    ("test", "complaint"),
    [
        (WheelsContract.test_stop_stops_them, "after stop"),
        (WheelsContract.test_they_stop_when_only_read_and_then_recover, "no watchdog"),
        (WheelsContract.test_a_speed_that_is_no_number_stops_all, "turn on"),
        (WheelsContract.test_a_pulled_plug_is_a_fault_until_it_is_back, "no fault"),
    ],
)
def test_a_careless_driver_fails(test, complaint):
    @asynccontextmanager
    async def connect(settings, robot):
        yield Devices(wheels=Careless())

    with pytest.raises(AssertionError, match=complaint):
        test(None, Bench(connect, Settings(), plug=lambda connected: None, clock=hurried()))


def test_a_reading_that_is_no_number_fails():
    class BrokenEncoder(Careless):
        def read(self):
            return WheelReading((*self.speeds[:2], nan))

    @asynccontextmanager
    async def connect(settings, robot):
        yield Devices(wheels=BrokenEncoder())

    bench = Bench(connect, Settings(), clock=hurried())
    with pytest.raises(AssertionError, match="wrong order"):
        WheelsContract.test_each_wheel_follows_both_ways(None, bench)
