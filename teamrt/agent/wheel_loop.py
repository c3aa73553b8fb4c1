"""The wheel driver's core: limits, inverse kinematics, odometry, and braking when in doubt."""

from math import cos, hypot, isfinite, sin

from teamrt.config.settings import Settings
from teamrt.geometry import ORIGIN, STILL, Twist, Vec, clamp
from teamrt.motion.commands import Setpoint
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.motion.drive.limits import arc_corrected, limit_direction_first, limit_plainly, saturate
from teamrt.world.percepts import DriveReport, WheelReading

_ROUNDING = 1e-9
_ABSURD = 1e9
_LONGEST_STEP = 10  # periods


class WheelLoop:
    """Turns the newest setpoint into wheel speeds, at its own rate."""

    def __init__(self, settings: Settings) -> None:
        self._platform = settings.platform
        self._motion = settings.motion
        self._omni = settings.platform.drive == "omni"
        self._rim_speed = settings.platform.max_wheel_speed * settings.platform.wheel_radius
        self._limit = limit_plainly if settings.motion.limiter == "plain" else limit_direction_first
        self._cycle = 1.0 / settings.platform.camera_rate
        self._timeout = settings.agent.setpoint_timeout
        self._period = 1.0 / settings.agent.wheel_rate
        self._kinematics = Kinematics(settings.platform)
        self._speeds = self._kinematics.wheel_speeds(STILL)
        self._time: float | None = None
        self._commanded = self._measured = STILL
        self._odometer = self._command_odometer = ORIGIN
        self._setpoint_time: float | None = None
        self._turned = 0.0  # since that setpoint was made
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
        wanted, share = STILL, 1.0
        if setpoint and self.may_act(now, setpoint) and _is_motion(setpoint.velocity):
            wanted = self._wanted(now, setpoint, elapsed)
            # An even ramp over the cycle makes a stream of velocities a command of acceleration.
            share = elapsed / max(setpoint.time + self._cycle - now, elapsed, _ROUNDING)
        elif not any(self._speeds):
            return self._speeds
        # After a stall the wheels have stood on their old speed, and must not jump to catch up.
        self._approach(wanted, min(elapsed, _LONGEST_STEP * self._period), share)
        return self._speeds

    def _read(self, reading: WheelReading, elapsed: float) -> None:
        self._battery, self._fault = reading.battery, reading.fault
        if len(reading.speeds) == len(self._speeds) and sum(map(abs, reading.speeds)) < _ABSURD:
            self._measured = self._kinematics.twist(reading.speeds)
        else:
            self._measured = STILL
            self._fault = reading.fault or "the wheels report no usable speeds"
        self._odometer = self._odometer.driven(self._measured, elapsed)
        self._command_odometer = self._command_odometer.driven(self._commanded, elapsed)

    def _wanted(self, now: float, setpoint: Setpoint, elapsed: float) -> Twist:
        """The setpoint within the speed limits, in the frame that the body has by now."""
        platform, motion, robot_velocity = self._platform, self._motion, setpoint.velocity
        vy = robot_velocity.vy if self._omni else 0.0
        slow = platform.max_speed / max(hypot(robot_velocity.vx, vy), platform.max_speed)
        omega = clamp(robot_velocity.omega, -platform.max_turn_rate, platform.max_turn_rate)
        vx, vy = robot_velocity.vx * slow, vy * slow
        if self._omni and motion.arc_correction:
            rate = self._commanded.omega
            if setpoint.time == self._setpoint_time:
                self._turned += rate * elapsed
            else:
                self._setpoint_time, self._turned = setpoint.time, rate * (now - setpoint.time)
            if rate or self._turned:
                arc = arc_corrected(Twist(vx, vy, rate), self._period).rotated(-self._turned)
                vx, vy = arc.vx, arc.vy
        if hypot(vx, vy) + abs(omega) * platform.wheel_distance <= self._rim_speed:
            return Twist(vx, vy, omega)
        parts = self._kinematics.parts(vx, vy, omega)
        return self._kinematics.twist(saturate(*parts, platform.max_wheel_speed, motion.priority))

    def _approach(self, wanted: Twist, elapsed: float, share: float) -> None:
        """Goes `share` of the way to the wanted velocity, or as far as the limits allow."""
        platform, present = self._platform, self._commanded
        coast_x, coast_y = present.vx, present.vy
        if self._omni and self._motion.arc_correction:
            c, s = cos(present.omega * elapsed), sin(present.omega * elapsed)
            coast_x, coast_y = c * coast_x + s * coast_y, c * coast_y - s * coast_x
        dx, dy = (wanted.vx - coast_x) * share, (wanted.vy - coast_y) * share
        vx, vy, step = coast_x + dx, coast_y + dy, platform.max_acceleration * elapsed
        if hypot(dx, dy) > step + _ROUNDING:
            linear = self._limit(Vec(coast_x, coast_y), Vec(wanted.vx, wanted.vy), step)
            vx, vy = linear.x, linear.y
        most = platform.max_turn_acceleration * elapsed
        turn = clamp((wanted.omega - present.omega) * share, -most, most)
        self._change_by(vx - present.vx, vy - present.vy, turn, elapsed)

    def _change_by(self, dx: float, dy: float, turn: float, elapsed: float) -> None:
        """Changes the velocity by as much of this as the wheels can do."""
        kinematics, top = self._kinematics, self._platform.max_wheel_speed
        most = self._platform.max_wheel_acceleration * elapsed
        changes = [a * dx + b * dy + c * turn for a, b, c in kinematics.rows]
        if max(changes) > most or min(changes) < -most:
            # A spin uses up the wheels of a moving robot, so slowing it never waits for its turn.
            priority = self._motion.priority if turn * self._commanded.omega >= 0 else "equal"
            changes = saturate(*kinematics.parts(dx, dy, turn), most, priority)
        speeds = []
        for wheel, old in enumerate(self._speeds):
            speed = old + changes[wheel]
            if not _ROUNDING <= abs(speed) <= top:
                speed = 0.0 if abs(speed) < _ROUNDING else clamp(speed, -top, top)
            speeds.append(speed)
        self._speeds = tuple(speeds)
        self._commanded = kinematics.twist(self._speeds)


def _is_motion(velocity: Twist) -> bool:
    """False for a stop, and for NaN or any figure that only a fault explains."""
    return 0 < abs(velocity.vx) + abs(velocity.vy) + abs(velocity.omega) < _ABSURD
