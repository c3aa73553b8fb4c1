"""Applies the newest setpoint to wheels, ball handler and kicker, live and in lockstep alike."""

from teamrt.agent.devices import Kicker, Wheels
from teamrt.agent.wheel_loop import WheelLoop
from teamrt.config.settings import Settings
from teamrt.motion.commands import Setpoint
from teamrt.world.percepts import DriveReport


class Actuators:
    """Reads no clock. Handler and kicker act only on a fresh setpoint, and with sound wheels."""

    def __init__(self, settings: Settings, wheels: Wheels, kicker: Kicker) -> None:
        self._wheels = wheels
        self._kicker = kicker
        self._loop = WheelLoop(settings)
        self._setpoint: Setpoint | None = None
        self._unfired: Setpoint | None = None

    @property
    def report(self) -> DriveReport:
        return self._loop.report

    @property
    def at_rest(self) -> bool:
        return self._loop.at_rest

    def follow(self, setpoint: Setpoint | None) -> None:
        """None brakes."""
        self._setpoint = setpoint
        # Kept apart, so that a second setpoint within one period does not swallow the kick.
        if setpoint is None or setpoint.kick is not None:
            self._unfired = setpoint

    def step(self, now: float) -> None:
        """Call once in every period of `agent.wheel_rate`."""
        loop, setpoint, unfired = self._loop, self._setpoint, self._unfired
        self._unfired = None
        self._wheels.drive(loop.step(now, setpoint, self._wheels.read()))
        self._kicker.grip(setpoint is not None and setpoint.grip and loop.may_act(now, setpoint))
        if unfired and unfired.kick and loop.may_act(now, unfired):
            self._kicker.kick(unfired.kick)

    def brake(self, now: float) -> None:
        """A step for the wheels alone, so that a failing kicker cannot prevent it."""
        self._wheels.drive(self._loop.step(now, None, self._wheels.read()))
