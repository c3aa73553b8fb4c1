"""Speed profiles that the ball moves share."""

from math import copysign, sqrt

from teamrt.config.tables.platform import Platform
from teamrt.geometry import Vec, clamp

_TURN_SHARE = 0.8
_TURN_GAIN = 20.0


def closing_speed(distance: float, braking: float, gain: float, at_end: float = 0.0) -> float:
    """The signed speed from which to brake over `distance`. It ends linearly, so it is calm."""
    lag = braking / gain
    speed = sqrt((at_end + lag) ** 2 + 2 * braking * abs(distance)) - lag
    return copysign(speed, distance)


def time_to_null(error: float, rate: float, acceleration: float, tolerance: float) -> float:
    """Seconds until `error`, which shrinks at `rate`, is within `tolerance` to stay."""
    if error < 0:
        error, rate = -error, -rate
    overshoot = rate * abs(rate) / (2 * acceleration) - error
    if overshoot > tolerance:
        return rate / acceleration + 2 * sqrt((overshoot - tolerance) / acceleration)
    if error <= tolerance and -overshoot <= tolerance:
        return 0.0
    peak = sqrt(acceleration * error + rate * rate / 2)
    return max(0.0, (2 * peak - rate - sqrt(2 * acceleration * tolerance)) / acceleration)


def turn_rate(platform: Platform, error: float, speed: float, drift: float = 0.0) -> float:
    """Towards a heading that is `error` away and moves at `drift`, while driving at `speed`."""
    braking = _TURN_SHARE * platform.max_turn_acceleration
    most = platform.max_turn_rate
    if platform.drive == "omni":
        # Turning at speed swings each wheel's share of that speed, and so uses its acceleration.
        wheels = platform.max_wheel_acceleration * platform.wheel_radius
        most = min(most, _TURN_SHARE * wheels / max(speed, 0.1))
    return clamp(drift + closing_speed(error, braking, _TURN_GAIN), -most, most)


def seat_velocity(velocity: Vec, heading: float, omega: float, platform: Platform) -> Vec:
    """Of the point where a held ball sits."""
    return velocity + Vec.polar(omega * platform.hold_distance, heading).left()
