"""Learns the delay from how far the wheels' measured speeds trail their commands."""

from collections import deque
from itertools import pairwise

from teamrt.config.settings import Settings
from teamrt.learn.figure import Figure
from teamrt.world.percepts import DriveReport

_WINDOW = 1.0  # s of driving that make one measurement
_ENOUGH, _REST = 6, 9.0  # after so many measurements, seconds from one to the next
_SPAN = 0.02  # s to either side over which a command's slope is taken
_LEAST_EFFORT = 1.0  # m/s², RMS; a gentler window says little
_EXPLAINED = 0.3  # share of the wheels' error that may be no delay; more is a stall or a fault
_SPEED_ERROR = 0.08  # m/s, RMS, that encoders add whatever the delay
_DOUBT = 0.008  # s, of one window
_SOONER, _LATER = 0.03, 0.1  # s by which the setting may be corrected


class DelayLearner:
    """A late copy of a changing speed is off by the delay times the speed's slope."""

    def __init__(self, settings: Settings) -> None:
        platform = settings.platform
        least = max(platform.delay - _SOONER, platform.camera_delay)
        self.delay = Figure(platform.delay, 0.02, 0.002, least, min(platform.delay + _LATER, 0.5))
        # A command is held for one step, so on average it is half a step old.
        self._besides = platform.motor_lag - platform.camera_delay + 0.5 / settings.agent.wheel_rate
        self._arm = platform.wheel_distance
        self._memory = platform.delay + platform.motor_lag + _LATER + 3 * _SPAN
        self._commands: deque[tuple[float, complex, float]] = deque()
        self._began, self._measurements = 0.0, 0
        self._count, self._slopes, self._products, self._errors = 0, 0.0, 0.0, 0.0

    def see(self, drive: DriveReport) -> None:
        commands, told, done = self._commands, drive.commanded, drive.measured
        if drive.fault or (commands and drive.time <= commands[-1][0]):
            return
        if drive.time < self._began - self._memory:
            return
        commands.append((drive.time, complex(told.vx, told.vy), told.omega * self._arm))
        while len(commands) > 2 and commands[1][0] < drive.time - self._memory:
            commands.popleft()
        due = drive.time - self.delay.value - self._besides
        before, after = self._at(due - _SPAN), self._at(min(due + _SPAN, drive.time))
        if before and after and drive.time >= self._began:
            span = min(2 * _SPAN, drive.time - due + _SPAN)
            measured = complex(done.vx, done.vy), done.omega * self._arm
            for first, last, now in zip(before, after, measured, strict=True):
                slope = (last - first) / span
                error = first + slope * _SPAN - now
                self._slopes += abs(slope) ** 2
                self._products += (error * slope.conjugate()).real
                self._errors += abs(error) ** 2
            self._count += 1
        if drive.time - self._began >= _WINDOW:
            self._conclude()
            self._began = drive.time + _REST * (self._measurements >= _ENOUGH)

    def _at(self, time: float) -> tuple[complex, complex] | None:
        """The command at a time: the linear velocity, and that of the rim from turning."""
        for (start, linear, turn), (end, next_linear, next_turn) in pairwise(self._commands):
            if start <= time <= end:
                share = (time - start) / (end - start)
                return linear + (next_linear - linear) * share, turn + (next_turn - turn) * share
        return None

    def _conclude(self) -> None:
        if self._count and self._slopes > self._count * _LEAST_EFFORT**2:
            later = self._products / self._slopes
            rest = self._errors - later * self._products
            if rest < _EXPLAINED * self._errors + self._count * _SPEED_ERROR**2:
                self.delay.see(self.delay.value + later, _DOUBT)
                self._measurements += 1
        self._count, self._slopes, self._products, self._errors = 0, 0.0, 0.0, 0.0
