"""What every driver must do, as pytest classes to inherit from. See docs/drivers.md.

On real hardware these turn the wheels and fire the kicker: use a stand, and no ball.
"""

from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager
from itertools import pairwise
from math import isfinite, nan
from statistics import median
from time import perf_counter
from typing import Any
from unittest import SkipTest

import trio
from attrs import frozen

from drivers.interlock import LONGEST_WATCHDOG
from teamrt.agent.devices import Devices, Driver, Kicker, Wheels
from teamrt.config.settings import Settings
from teamrt.motion.commands import Kick

__all__ = ["Bench", "KickerContract", "PerceptionContract", "WheelsContract"]

_START_UP = 10.0  # s
_SETTLING = 0.5  # s
_SPEED = 3.0  # rad/s
_TOLERANCE = 0.6  # rad/s
_LONG_RUN = 3.0  # s in which a queue that is read too slowly grows past _SETTLING
_LONGEST_CALL = 0.4  # s; less than any watchdog may take, more than a busy computer explains


@frozen
class Bench:
    """A driver and what it is plugged into. Supply one as the fixture `bench`."""

    driver: Driver
    settings: Settings
    robot: int = 1
    #: Runs beside the driver, if the hardware is emulated.
    hardware: Callable[[], Awaitable[None]] = trio.sleep_forever
    #: Pulls a plug with False, and puts it back with True.
    plug: Callable[[bool], None] | None = None
    #: The kicks that the hardware has fired.
    kicks: Sequence[Kick] | None = None
    #: An emulation may hurry with trio.testing.MockClock(autojump_threshold=0).
    clock: trio.abc.Clock | None = None
    #: With True the hardware or its adapter hangs: still plugged in, it neither reads nor writes.
    stall: Callable[[bool], None] | None = None

    @asynccontextmanager
    async def opened(self) -> AsyncIterator[Devices]:
        async with trio.open_nursery() as nursery:
            nursery.start_soon(self.hardware)
            async with self.driver(self.settings, self.robot) as devices:
                try:
                    yield devices
                finally:
                    if devices.wheels:
                        devices.wheels.stop()
            nursery.cancel_scope.cancel()

    async def repeat(self, seconds: float, step: Callable[[], object]) -> bool:
        """Calls `step` at the wheel rate. True as soon as that returns True."""
        end = trio.current_time() + seconds
        while trio.current_time() < end:
            if step() is True:
                return True
            await trio.sleep(1 / self.settings.agent.wheel_rate)
        return False


def _on(device: str) -> Callable[[Callable[..., Awaitable[None]]], Callable[[Any, Bench], None]]:
    """Makes a plain test of an async one, which gets the opened device."""

    def decorate(body: Callable[..., Awaitable[None]]) -> Callable[[Any, Bench], None]:
        async def run(self: Any, bench: Bench) -> None:
            async with bench.opened() as devices:
                assert getattr(devices, device), f"the driver supplies no {device}"
                await body(self, bench, getattr(devices, device))

        def test(self: Any, bench: Bench) -> None:
            try:
                trio.run(run, self, bench, clock=bench.clock)
            except ExceptionGroup as group:
                error: Exception = group
                while isinstance(error, ExceptionGroup) and len(error.exceptions) == 1:
                    error = error.exceptions[0]
                raise error from None

        return test

    return decorate


def _driving(wheels: Wheels, speeds: Sequence[float]) -> Callable[[], None]:
    def step() -> None:
        wheels.read()
        wheels.drive(speeds)

    return step


def _idling(kicker: Kicker) -> Callable[[], None]:
    def step() -> None:
        kicker.read()
        kicker.grip(False)

    return step


async def _hold(bench: Bench, wheels: Wheels, speeds: Sequence[float], seconds: float) -> None:
    await bench.repeat(seconds, _driving(wheels, speeds))


async def _ready(bench: Bench, wheels: Wheels) -> list[float]:
    still = [0.0] * len(bench.settings.platform.wheel_angles)

    def step() -> bool:
        wheels.drive(still)
        return wheels.read().fault is None

    assert await bench.repeat(_START_UP, step), f"never ready: {wheels.read().fault}"
    return still


async def _turning(bench: Bench, wheels: Wheels) -> list[float]:
    speeds = [_SPEED for _ in await _ready(bench, wheels)]
    await _hold(bench, wheels, speeds, _SETTLING)
    _expect(wheels, speeds, "they do not follow")
    return speeds


def _expect(wheels: Wheels, speeds: Sequence[float], otherwise: str) -> None:
    reading = wheels.read()
    errors = [abs(a - b) for a, b in zip(reading.speeds, speeds, strict=True)]
    assert all(e < _TOLERANCE for e in errors), f"{otherwise}: expected {speeds}, got {reading}"


def _plug(bench: Bench) -> Callable[[bool], None]:
    if bench.plug is None:
        raise SkipTest("the bench has no plug to pull")
    return bench.plug


def _stall(bench: Bench) -> Callable[[bool], None]:
    if bench.stall is None:
        raise SkipTest("the bench cannot stall its hardware")
    return bench.stall


async def _never_waits(bench: Bench, step: Callable[[], object], seconds: float) -> None:
    """Timed on the computer's own clock, which goes on during a call when a hurried one stands."""
    took = []

    def timed() -> None:
        start = perf_counter()
        step()
        took.append(perf_counter() - start)
        assert took[-1] < _LONGEST_CALL, f"a call held the control loop for {took[-1]:.1f} s"

    await bench.repeat(seconds, timed)
    period = 1 / bench.settings.agent.wheel_rate
    assert median(took) < period, f"calls hold the control loop for {median(took):.3f} s each"


async def _never_waits_unplugged(bench: Bench, step: Callable[[], object]) -> None:
    await _never_waits(bench, step, _SETTLING)
    if bench.plug:
        for connected in (False, True):
            bench.plug(connected)
            await _never_waits(bench, step, _SETTLING)


async def _unplug_unheard(bench: Bench) -> float:
    """Nobody calls the driver while data queues up, the plug is pulled, and that data grows old."""
    plug = _plug(bench)
    await trio.sleep(_SETTLING)
    plug(False)
    pulled = trio.current_time()
    await trio.sleep(3 * _SETTLING)
    return pulled


class WheelsContract:
    @_on("wheels")
    async def test_a_reading_is_usable_from_the_start(self, bench: Bench, wheels: Wheels) -> None:
        first = wheels.read()
        still = await _ready(bench, wheels)
        for reading in (first, wheels.read()):
            assert len(reading.speeds) == len(still), f"not one speed a wheel: {reading}"
            assert isfinite(sum(reading.speeds)), reading
            assert reading.battery is None or 0 <= reading.battery <= 1, reading

    @_on("wheels")
    async def test_each_wheel_follows_both_ways(self, bench: Bench, wheels: Wheels) -> None:
        still = await _ready(bench, wheels)
        for wheel in range(len(still)):
            for speed in (_SPEED, -_SPEED):
                speeds = [speed if each == wheel else 0.0 for each in range(len(still))]
                await _hold(bench, wheels, speeds, _SETTLING)
                _expect(wheels, speeds, "wrong order, sign or unit")

    @_on("wheels")
    async def test_stop_stops_them(self, bench: Bench, wheels: Wheels) -> None:
        speeds = await _turning(bench, wheels)
        wheels.stop()
        await bench.repeat(0.18, wheels.read)  # sooner than a watchdog would
        _expect(wheels, [0.0 for _ in speeds], "they turn on after stop()")

    @_on("wheels")
    async def test_they_stop_when_only_read_and_then_recover(
        self, bench: Bench, wheels: Wheels
    ) -> None:
        speeds = await _turning(bench, wheels)
        await bench.repeat(LONGEST_WATCHDOG + _SETTLING, wheels.read)
        _expect(wheels, [0.0 for _ in speeds], "no watchdog, or the driver feeds it by itself")
        await _turning(bench, wheels)

    @_on("wheels")
    async def test_a_speed_that_is_no_number_stops_all(self, bench: Bench, wheels: Wheels) -> None:
        speeds = await _turning(bench, wheels)
        await _hold(bench, wheels, [nan, *speeds[1:]], _SETTLING)
        _expect(wheels, [0.0 for _ in speeds], "they turn on")

    @_on("wheels")
    async def test_a_pulled_plug_is_a_fault_until_it_is_back(
        self, bench: Bench, wheels: Wheels
    ) -> None:
        plug, speeds = _plug(bench), await _turning(bench, wheels)
        plug(False)
        await _hold(bench, wheels, speeds, _SETTLING)
        assert wheels.read().fault, "no fault is reported"
        plug(True)
        await _turning(bench, wheels)

    @_on("wheels")
    async def test_no_call_waits(self, bench: Bench, wheels: Wheels) -> None:
        speeds = await _turning(bench, wheels)
        await _never_waits_unplugged(bench, _driving(wheels, speeds))

    @_on("wheels")
    async def test_readings_do_not_fall_behind(self, bench: Bench, wheels: Wheels) -> None:
        speeds = await _turning(bench, wheels)
        await _hold(bench, wheels, speeds, _LONG_RUN)
        backwards = [-speed for speed in speeds]
        await _hold(bench, wheels, backwards, _SETTLING)
        _expect(wheels, backwards, "readings or commands are old")

    @_on("wheels")
    async def test_what_queued_up_is_not_taken_for_new(self, bench: Bench, wheels: Wheels) -> None:
        await _ready(bench, wheels)
        await _unplug_unheard(bench)
        assert wheels.read().fault, "an old reading passes for a new one"

    @_on("wheels")
    async def test_a_stall_is_a_fault_and_holds_up_nothing(
        self, bench: Bench, wheels: Wheels
    ) -> None:
        stall, speeds = _stall(bench), await _turning(bench, wheels)
        stall(True)
        await _never_waits(bench, _driving(wheels, speeds), _LONG_RUN)
        assert wheels.read().fault, "no fault is reported"
        await _never_waits(bench, wheels.stop, 0.05)
        stall(False)
        await _turning(bench, wheels)


class KickerContract:
    @_on("kicker")
    async def test_it_gets_ready_and_fires_once_for_each_kick(
        self, bench: Bench, kicker: Kicker
    ) -> None:
        for _ in range(2):
            await _charged(bench, kicker)
            kicker.kick(Kick(1.0))
            await bench.repeat(_SETTLING, lambda: kicker.grip(False))
        assert bench.kicks is None or [*bench.kicks] == [Kick(1.0)] * 2, bench.kicks

    @_on("kicker")
    async def test_a_kick_while_unplugged_is_not_fired_later(
        self, bench: Bench, kicker: Kicker
    ) -> None:
        plug = _plug(bench)
        await _charged(bench, kicker)
        plug(False)
        kicker.kick(Kick(1.0))
        await bench.repeat(_SETTLING, lambda: kicker.grip(False))
        assert not kicker.read().ready, "it claims to be ready"
        plug(True)
        await _charged(bench, kicker)
        assert not bench.kicks, bench.kicks

    @_on("kicker")
    async def test_no_kicker_call_waits(self, bench: Bench, kicker: Kicker) -> None:
        await _charged(bench, kicker)
        await _never_waits_unplugged(bench, _idling(kicker))

    @_on("kicker")
    async def test_it_is_not_ready_on_old_word(self, bench: Bench, kicker: Kicker) -> None:
        await _charged(bench, kicker)
        await _unplug_unheard(bench)
        assert not kicker.read().ready, "an old reading passes for a new one"

    @_on("kicker")
    async def test_a_kick_during_a_stall_is_not_fired_later(
        self, bench: Bench, kicker: Kicker
    ) -> None:
        stall = _stall(bench)
        await _charged(bench, kicker)
        stall(True)
        await _never_waits(bench, _idling(kicker), _SETTLING)
        assert not kicker.read().ready, "it claims to be ready"
        await _never_waits(bench, lambda: kicker.kick(Kick(1.0)), 0.05)
        await bench.repeat(_SETTLING, lambda: kicker.grip(False))
        stall(False)
        await _charged(bench, kicker)
        assert not bench.kicks, bench.kicks


async def _charged(bench: Bench, kicker: Kicker) -> None:
    def step() -> bool:
        kicker.grip(False)
        return (reading := kicker.read()).ready and reading.fault is None

    assert await bench.repeat(_START_UP, step), f"never ready: {kicker.read()}"


class PerceptionContract:
    @_on("perception")
    async def test_frames_are_new_and_timed_on_our_clock(self, bench: Bench, camera: Any) -> None:
        times = []
        with trio.fail_after(_START_UP):
            for _ in range(20):
                frame = await camera.next_frame()
                age = trio.current_time() - frame.captured
                assert 0 <= age < bench.settings.agent.vision_timeout, f"a frame is {age} s old"
                points = (*(ball.position for ball in frame.balls), *frame.obstacles)
                assert all(p.length < 100 for p in (*points, *frame.line_points)), "not in metres"
                times.append(frame.captured)
        assert all(a < b for a, b in pairwise(times)), f"repeated or out of order: {times}"

    @_on("perception")
    async def test_unplugged_it_invents_nothing(self, bench: Bench, camera: Any) -> None:
        plug = _plug(bench)
        with trio.fail_after(_START_UP):
            await camera.next_frame()
        plug(False)
        pulled = trio.current_time()
        with trio.move_on_after(2 * _SETTLING):
            while True:
                assert (await camera.next_frame()).captured <= pulled + 0.1, "a frame from nowhere"
        plug(True)
        with trio.fail_after(_START_UP):
            assert (await camera.next_frame()).captured > pulled, "an old frame"

    @_on("perception")
    async def test_frames_that_queued_up_keep_their_age(self, bench: Bench, camera: Any) -> None:
        with trio.fail_after(_START_UP):
            await camera.next_frame()
        pulled = await _unplug_unheard(bench)
        with trio.move_on_after(_SETTLING):
            while True:
                captured = (await camera.next_frame()).captured
                assert captured <= pulled + 0.1, "an old frame passes for a new one"
