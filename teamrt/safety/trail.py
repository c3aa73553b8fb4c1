"""The robot's recent motion by three witnesses: the commands, the encoders and the camera."""

from bisect import bisect_right
from cmath import rect
from collections import deque
from math import exp, sqrt
from operator import add, attrgetter, sub
from typing import NamedTuple

from teamrt.config.settings import Settings
from teamrt.geometry import Pose, wrap
from teamrt.motion.drive.command_log import CommandLog
from teamrt.world.percepts import DriveReport
from teamrt.world.pose_filter import Odometry

_KEPT = 1.0  # s
_SMOOTHING = 0.04  # s; halves the camera's noise at 50 Hz, and delays all three witnesses alike
_LONGEST_GAP = 0.6  # s between two fixes that can still be compared
_JUMP = 0.3  # m and rad between two fixes, beyond what was told; the pose filter's gate
_SHOVE = 2.0  # m/s and rad/s that a person or a collision may add
_TIME = attrgetter("time")


class Step(NamedTuple):
    """Motion added up in the robot's own frame, as an odometer adds it: forward + left * 1j."""

    shift: complex = 0j
    turn: float = 0.0

    @property
    def size(self) -> float:
        """Roughly the way of a wheel, in metres."""
        return abs(self.shift) + abs(self.turn) / 4

    def since(self, earlier: "Step") -> "Step":
        return Step(self.shift - earlier.shift, self.turn - earlier.turn)


class Motion(NamedTuple):
    """One stretch of driving, as it was told, as the encoders read it, and as it was seen."""

    told: Step = Step()
    read: Step = Step()
    seen: Step = Step()

    def since(self, earlier: "Motion") -> "Motion":
        told, read, seen = earlier
        return Motion(self.told.since(told), self.read.since(read), self.seen.since(seen))


class Sample(NamedTuple):
    """Flat, since one is made for every fix and compared in every cycle."""

    time: float
    #: Since the start: the shift and the turn as told, as read and as seen.
    sums: list[complex]
    #: The commanded velocity and turn rate.
    speed: complex
    turn_rate: float

    def motion_since(self, earlier: "Sample") -> Motion:
        return _as_motion(list(map(sub, self.sums, earlier.sums)))


def _as_motion(sums: list[complex]) -> Motion:
    told, told_turn, read, read_turn, seen, turn = sums
    return Motion(Step(told, told_turn.real), Step(read, read_turn.real), Step(seen, turn.real))


class Trail:
    """Takes raw fixes: the pose filter would hide a contradiction as slip, or reject it."""

    def __init__(self, settings: Settings) -> None:
        platform = settings.platform
        self._delay = platform.drive_delay + platform.motor_lag
        self._commands = CommandLog(self._delay + platform.camera_delay + 0.5)
        self._odometry = Odometry(8 + round(platform.camera_rate))
        self._last: tuple[float, Pose, Pose, Pose] | None = None
        self._sums = self._smooth = [0j] * 6
        self.samples: deque[Sample] = deque()
        #: Counts the jumps and gaps. The trail leaves them out, and begins afresh.
        self.breaks = 0
        #: Whether the newest fix jumped in heading alone.
        self.heading_jumped = False
        #: The camera's noise from fix to fix, in m and rad.
        self._jitter, self._turn_jitter = 0.0, 0.0

    def drive(self, report: DriveReport) -> None:
        if self._odometry.add(report) and report.command_odometer.is_finite():
            self._commands.add(report)

    def fix(self, time: float, seen: Pose) -> None:
        told, read = self._commands.odometer(time - self._delay), self._odometry.at(time)[0]
        last, self._last = self._last, (time, told, read, seen)
        if last is None or not 0 < (elapsed := time - last[0]) < _LONGEST_GAP:
            self._break()
            return
        steps = (*_step(last[1], told), *_step(last[2], read), *_step(last[3], seen))
        told_shift, told_turn, _, _, shift, turn = steps
        slack = _JUMP + _SHOVE * elapsed
        moved = abs(shift) > abs(told_shift) + slack
        turned = abs(turn) > abs(told_turn) + slack
        self.heading_jumped = turned and not moved
        if moved or turned:
            self._break()
            return
        self._jitter += 0.1 * (abs(shift - told_shift) - self._jitter)
        self._turn_jitter += 0.1 * (abs(turn - told_turn) - self._turn_jitter)
        gain, before = 1 - exp(-elapsed / _SMOOTHING), self._smooth
        self._sums = sums = list(map(add, self._sums, steps))
        self._smooth = now = list(map(add, before, [gain * gap for gap in map(sub, sums, before)]))
        rates = (now[0] - before[0]) / elapsed, (now[1] - before[1]).real / elapsed
        self.samples.append(Sample(time, now, *rates))
        while len(self.samples) > 2 and self.samples[1].time < time - _KEPT:
            self.samples.popleft()

    def forget(self) -> None:
        self.samples.clear()

    def back(self, span: float) -> Sample:
        """The newest sample that is `span` old, or else the oldest."""
        newer = bisect_right(self.samples, self.samples[-1].time - span, key=_TIME)
        return self.samples[newer - 1 if newer else 0]

    def mean(self, start: float, end: float) -> Motion | None:
        """Over the samples between two times, if there are any."""
        chosen = [sample.sums for sample in self.samples if start <= sample.time <= end]
        means = [sum(column) / len(chosen) for column in zip(*chosen, strict=True)]
        return _as_motion(means) if chosen else None

    def drift(self, span: float) -> Motion | None:
        """From the first half of the last `span` to the second; None until the trail is so long."""
        if not self.samples or (end := self.samples[-1].time) - self.samples[0].time < span:
            return None
        first, second = self.mean(end - span, end - span / 2), self.mean(end - span / 2, end)
        return second.since(first) if first and second else None

    def noise(self, span: float) -> Step:
        """How large a `drift` the camera's noise alone may give: about three deviations."""
        count = sum(sample.time > self.samples[-1].time - span for sample in self.samples)
        return Step(4 * self._jitter / sqrt(count), 5 * self._turn_jitter / sqrt(count))

    def _break(self) -> None:
        self.breaks += 1
        self.samples.clear()


def _step(start: Pose, end: Pose) -> tuple[complex, float]:
    turn = wrap(end.heading - start.heading)
    return complex(end.x - start.x, end.y - start.y) * rect(1.0, -start.heading - turn / 2), turn
