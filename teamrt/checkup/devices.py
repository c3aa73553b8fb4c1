"""Watches a standing robot's devices, and times its control cycle on what they report."""

from itertools import pairwise
from math import degrees
from statistics import median
from time import perf_counter

import trio

from teamrt.agent.corrections import VisionCorrection
from teamrt.agent.cycle import Cycle, CycleInput
from teamrt.agent.devices import Hardware, Mistake, corrected
from teamrt.agent.wheel_loop import WheelLoop
from teamrt.checkup.finding import Finding
from teamrt.checkup.sight import judge_ball, judge_unit
from teamrt.config.settings import Settings
from teamrt.game.state import GameState, Phase
from teamrt.link.messages import CoachOrders, Heard
from teamrt.world.percepts import VisionFrame
from teamrt.world.world import World

_START_UP = 4.0  # s for the wheels and the camera to get ready
_FIRST_FRAMES = 20  # not judged: they build the localisation's tables and search for the pose
_WATCHING = 2.0  # s
_LOW_BATTERY = 0.3
_LEAST_RATE = 0.8  # of platform.camera_rate
_PLAYING = CoachOrders(GameState(Phase.STARTED))


async def check_devices(settings: Settings, cycle: Cycle, raw: Hardware) -> list[Finding]:
    """The cycle decides as in play, but the wheels are only ever told to stand."""
    watch = _Watch(settings, cycle, raw)
    async with trio.open_nursery() as nursery:
        nursery.start_soon(watch.stand)
        nursery.start_soon(watch.look)
        with trio.move_on_after(_START_UP):
            await watch.ready.wait()
        watch.begin()
        await trio.sleep(_WATCHING)
        nursery.cancel_scope.cancel()
    findings = [*watch.drive(), watch.kicker(), *watch.vision()]
    said = {finding.text for finding in findings}
    for device, text in raw.problems():
        if text not in said:
            name = device.replace("perception", "vision")
            findings.append(
                Finding(name, "failed" if isinstance(text, Mistake) else "warning", text)
            )
    return [*findings, watch.timing()]


class _Watch:
    def __init__(self, settings: Settings, cycle: Cycle, raw: Hardware) -> None:
        self._settings, self._cycle, self._hardware = settings, cycle, corrected(raw, settings)
        self._perception = raw.perception
        self._correction = VisionCorrection(settings.drivers.conventions)
        self._loop = WheelLoop(settings)
        self._world: World | None = None
        self.ready = trio.Event()
        self.begin()

    def begin(self) -> None:
        self._fault: str | None = None
        self._ticks: list[float] = []
        self._ages: list[float] = []
        self._cycles: list[float] = []
        self._raw_frames: list[VisionFrame] = []
        self._frames: list[VisionFrame] = []

    async def stand(self) -> None:
        still = [0.0] * len(self._settings.platform.wheel_angles)
        while True:
            now = trio.current_time()
            self._ticks.append(now)
            self._loop.step(now, None, self._hardware.wheels.read())
            self._hardware.wheels.drive(still)
            self._hardware.kicker.grip(False)
            self._fault = self._loop.report.fault or self._fault
            if self._loop.report.fault is None and len(self._ages) >= _FIRST_FRAMES:
                self.ready.set()
            await trio.sleep_until(now + 1 / self._settings.agent.wheel_rate)

    async def look(self) -> None:
        while True:
            await trio.lowlevel.checkpoint()
            raw = await self._perception.next_frame()
            frame = self._correction.frame(raw)
            self._raw_frames.append(raw)
            self._frames.append(frame)
            now, kicker = trio.current_time(), self._hardware.kicker.read()
            given = CycleInput(now, (frame,), self._loop.report, kicker, (Heard(_PLAYING, now),))
            started = perf_counter()
            self._world = self._cycle.step(given).world
            self._cycles.append(perf_counter() - started)
            self._ages.append(now - frame.captured)

    def drive(self) -> list[Finding]:
        if self._fault:
            return [Finding("wheels", "failed", self._fault)]
        findings = [Finding("wheels", "ok", "all answer, and none has a fault")]
        if known := self._hardware.watchdog:
            findings.append(Finding("watchdog", "ok", known))
        else:
            text = "cannot be seen at rest; put the robot on a stand and add --wheel-test"
            findings.append(Finding("watchdog", "warning", text))
        if (charge := self._loop.report.battery) is not None:
            low = Finding("battery", "failed", f"{charge:.0%}; change or charge it")
            findings.append(
                low if charge < _LOW_BATTERY else Finding("battery", "ok", f"{charge:.0%}")
            )
        return findings

    def kicker(self) -> Finding:
        reading = self._hardware.kicker.read()
        if self._settings.drivers.kicker.lower() == "none":
            return Finding("kicker", "ok", "none is fitted")
        if reading.fault:
            return Finding("kicker", "failed", reading.fault)
        if not reading.ready:
            return Finding("kicker", "warning", "not ready; switch it on and let it charge")
        return Finding("kicker", "ok", "ready")

    def vision(self) -> list[Finding]:
        if not self._ages or self._world is None:
            remedy = "start it, compare its port with [drivers], and heed any other message"
            return [Finding("vision", "failed", f"no frames; {remedy}")]
        platform = self._settings.platform
        rate, age = len(self._ages) / _WATCHING, median(self._ages)
        text = f"{rate:.0f} frames/s, {age * 1000:.0f} ms old"
        if rate < _LEAST_RATE * platform.camera_rate:
            remedy = f"speed it up, or lower platform.camera_rate ({platform.camera_rate:g})"
            frames = Finding("vision", "failed", f"{text}; {remedy}")
        elif not 0 <= age <= platform.delay + 1 / platform.camera_rate:
            remedy = f"correct their capture times, or platform.delay ({platform.delay:g} s)"
            frames = Finding("vision", "failed", f"{text}; {remedy}")
        else:
            frames = Finding("vision", "ok", text)
        # A pose means nothing while its unit is wrong.
        pose = [*judge_unit(self._settings, self._raw_frames)] or [_judge_pose(self._world)]
        return [frames, *pose, judge_ball(self._frames)]

    def timing(self) -> Finding:
        gaps = [after - before for before, after in pairwise(self._ticks)]
        gap, cycle = max(gaps, default=_WATCHING), median(self._cycles or [0.0])
        text = f"the wheels waited {gap * 1000:.0f} ms at most"
        text += f", a cycle takes {cycle * 1000:.1f} ms" if self._cycles else ""
        slow = cycle > 0.5 / self._settings.platform.camera_rate
        if slow or gap > self._settings.agent.setpoint_timeout / 2:
            remedy = "stop other programs, and take this computer out of power saving"
            return Finding("timing", "failed", f"{text}; {remedy}")
        return Finding("timing", "ok", text)


def _judge_pose(world: World) -> Finding:
    me = world.present.me
    if not me.localised:
        return Finding("pose", "failed", "unknown; put the robot on the field, where it sees lines")
    place = f"({me.pose.x:.1f}, {me.pose.y:.1f}) m, heading {degrees(me.pose.heading):.0f}°"
    if me.pose.x > 0:
        remedy = "if it stands in ours, change ends.first_half"
        return Finding("pose", "warning", f"{place}: in the opponents' half at kick-off; {remedy}")
    return Finding("pose", "ok", f"{place}: in our own half at kick-off")
