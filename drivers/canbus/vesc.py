"""VESC controllers on CAN."""

from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from math import ceil, floor, inf, tau
from struct import pack, unpack_from

from attrs import define

from drivers.battery import Battery
from drivers.canbus.frame import CanFrame
from drivers.canbus.wheels import open_wheels
from drivers.interlock import SILENCE
from teamrt.agent.devices import Devices
from teamrt.config.settings import Settings
from teamrt.errors import InputError

__all__ = ["connect"]

_BRAKE_CURRENT, _SPEED, _STATUS_1, _STATUS_5 = 2, 3, 9, 27
_FACTORY_MIN_ERPM = 900
_SLOWEST = 0.05  # m/s that a wheel must be able to do
_LIMP = 0.3  # s without current, far from the setpoint
_LIMP_SHOWN = 2.0  # s; at rest it cannot be seen, so the fault stays this long


def encode(command: int, controller: int, value: float) -> CanFrame:
    """Always four bytes: firmware disagrees with itself about the longer current command."""
    return CanFrame(command << 8 | controller, pack(">i", round(value)), extended=True)


@define
class _Motor:
    name: str
    asked: float = 0.0
    erpm: float = 0.0
    heard: float = -inf
    limp_since: float = inf


class Vescs:
    """A VESC reports no errors on CAN, so a fault is known by its effect: no torque."""

    def __init__(self, settings: Settings, battery: Battery) -> None:
        self._settings = settings.drivers.vesc
        self._motors = {
            number: _Motor(f"wheel {wheel} (VESC {number})")
            for wheel, number in enumerate(settings.drivers.can.ids, 1)
        }
        self._erpm = _erpm_per_radian(settings)
        self._battery = battery
        self._limp, self._limp_time = "", -inf

    def hear(self, now: float, frame: CanFrame) -> None:
        motor, command = self._motors.get(frame.id & 255), frame.id >> 8
        if motor is None or not frame.extended or len(frame.data) < 6:
            return
        if command == _STATUS_1:
            motor.erpm, current = unpack_from(">ih", frame.data)
            motor.heard = now
            self._watch_torque(now, motor, current)
        elif command == _STATUS_5:
            self._battery.measure(now, unpack_from(">h", frame.data, 4)[0] / 10)

    def speeds(self, now: float) -> list[float | None]:
        return [
            motor.erpm / self._erpm if now - motor.heard <= SILENCE else None
            for motor in self._motors.values()
        ]

    def fault(self, now: float) -> str | None:
        for motor in self._motors.values():
            if now - motor.heard > SILENCE:
                return f"{motor.name} is silent; check power, cable and id, and enable CAN status 1"
        return self._limp if now - self._limp_time < _LIMP_SHOWN else None

    def command(self, now: float, speeds: Sequence[float]) -> list[CanFrame]:
        return [
            self._turn(number, speed * self._erpm)
            for number, speed in zip(self._motors, speeds, strict=True)
        ]

    def stop(self) -> list[CanFrame]:
        return [self._turn(number, 0.0) for number in self._motors]

    def _turn(self, number: int, erpm: float) -> CanFrame:
        """Below its minimum speed a VESC would let the wheel roll, so it is told to brake."""
        if abs(erpm) < max(self._settings.min_erpm, 1.0):
            self._motors[number].asked = 0.0
            return encode(_BRAKE_CURRENT, number, self._settings.brake_current * 1000)
        self._motors[number].asked = erpm
        return encode(_SPEED, number, erpm)

    def _watch_torque(self, now: float, motor: _Motor, current: int) -> None:
        if current or not motor.asked or abs(motor.erpm - motor.asked) < abs(motor.asked) / 2:
            motor.limp_since = inf
            return
        motor.limp_since = min(motor.limp_since, now)
        if now - motor.limp_since > _LIMP:
            slow = abs(motor.asked) < _FACTORY_MIN_ERPM
            remedy = "lower its minimum ERPM" if slow else "read its faults"
            self._limp = f"{motor.name} gives no torque; {remedy} in VESC Tool"
            self._limp_time = now


def _erpm_per_radian(settings: Settings) -> float:
    return settings.drivers.vesc.pole_pairs * 60 / tau


def _refuse_unfit_tuning(settings: Settings) -> None:
    platform, vesc = settings.platform, settings.drivers.vesc
    erpm = _erpm_per_radian(settings) * settings.drivers.can.gear_ratio
    if vesc.min_erpm > (most := _SLOWEST / platform.wheel_radius * erpm):
        raise InputError(
            f"drivers.vesc.min_erpm: under {vesc.min_erpm:g} a wheel has no torque; set the speed "
            f"controller's minimum ERPM to {floor(most)} or less in VESC Tool, and the same here"
        )
    if vesc.ramp < (least := platform.max_wheel_acceleration * erpm):
        raise InputError(
            f"drivers.vesc.ramp: {vesc.ramp:g} is too slow for platform.max_wheel_acceleration; "
            f"set the speed controller's ramp to {ceil(least)} or more in VESC Tool, "
            "and the same here"
        )


@asynccontextmanager
async def connect(settings: Settings, robot: int) -> AsyncIterator[Devices]:
    _refuse_unfit_tuning(settings)
    battery = Battery(settings.drivers.battery)
    async with open_wheels(settings, Vescs(settings, battery), battery) as wheels:
        yield Devices(wheels=wheels)
