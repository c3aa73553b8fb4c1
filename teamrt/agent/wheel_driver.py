"""The task that turns the newest setpoint into motion, and stops the robot when there is none."""

import logging
from math import floor

import trio

from teamrt.agent.actuators import Actuators
from teamrt.agent.alarm import punctual_sleeper
from teamrt.agent.devices import Kicker, Wheels
from teamrt.config.settings import Settings
from teamrt.motion.commands import Setpoint
from teamrt.world.percepts import DriveReport

_log = logging.getLogger(__name__)

_BRAKING_MARGIN = 0.1
_HUNG = 1.0  # s without a setpoint that no busy machine explains


class WheelDriver:
    """Runs on its own period and waits for no other task."""

    def __init__(self, settings: Settings, wheels: Wheels, kicker: Kicker) -> None:
        self._wheels = wheels
        self._kicker = kicker
        self._actuators = Actuators(settings, wheels, kicker)
        self._period = 1.0 / settings.agent.wheel_rate
        platform = settings.platform
        self._longest_braking = _BRAKING_MARGIN + max(
            platform.max_speed / platform.max_acceleration,
            platform.max_turn_rate / platform.max_turn_acceleration,
            platform.max_wheel_speed / platform.max_wheel_acceleration,
        )
        self._setpoint_time: float | None = None
        self._fault: str | None = None

    @property
    def report(self) -> DriveReport:
        return self._actuators.report

    def follow(self, setpoint: Setpoint) -> None:
        self._setpoint_time = setpoint.time
        self._actuators.follow(setpoint)

    def step(self) -> None:
        now = trio.current_time()
        self._actuators.step(now)
        if (fault := self.report.fault) != self._fault:
            self._fault = fault
            _log.log(logging.WARNING if fault else logging.INFO, "wheels: %s", fault or "ready")
        if self._setpoint_time is not None and now - self._setpoint_time > _HUNG:
            self._setpoint_time = None
            _log.error("no setpoint for %g s, so the robot stands still; is a skill stuck?", _HUNG)

    async def run(self) -> None:
        with punctual_sleeper() as sleep_until:
            while True:
                await sleep_until(self._next_tick())
                self.step()

    async def halt(self) -> None:
        """Brakes within the limits, since locked wheels can topple a robot, and then stops."""
        try:
            try:
                self._kicker.grip(False)
            finally:
                await self._brake()
        finally:
            self._wheels.stop()

    async def _brake(self) -> None:
        with trio.move_on_after(self._longest_braking, shield=True):
            while not self._actuators.at_rest and self.report.fault is None:
                await trio.sleep_until(self._next_tick())
                self._actuators.brake(trio.current_time())

    def _next_tick(self) -> float:
        """Ticks lie on a fixed grid, so lateness does not add up and missed ones are skipped."""
        ticks = floor(trio.current_time() / self._period + 0.01)
        return (ticks + 1) * self._period
