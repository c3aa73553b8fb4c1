"""Wheels behind CAN controllers: gearing, direction and the interlock."""

from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager

import trio

from drivers.battery import Battery
from drivers.canbus.bus import Bus, open_bus
from drivers.canbus.frame import Controllers
from drivers.interlock import Interlock
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.world.percepts import WheelReading


class CanWheels:
    """Sends only when it is driven, so nothing feeds the watchdogs once the control loop hangs."""

    def __init__(
        self, settings: Settings, bus: Bus, controllers: Controllers, battery: Battery
    ) -> None:
        can = settings.drivers.can
        self._gears = [-can.gear_ratio if n in can.reversed else can.gear_ratio for n in can.ids]
        self._bus, self._controllers, self._battery = bus, controllers, battery
        self._interlock = Interlock(settings.platform)

    def read(self) -> WheelReading:
        now = trio.current_time()
        for arrival, frame in self._bus.receive(now):
            self._controllers.hear(arrival, frame)
        fault = self._fault(now) or self._interlock.fault
        return WheelReading(self._measured(now), self._battery.charge, fault)

    def drive(self, speeds: Sequence[float]) -> None:
        now = trio.current_time()
        permitted = self._interlock.permit(now, speeds, self._measured(now), self._fault(now))
        motors = [speed * gear + 0.0 for speed, gear in zip(permitted, self._gears, strict=True)]
        self._bus.send(now, self._controllers.command(now, motors))

    def stop(self) -> None:
        self._interlock.stop()
        self._bus.send(trio.current_time(), self._controllers.stop())

    def _fault(self, now: float) -> str | None:
        return self._bus.fault or self._controllers.fault(now)

    def _measured(self, now: float) -> tuple[float, ...]:
        """The best guess for a silent wheel is what it was told."""
        each = zip(self._controllers.speeds(now), self._gears, self._interlock.speeds, strict=True)
        return tuple([told if motor is None else motor / gear for motor, gear, told in each])


@asynccontextmanager
async def open_wheels(
    settings: Settings, controllers: Controllers, battery: Battery
) -> AsyncIterator[CanWheels]:
    ids, wheels = settings.drivers.can.ids, len(settings.platform.wheel_angles)
    if len(ids) != wheels:
        raise InputError(f"drivers.can.ids: lists {len(ids)}; give one for each of {wheels} wheels")
    async with open_bus(settings.drivers.can) as bus:
        yield CanWheels(settings, bus, controllers, battery)
