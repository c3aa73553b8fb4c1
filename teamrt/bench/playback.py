"""Stands in for hardware and team-mates by playing a simulated match back in real time."""

import pickle
from collections.abc import Iterator, Sequence
from math import floor
from pathlib import Path

import trio
from attrs import evolve

from teamrt.agent.cycle import CycleInput, CycleOutput
from teamrt.bench.figures import Durations
from teamrt.config.settings import Settings
from teamrt.geometry import STILL
from teamrt.link.messages import Heard, Message
from teamrt.link.transport import Link
from teamrt.motion.commands import Kick
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.world.percepts import KickerReading, VisionFrame, WheelReading


def write_inputs(path: Path, inputs: Sequence[CycleInput]) -> None:
    """One by one, so that the agent's memory is not swollen by the whole match."""
    with path.open("wb") as file:
        for given in inputs:
            pickle.dump(given, file)


def _endless_inputs(path: Path) -> Iterator[CycleInput]:
    size = path.stat().st_size
    while True:
        with path.open("rb") as file:
            while file.tell() < size:
                yield pickle.load(file)


class Ticks:
    """How late a loop on a fixed grid wakes. A tick that it misses makes the next that later."""

    def __init__(self, rate: float) -> None:
        self.lateness = Durations()
        self.due: float | None = None
        self._period = 1 / rate

    def tick(self) -> None:
        now = trio.current_time()
        if self.due is not None:
            self.lateness.add(now - self.due)
        self.due = (floor(now / self._period + 0.01) + 1) * self._period


class Playback:
    """The wheels, the camera and the link. What the agent commands changes nothing."""

    def __init__(self, settings: Settings, path: Path, link: Link) -> None:
        self.ticks = Ticks(settings.agent.wheel_rate)
        #: From a frame's arrival until the wheel driver has the setpoint.
        self.reactions = Durations()
        self.kicker = _Kicker()
        self._inputs = _endless_inputs(path)
        self._link = link
        self._kinematics = Kinematics(settings.platform)
        self._reading = WheelReading(self._kinematics.wheel_speeds(STILL))
        self._period = 1 / settings.platform.camera_rate
        self._due = trio.current_time()
        self._arrivals: dict[float, float] = {}
        self._heard: tuple[Heard, ...] = ()

    def read(self) -> WheelReading:
        self.ticks.tick()
        return self._reading

    def drive(self, speeds: Sequence[float]) -> None:
        pass

    def stop(self) -> None:
        pass

    async def next_frame(self) -> VisionFrame:
        self._due += self._period
        await trio.sleep_until(self._due)
        while True:
            given = next(self._inputs)
            shift = self._due - given.now
            self._heard += tuple(Heard(each.message, each.time + shift) for each in given.heard)
            if given.frames:
                break
        self._reading = WheelReading(self._kinematics.wheel_speeds(given.drive.measured))
        self.kicker.reading = given.kicker
        frame = evolve(given.frames[-1], captured=given.frames[-1].captured + shift)
        self._arrivals[frame.captured] = trio.current_time()
        return frame

    def observe(self, given: CycleInput, _output: CycleOutput) -> None:
        """Only a cycle's newest frame counts as answered."""
        if given.frames:
            newest = given.frames[-1].captured
            self.reactions.add(trio.current_time() - self._arrivals[newest])
            self._arrivals = {key: time for key, time in self._arrivals.items() if key > newest}

    def publish(self, message: Message, time: float) -> None:
        self._link.publish(message, time)

    def take_heard(self) -> tuple[Heard, ...]:
        heard, self._heard = self._heard, ()
        return heard


class _Kicker:
    reading = KickerReading()

    def read(self) -> KickerReading:
        return self.reading

    def grip(self, on: bool) -> None:
        pass

    def kick(self, kick: Kick) -> None:
        pass
