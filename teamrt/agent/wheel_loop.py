"""The wheel driver's core: limits, inverse kinematics, odometry, and braking when in doubt."""

from math import hypot, isfinite

from teamrt.agent.commands import Setpoint
from teamrt.config.settings import Settings
from teamrt.geometry import ORIGIN, STILL, Twist, clamp
from teamrt.motion.kinematics import Kinematics
from teamrt.world.percepts import DriveReport, WheelReading


class WheelLoop:
    """Turns the newest setpoint into wheel speeds, at its own rate."""

    def __init__(self, settings: Settings) -> None:
        self._platform = settings.platform
        self._timeout = settings.agent.setpoint_timeout
        self._period = 1.0 / settings.agent.wheel_rate
        self._kinematics = Kinematics(settings.platform)
        self._speeds = self._kinematics.wheel_speeds(STILL)
        self._time: float | None = None
        self._commanded = self._measured = STILL
        self._odometer = self._command_odometer = ORIGIN
        self._battery: float | None = None
        self._fault: str | None = None

    @property
    def report(self) -> DriveReport:
        return DriveReport(
            self._time or 0.0,
            self._measured,
            self._odometer,
            self._commanded,
            self._command_odometer,
            self._battery,
            self._fault,
        )

    @property
    def at_rest(self) -> bool:
        """Whether every wheel is commanded to stand."""
        return not any(self._speeds)

    def is_fresh(self, now: float, setpoint: Setpoint | None) -> bool:
        return setpoint is not None and now - setpoint.time < self._timeout

    def step(
        self, now: float, setpoint: Setpoint | None, reading: WheelReading
    ) -> tuple[float, ...]:
        elapsed = self._period if self._time is None else max(now - self._time, 0.0)
        self._time = now
        self._read(reading, elapsed)
        wanted = STILL
        if setpoint and self.is_fresh(now, setpoint) and self._fault is None:
            wanted = setpoint.velocity if setpoint.velocity.is_finite() else STILL
            # Keep the direction over the ground while the body turns under it.
            wanted = wanted.rotated(-self._commanded.omega * (now - setpoint.time))
        self._approach(self._within_speed(wanted), min(elapsed, self._timeout))
        return self._speeds

    def _read(self, reading: WheelReading, elapsed: float) -> None:
        self._battery, self._fault = reading.battery, reading.fault
        if len(reading.speeds) == len(self._speeds) and isfinite(sum(reading.speeds)):
            self._measured = self._kinematics.twist(reading.speeds)
        else:
            self._measured = STILL
            self._fault = reading.fault or "the wheels report no usable speeds"
        self._odometer = self._odometer.driven(self._measured, elapsed)
        self._command_odometer = self._command_odometer.driven(self._commanded, elapsed)

    def _within_speed(self, twist: Twist) -> Twist:
        platform = self._platform
        vy = twist.vy if platform.drive == "omni" else 0.0
        slow = platform.max_speed / max(hypot(twist.vx, vy), platform.max_speed)
        omega = clamp(twist.omega, -platform.max_turn_rate, platform.max_turn_rate)
        return Twist(twist.vx * slow, vy * slow, omega)

    def _approach(self, wanted: Twist, elapsed: float) -> None:
        platform = self._platform
        coasting = self._commanded
        if platform.drive == "omni":
            coasting = coasting.rotated(-coasting.omega * elapsed)
        dx, dy = wanted.vx - coasting.vx, wanted.vy - coasting.vy
        share = min(1.0, platform.max_acceleration * elapsed / max(hypot(dx, dy), 1e-12))
        turn = platform.max_turn_acceleration * elapsed
        goal = self._kinematics.wheel_speeds(
            Twist(
                coasting.vx + dx * share,
                coasting.vy + dy * share,
                coasting.omega + clamp(wanted.omega - coasting.omega, -turn, turn),
            )
        )
        slow = platform.max_wheel_speed / max(*map(abs, goal), platform.max_wheel_speed)
        changes = [speed * slow - old for speed, old in zip(goal, self._speeds, strict=True)]
        share = min(1.0, platform.max_wheel_acceleration * elapsed / max(*map(abs, changes), 1e-12))
        speeds = [old + share * change for old, change in zip(self._speeds, changes, strict=True)]
        self._speeds = tuple([speed if abs(speed) > 1e-9 else 0.0 for speed in speeds])
        self._commanded = self._kinematics.twist(self._speeds)
