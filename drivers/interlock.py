"""One bad wheel stops all: what every real drive does between the agent and its motors."""

from collections.abc import Sequence
from math import copysign, isfinite

from teamrt.config.tables.platform import Platform

SILENCE = 0.1
"""Seconds without a wheel's speed after which it counts as gone."""

LONGEST_WATCHDOG = 0.5
"""Seconds for which a drive may go on without a command."""

_STALL = 0.25  # s; by then a watchdog may have stopped the wheels behind the agent's back
_STANDING = 1.0  # rad/s


class Interlock:
    """After a fault it brakes every wheel, and holds the fault until the robot stands."""

    def __init__(self, platform: Platform) -> None:
        self._top_speed = platform.max_wheel_speed
        self._braking = min(
            platform.max_wheel_acceleration, platform.max_acceleration / platform.wheel_radius
        )
        self._time: float | None = None
        #: What the wheels were last told, in rad/s.
        self.speeds = (0.0,) * len(platform.wheel_angles)
        self.fault: str | None = None

    def permit(
        self, now: float, asked: Sequence[float], measured: Sequence[float], fault: str | None
    ) -> tuple[float, ...]:
        elapsed = 0.0 if self._time is None else now - self._time
        self._time = now
        if len(asked) != len(self.speeds) or not isfinite(sum(asked)):
            fault = fault or "the wheels were asked for unusable speeds"
        elif elapsed > _STALL and any(self.speeds):
            fault = fault or "the control loop stalled"
        if fault or any(self.speeds) or max(map(abs, asked)) > _STANDING:
            fault = fault or self.fault
        self.fault = fault
        if fault:
            self.speeds = self._braked(measured, elapsed)
        else:
            share = self._top_speed / max(*map(abs, asked), self._top_speed)
            self.speeds = tuple([speed * share for speed in asked])
        return self.speeds

    def stop(self) -> tuple[float, ...]:
        self.speeds = (0.0,) * len(self.speeds)
        return self.speeds

    def _braked(self, measured: Sequence[float], elapsed: float) -> tuple[float, ...]:
        """Locked wheels can topple a robot; and one that has stopped must not start again."""
        fastest = max(map(abs, self.speeds))
        share = max(0.0, 1 - self._braking * elapsed / fastest) if fastest else 0.0
        return tuple(
            copysign(min(abs(speed) * share, abs(turning)), speed) + 0.0
            for speed, turning in zip(self.speeds, measured, strict=True)
        )
