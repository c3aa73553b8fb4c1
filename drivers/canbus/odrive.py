"""ODrive controllers: start-up, the proof of their watchdogs, and recovery."""

from collections import deque
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from enum import Enum, auto
from math import inf
from struct import unpack_from

from drivers.battery import Battery
from drivers.canbus.frame import CanFrame
from drivers.canbus.odrive_axis import BUS_VOLTAGE, CALIBRATIONS, CLOSED_LOOP, IDLE, Axis
from drivers.canbus.wheels import open_wheels
from drivers.interlock import LONGEST_WATCHDOG
from teamrt.agent.devices import Devices
from teamrt.config.settings import Settings
from teamrt.errors import InputError

__all__ = ["connect"]

_LAST_NODE = 62  # 63 means "all" or "unaddressed" in firmware 0.6
_HEADROOM = 1.1  # of the controller's speed limit over the platform's
_HEARTBEAT = 0.12  # s in which one is due
_RETRY = 1.0  # s
_STANDING = 1.0  # rad/s of a wheel
_FAILURES, _FAILURES_KEPT = 3, 30.0  # so many in so many seconds, and the motors get a rest


class _Stage(Enum):
    WAITING = auto()  # for all to answer and stand
    ARMING = auto()
    CALIBRATING = auto()  # only the order; WAITING sits the rest out
    PROVING = auto()  # silent on purpose, until every watchdog has expired
    RUNNING = auto()


class ODrives:
    """The axes go through each stage together, since clearing one's errors may clear another's.

    No stage waits: setpoints flow throughout, or the watchdogs would expire meanwhile. In 0.5.6
    they run from power-up and abort the drive's own start-up calibration, so we order it.
    """

    def __init__(self, settings: Settings, battery: Battery) -> None:
        can = settings.drivers.can
        self._nodes = {node: Axis(wheel, node) for wheel, node in enumerate(can.ids, 1)}
        self._axes = list(self._nodes.values())
        self._speed_limit = _HEADROOM * settings.platform.max_wheel_speed * can.gear_ratio
        self._standing = _STANDING * can.gear_ratio
        self._current_limit = settings.drivers.odrive.current_limit
        self._calibration = CALIBRATIONS.get(settings.drivers.odrive.calibration)
        self._battery = battery
        self._stage, self._since = _Stage.WAITING, inf
        self._chores: deque[CanFrame] = deque()
        self._next_question = -inf
        self._proven = False
        self._unguarded: Axis | None = None
        self._failures: deque[float] = deque([-inf] * _FAILURES, maxlen=_FAILURES)

    def hear(self, now: float, frame: CanFrame) -> None:
        axis, command = self._nodes.get(frame.id >> 5), frame.id & 31
        if axis is None or frame.extended:
            return
        if command == BUS_VOLTAGE and len(frame.data) >= 4:
            self._battery.measure(now, unpack_from("<f", frame.data)[0])
        axis.hear(now, command, frame.data)

    def speeds(self, now: float) -> list[float | None]:
        return [axis.speed(now) for axis in self._axes]

    def fault(self, now: float) -> str | None:
        if silence := self._silence(now):
            return silence
        if self._stage is _Stage.RUNNING:
            return self._trouble()
        for axis in self._axes:
            if axis.failed or axis.state in CALIBRATIONS.values():
                return axis.trouble()
        if self._unguarded:
            return (
                f"{self._unguarded.name} has no watchdog of {LONGEST_WATCHDOG:g} s or less; "
                "save enable_watchdog = True and watchdog_timeout = 0.2 in it"
            )
        refused = self._stage is _Stage.ARMING and now - self._since > _RETRY / 2
        return (refused and self._trouble()) or "the ODrives are starting"

    def command(self, now: float, speeds: Sequence[float]) -> list[CanFrame]:
        self._advance(now, moving=any(speeds))
        if self._stage is _Stage.PROVING:
            return []  # any frame at all would feed a watchdog
        frames = [axis.set_speed(speed) for axis, speed in zip(self._axes, speeds, strict=True)]
        if now >= self._next_question and not self._chores:
            self._ask(now)
        if self._chores:  # one at a time: socketcan queues only ten frames
            frames.append(self._chores.popleft())
        return frames

    def stop(self) -> list[CanFrame]:
        """They hold still until their watchdogs let them go idle."""
        return [axis.set_speed(0.0) for axis in self._axes]

    def _advance(self, now: float, moving: bool) -> None:
        for axis in self._axes:
            if axis.is_gone(now):  # a restart loses whatever was not saved
                self._proven = axis.calibrated = False
        if self._silence(now):
            self._enter(_Stage.WAITING, now)
        elif self._stage is _Stage.WAITING:
            self._since = min(self._since, now)
            if not moving and self._may_arm(now):
                self._arm(now)
        elif self._stage is _Stage.ARMING:
            self._confirm(now)
        elif self._stage is _Stage.CALIBRATING:
            if self._chores:
                self._since = now
            elif now - self._since > 2 * _HEARTBEAT:
                self._enter(_Stage.WAITING, now)
        elif self._stage is _Stage.PROVING:
            self._prove(now)
        elif self._trouble():
            if any(axis.failed for axis in self._axes):
                self._failures.append(now)
            self._enter(_Stage.WAITING, now)

    def _may_arm(self, now: float) -> bool:
        """Before the first time, the pause lets each axis say which firmware it has."""
        return (
            (self._proven or now - self._since > 3 * _HEARTBEAT)
            and now - self._failures[0] > _FAILURES_KEPT
            and all(
                axis.state in (IDLE, CLOSED_LOOP)
                and not axis.emergency
                and abs(axis.speed(now) or 0.0) < self._standing
                for axis in self._axes
            )
        )

    def _arm(self, now: float) -> None:
        self._enter(_Stage.ARMING, now)
        for axis in self._axes:
            self._chores += axis.arming(self._speed_limit, self._current_limit)

    def _confirm(self, now: float) -> None:
        """Commands get no reply, so only a later heartbeat tells."""
        if any(axis.emergency for axis in self._axes):
            self._enter(_Stage.WAITING, now)
        elif self._chores:
            self._since = now
        elif all(axis.heartbeat_time > self._since for axis in self._axes) and not self._trouble():
            self._enter(_Stage.RUNNING if self._proven else _Stage.PROVING, now)
        elif now - self._since > _RETRY:
            self._calibrate_or_wait(now)

    def _calibrate_or_wait(self, now: float) -> None:
        """Only an axis that refused to arm, and once: a wheel must not twitch on and on."""
        self._enter(_Stage.WAITING, now)
        refusing = [axis for axis in self._axes if axis.state == IDLE and not axis.calibrated]
        if self._calibration and refusing:
            self._enter(_Stage.CALIBRATING, now)
            for axis in refusing:
                axis.calibrated = True
                self._chores += axis.calibrating(self._calibration)

    def _prove(self, now: float) -> None:
        awake = [axis for axis in self._axes if not axis.watchdog_expired]
        if not awake or now - self._since > LONGEST_WATCHDOG + _HEARTBEAT:
            self._proven, self._unguarded = not awake, next(iter(awake), None)
            self._enter(_Stage.WAITING, now)

    def _ask(self, now: float) -> None:
        if self._stage is _Stage.WAITING:
            self._chores += [axis.ask_version() for axis in self._axes]
            self._next_question = now + _HEARTBEAT
        elif self._stage is _Stage.RUNNING:
            self._chores.append(self._axes[0].ask_voltage())
            self._next_question = now + _RETRY

    def _enter(self, stage: _Stage, now: float) -> None:
        if stage is not self._stage:
            self._chores.clear()
            self._next_question = now
        self._stage, self._since = stage, now

    def _silence(self, now: float) -> str | None:
        return next(filter(None, (axis.silence(now) for axis in self._axes)), None)

    def _trouble(self) -> str | None:
        return next(filter(None, (axis.trouble() for axis in self._axes)), None)


@asynccontextmanager
async def connect(settings: Settings, robot: int) -> AsyncIterator[Devices]:
    if any(node > _LAST_NODE for node in settings.drivers.can.ids):
        raise InputError(f"drivers.can.ids: give each ODrive a node id from 0 to {_LAST_NODE}")
    battery = Battery(settings.drivers.battery)
    async with open_wheels(settings, ODrives(settings, battery), battery) as wheels:
        yield Devices(wheels=wheels, watchdog="each axis was seen to disarm without commands")
