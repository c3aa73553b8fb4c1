"""The wheel driver's core: limits, inverse kinematics, odometry, and braking when in doubt.

It runs several times a cycle, so linear velocities are complex numbers: forward + left * 1j.
"""

from cmath import rect
from collections.abc import Sequence
from math import isfinite, sin
from operator import add, mul

from teamrt.config.settings import Settings
from teamrt.geometry import STILL, Pose, Twist, clamp, wrap
from teamrt.motion.commands import Setpoint
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.motion.drive.limits import arc_factor, direction_first, plainly, saturate
from teamrt.world.percepts import DriveReport, WheelReading

_ROUNDING = 1e-9
_ABSURD = 1e9
_LONGEST_STEP = 10  # periods


class _Odometer:
    """A velocity in the robot's frame, and where holding it has led, as by `Pose.driven`."""

    __slots__ = ("heading", "linear", "omega", "place")

    def __init__(self) -> None:
        self.place = self.linear = 0j
        self.heading = self.omega = 0.0

    def advance(self, duration: float) -> None:
        half_turn = 0.5 * self.omega * duration
        if -_ROUNDING < half_turn < _ROUNDING:
            self.place += self.linear * rect(duration, self.heading)
        else:
            chord = duration * sin(half_turn) / half_turn
            self.place += self.linear * rect(chord, self.heading + half_turn)
        self.heading += 2.0 * half_turn

    def read(self) -> tuple[Twist, Pose]:
        linear, place = self.linear, self.place
        velocity = Twist(linear.real, linear.imag, self.omega) if linear or self.omega else STILL
        return velocity, Pose(place.real, place.imag, wrap(self.heading))


class WheelLoop:
    """Turns the newest setpoint into wheel speeds, at its own rate."""

    def __init__(self, settings: Settings) -> None:
        self._platform = settings.platform
        self._motion = settings.motion
        self._omni = settings.platform.drive == "omni"
        self._arcs = self._omni and settings.motion.arc_correction
        self._rim_speed = settings.platform.max_wheel_speed * settings.platform.wheel_radius
        self._limit = plainly if settings.motion.limiter == "plain" else direction_first
        self._cycle = 1.0 / settings.platform.camera_rate
        self._timeout = settings.agent.setpoint_timeout
        self._period = 1.0 / settings.agent.wheel_rate
        self._longest_step = _LONGEST_STEP * self._period
        self._kinematics = Kinematics(settings.platform)
        self._speeds = self._kinematics.wheel_speeds(STILL)
        self._time: float | None = None
        self._commanded, self._measured = _Odometer(), _Odometer()
        self._setpoint: Setpoint | None = None
        #: Its velocity within the body's limits; None for a stop.
        self._asked: tuple[complex, float] | None = None
        self._turned = 0.0  # since that setpoint was made
        self._battery: float | None = None
        self._fault: str | None = None

    @property
    def report(self) -> DriveReport:
        measured, commanded = self._measured.read(), self._commanded.read()
        return DriveReport(self._time or 0.0, *measured, *commanded, self._battery, self._fault)

    @property
    def at_rest(self) -> bool:
        """Whether every wheel is commanded to stand."""
        return not any(self._speeds)

    def may_act(self, now: float, setpoint: Setpoint) -> bool:
        """Whether the setpoint is fresh, and the wheels report no fault."""
        return self._fault is None and abs(now - setpoint.time) < self._timeout

    def step(
        self, now: float, setpoint: Setpoint | None, reading: WheelReading
    ) -> tuple[float, ...]:
        if not isfinite(now):
            now, setpoint = (self._time or 0.0) + self._period, None
        elapsed = self._period if self._time is None else max(now - self._time, 0.0)
        self._time = now
        self._read(reading, elapsed)
        wanted, share = None, 1.0
        if setpoint and self.may_act(now, setpoint):
            wanted = self._wanted(now, setpoint, elapsed)
            if wanted:
                # An even ramp over the cycle makes a stream of velocities one of acceleration.
                share = elapsed / max(setpoint.time + self._cycle - now, elapsed, _ROUNDING)
        if wanted or any(self._speeds):
            # After a stall the wheels must not jump to catch up.
            elapsed = min(elapsed, self._longest_step)
            self._approach(*wanted or (0j, 0.0), elapsed, share)
        return self._speeds

    def _read(self, reading: WheelReading, elapsed: float) -> None:
        self._battery, self._fault = reading.battery, reading.fault
        speeds, measured = reading.speeds, self._measured
        if len(speeds) == len(self._speeds) and sum(map(abs, speeds)) < _ABSURD:
            measured.linear, measured.omega = self._kinematics.motion(speeds)
            measured.advance(elapsed)
        else:
            measured.linear, measured.omega = 0j, 0.0
            self._fault = reading.fault or "the wheels report no usable speeds"
        if elapsed > self._longest_step and any(self._speeds):
            self._resume(reading.speeds if self._fault is None else ())
        self._commanded.advance(elapsed)

    def _resume(self, measured: Sequence[float]) -> None:
        """The drive may have braked in a stall; a ramp from the old speed would set it off."""
        kept = sum(map(mul, measured, self._speeds)) / sum(map(mul, self._speeds, self._speeds))
        self._speeds = tuple([speed * clamp(kept, 0.0, 1.0) for speed in self._speeds])
        self._commanded.linear, self._commanded.omega = self._kinematics.motion(self._speeds)

    def _wanted(
        self, now: float, setpoint: Setpoint, elapsed: float
    ) -> tuple[complex, float] | None:
        """The setpoint within the speed limits, in the frame that the body has by now."""
        platform, rate, before = self._platform, self._commanded.omega, self._setpoint
        if setpoint is not before:
            self._setpoint, self._asked = setpoint, self._limited(setpoint.velocity)
        if before and before.time == setpoint.time:
            self._turned += rate * elapsed
        else:
            self._turned = rate * (now - setpoint.time)
        if self._asked is None:
            return None
        linear, omega = self._asked
        if self._arcs:
            linear *= arc_factor(rate, self._period) * rect(1.0, -self._turned)
        if abs(linear) + abs(omega) * platform.wheel_distance <= self._rim_speed:
            return linear, omega
        parts = self._kinematics.parts(linear.real, linear.imag, omega)
        speeds = saturate(*parts, platform.max_wheel_speed, self._motion.priority)
        return self._kinematics.motion(speeds)

    def _limited(self, velocity: Twist) -> tuple[complex, float] | None:
        """None for a stop, and for NaN or any figure that only a fault explains."""
        if not 0 < abs(velocity.vx) + abs(velocity.vy) + abs(velocity.omega) < _ABSURD:
            return None
        top, fastest = self._platform.max_speed, self._platform.max_turn_rate
        linear = complex(velocity.vx, velocity.vy if self._omni else 0.0)
        return linear * (top / max(abs(linear), top)), clamp(velocity.omega, -fastest, fastest)

    def _approach(self, wanted: complex, omega: float, elapsed: float, share: float) -> None:
        """Goes `share` of the way to the wanted velocity, or as far as the limits allow."""
        platform, present = self._platform, self._commanded
        coast = present.linear
        if self._arcs:
            coast *= rect(1.0, -present.omega * elapsed)
        change, step = (wanted - coast) * share, platform.max_acceleration * elapsed
        linear = coast + change
        if abs(change) > step + _ROUNDING:
            linear = self._limit(coast, wanted, step)
        most = platform.max_turn_acceleration * elapsed
        turn = clamp((omega - present.omega) * share, -most, most)
        self._change_by(linear - present.linear, turn, elapsed)

    def _change_by(self, change: complex, turn: float, elapsed: float) -> None:
        """Changes the velocity by as much of this as the wheels can do."""
        kinematics, top, present = self._kinematics, self._platform.max_wheel_speed, self._commanded
        most, dx, dy = self._platform.max_wheel_acceleration * elapsed, change.real, change.imag
        changes = [a * dx + b * dy + c * turn for a, b, c in kinematics.rows]
        if max(changes) > most or min(changes) < -most:
            # A spin uses up the wheels of a moving robot, so slowing it never waits for its turn.
            priority = self._motion.priority if turn * present.omega >= 0 else "equal"
            changes = saturate(*kinematics.parts(dx, dy, turn), most, priority)
        speeds = tuple(map(add, self._speeds, changes))
        for speed in speeds:
            if not _ROUNDING <= abs(speed) <= top:
                speeds = tuple(
                    [clamp(s, -top, top) if abs(s) >= _ROUNDING else 0.0 for s in speeds]
                )
                break
        self._speeds = speeds
        present.linear, present.omega = kinematics.motion(speeds)
