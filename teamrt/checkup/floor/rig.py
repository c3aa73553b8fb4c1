"""Moves the robot in short strokes under the guard, and looks where each has ended."""

from collections.abc import Sequence
from math import inf, sqrt

from attrs import evolve

from teamrt.agent.corrections import VisionCorrection, WheelCorrection, for_drivers
from teamrt.checkup.floor.guard import DoubtError, Guard
from teamrt.checkup.floor.port import Port
from teamrt.checkup.floor.stations import LineTracker, Station, Stroke
from teamrt.config.settings import Settings
from teamrt.config.tables.corrections import Conventions, Wiring
from teamrt.geometry import Twist
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.world.percepts import KickerReading, VisionFrame

_STROKE, _RAMP = 1.5, 0.25  # s; the longest stroke, 0.34 m, then peaks under 0.3 m/s
_SETTLING, _LOOKING = 0.25, 0.5  # s; the platform's delay is added to the first
_PATIENCE = 4.0  # s for wheels and vision to get ready
_FEWEST_POSES = 4
_SURE_RIM_SPEED = 0.1  # m/s at which any drive must turn; a VESC may stand below 0.05


class Rig:
    """Without `conventions`, frames stay as the driver gives them."""

    def __init__(self, port: Port, settings: Settings, conventions: Conventions | None) -> None:
        self.port, self.settings = port, settings
        self.grip = False
        self.kicker = KickerReading()
        self._correction = VisionCorrection(conventions) if conventions else None
        self._still = (0.0,) * len(settings.platform.wheel_angles)
        self._lines: LineTracker | None = None
        self._now = -inf
        self._turning: Sequence[float] = self._still

    async def begin(self) -> Station:
        """Waits for sound wheels and a pose. Its place is the middle of the test's square."""
        frames = await self._await_frames()
        if 2 * _poses(frames) < len(frames):
            self._lines = LineTracker(self.settings)
        frames = [self._located(frame) for frame in frames]
        self.guard = Guard(self.settings, self._station_of(frames).position)
        return await self.resume()

    async def resume(self) -> Station:
        """Looks afresh. Due after every pause in which the rig was not running."""
        await self._await_frames()
        self.guard.wake(self._now)
        return await self._look()

    async def move(self, travel: Sequence[float], seconds: float = _STROKE) -> Stroke:
        """Turns each of the driver's outputs by so many radians, all starting and ending as one."""
        platform, longest = self.settings.platform, max(map(abs, travel))
        # The driver would cap a faster stroke, which then passed for a wrong scale.
        seconds = max(
            seconds, _RAMP + longest / for_drivers(self.settings).platform.max_wheel_speed
        )
        top = [each / (seconds - _RAMP) for each in travel]
        main = max(range(len(top)), key=lambda output: abs(top[output]))
        share = sent = turned = elapsed = 0.0  # `sent` counts seconds at the top speed
        while (left := seconds - _RAMP - sent) > 0:
            share = min(share + elapsed / _RAMP, 1.0, sqrt(2 * left / _RAMP))
            share, before = 0.0 if self.guard.is_blind(self._now) else share, self._now
            await self._step([share * speed for speed in top], top)
            elapsed = self._now - before
            sent += share * elapsed
            turned += self._turning[main] * elapsed
        settled = self._now + _SETTLING + platform.delay
        while self._now < settled:
            before = self._now
            await self._step(self._still, top)
            turned += self._turning[main] * (self._now - before)
        if abs(top[main]) * platform.wheel_radius > _SURE_RIM_SPEED and turned / travel[main] < 0.5:
            remedy = "check its motor, its encoder and the emergency stop"
            raise DoubtError(f"output {main + 1} does not turn as asked; {remedy}")
        return Stroke(tuple([speed * sent for speed in top]), self.station, await self._look())

    async def drive(self, wiring: Wiring, step: Twist, seconds: float = _STROKE) -> Stroke:
        """Moves the body by `step`, in metres and radians, if `wiring` is right."""
        platform = self.settings.platform
        wheels = Kinematics(platform).wheel_speeds(step)
        return await self.move(WheelCorrection(platform, wiring).command(wheels), seconds)

    async def wait(self, seconds: float) -> list[VisionFrame]:
        """Stands under the guard, and returns the frames that came."""
        frames, end = [], self._now + seconds
        while self._now < end:
            frames += await self._step(self._still, self._still)
        return frames

    async def _look(self) -> Station:
        frames = await self.wait(_LOOKING)
        while _poses(frames) < 2 * _FEWEST_POSES:
            frames += await self.wait(_LOOKING)
        self.station: Station = self._station_of(frames)
        return self.station

    async def _step(self, speeds: Sequence[float], top: Sequence[float]) -> list[VisionFrame]:
        senses = await self.port.exchange(speeds, self.grip)
        elapsed, self._now = senses.now - self._now, senses.now
        self.kicker, self._turning = senses.kicker, senses.wheels.speeds
        frames = [self.guard.see(self._located(self._corrected(each))) for each in senses.frames]
        self.guard.check(senses.now, elapsed if any(speeds) else 0.0, senses.wheels, top)
        return frames

    async def _await_frames(self) -> list[VisionFrame]:
        """Fresh ones. The robot has not been told to move, so there is nothing to guard."""
        began, frames = (await self.port.exchange(self._still, self.grip)).now, []
        while True:
            senses = await self.port.exchange(self._still, self.grip)
            self._now, fault = senses.now, senses.wheels.fault
            fresh = [self._corrected(each) for each in senses.frames if each.captured > began]
            frames += [frame for frame in fresh if frame.pose or frame.line_points]
            if len(frames) >= 2 * _FEWEST_POSES and not fault:
                return frames[-2 * _FEWEST_POSES :]
            if senses.now > began + _PATIENCE:
                raise DoubtError(fault or "the vision gives no pose and no line points; start it")

    def _corrected(self, frame: VisionFrame) -> VisionFrame:
        return self._correction.frame(frame) if self._correction else frame

    def _located(self, frame: VisionFrame) -> VisionFrame:
        if self._lines:
            return evolve(frame, pose=self._lines.locate(frame))
        return frame if frame.pose is None or frame.pose.is_finite() else evolve(frame, pose=None)

    def _station_of(self, frames: Sequence[VisionFrame]) -> Station:
        if _poses(frames) < _FEWEST_POSES:
            remedy = "put the robot where it sees lines that cross, and check [field]"
            raise DoubtError(f"the vision gives no steady pose; {remedy}")
        return Station.of(frames, from_lines=self._lines is not None)


def _poses(frames: Sequence[VisionFrame]) -> int:
    return sum(frame.pose is not None for frame in frames)
