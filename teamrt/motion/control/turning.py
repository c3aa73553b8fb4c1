"""Turning as fast as the wheels allow beside the driving that they do."""

from math import copysign, sqrt

from teamrt.config.settings import Settings
from teamrt.geometry import clamp
from teamrt.motion.plane import unit
from teamrt.motion.trajectory import Limits, closing_speed

_LEAST_SHARE = 0.2  # of the wheels' acceleration that turning may always count on
_TURNING = 0.5  # rad of error from which driving leaves that share free
_LOOK_AHEAD = 0.15  # s; a spin must have slowed before the robot is fast
_SETTLE = 1.3  # a heading is measured better than a position, so it may settle faster


class Turning:
    """Each wheel of a moving robot swings between fast and slow as the body turns.

    That takes speed times turn rate of its acceleration, which is what limits a turn at speed.
    """

    def __init__(self, settings: Settings) -> None:
        self._platform = platform = settings.platform
        self._motion = settings.motion
        self._period = 1 / platform.camera_rate
        self._omni = platform.drive == "omni"
        self._rim_speed = platform.max_wheel_speed * platform.wheel_radius
        self._rim_acceleration = platform.max_wheel_acceleration * platform.wheel_radius
        self._hardest = min(
            platform.max_turn_acceleration, self._rim_acceleration / platform.wheel_distance
        )

    def leaving_room(self, limits: Limits, error: float) -> Limits:
        """The limits for driving while the heading is this far off."""
        free = 1 - _LEAST_SHARE * min(abs(error) / _TURNING, 1.0)
        speed, acceleration = self._rim_speed * (1 + free) / 2, self._rim_acceleration * free
        if speed >= limits.speed and acceleration >= limits.acceleration:
            return limits
        return Limits(
            min(limits.speed, speed), min(limits.acceleration, acceleration), limits.share
        )

    def rate(
        self,
        error: float,
        omega: float,
        velocity: complex = 0j,
        acceleration: complex = 0j,
        heading_rate: float = 0.0,
    ) -> float:
        """The turn rate to have a cycle from now, while driving like this."""
        period, arm, whole = self._period, self._platform.wheel_distance, self._rim_acceleration
        used = abs(acceleration - 1j * omega * velocity) if self._omni else abs(acceleration)
        now = min(max(whole - used, _LEAST_SHARE * whole) / arm, self._hardest)
        driving = max(abs(acceleration), min(3 * abs(velocity), self._platform.max_acceleration))
        later = min(max(whole - driving, _LEAST_SHARE * whole) / arm, self._hardest)
        left = error - (omega - heading_rate) * period / 2
        braking, settle = self._motion.braking_share * later, _SETTLE * self._motion.settle_rate
        wanted = heading_rate + copysign(closing_speed(abs(left), braking, settle, period), left)
        fastest = self._fastest(velocity, acceleration)
        return omega + clamp(clamp(wanted, -fastest, fastest) - omega, -now * period, now * period)

    def _fastest(self, velocity: complex, acceleration: complex) -> float:
        speed = max(abs(velocity), abs(velocity + acceleration * _LOOK_AHEAD), 1e-6)
        spare_speed = max(self._rim_speed - speed, _LEAST_SHARE / 2 * self._rim_speed)
        fastest = min(self._platform.max_turn_rate, spare_speed / self._platform.wheel_distance)
        if not self._omni:
            return fastest
        whole, along_path = self._rim_acceleration, acceleration / unit(velocity)
        spare = 0.9 * sqrt(max(whole * whole - along_path.real**2, 0.0)) - abs(along_path.imag)
        return min(fastest, max(spare, _LEAST_SHARE * whole) / speed)
