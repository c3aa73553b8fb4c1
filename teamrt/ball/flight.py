"""A ball in the air, without drag. Heights are 0 on the ground, and speeds are at the kick."""

from math import cos, inf, log, sin, sqrt, tan

from teamrt.geometry import Vec

__all__ = [
    "fly",
    "landing",
    "lob_height",
    "lob_range",
    "lob_speed",
    "time_to_land",
    "time_to_settle",
]

GRAVITY = 9.81
LAST_BOUNCE = 0.3  # m/s upwards; below this the ball rolls


def lob_height(speed: float, elevation: float, distance: float) -> float:
    """The height of a lob `distance` from the kick; 0 once it has landed."""
    forward = speed * cos(elevation)
    if forward <= 0:
        return 0.0
    return max(0.0, distance * tan(elevation) - GRAVITY / 2 * (distance / forward) ** 2)


def lob_range(speed: float, elevation: float) -> float:
    """From the kick to the first bounce."""
    return speed * speed * sin(2 * elevation) / GRAVITY


def lob_speed(distance: float, height: float, elevation: float) -> float:
    """The speed of the lob that is `height` up after `distance`; infinite if there is none."""
    drop = distance * tan(elevation) - height
    return distance / cos(elevation) * sqrt(GRAVITY / (2 * drop)) if drop > 0 else inf


def time_to_land(height: float, vertical_speed: float) -> float:
    return (vertical_speed + _impact_speed(height, vertical_speed)) / GRAVITY


def landing(position: Vec, velocity: Vec, height: float, vertical_speed: float) -> Vec:
    """Where the ball next meets the ground."""
    return position + velocity * time_to_land(height, vertical_speed)


def time_to_settle(height: float, vertical_speed: float, restitution: float, low: float) -> float:
    """Seconds until the ball has landed from its last bounce that is higher than `low`."""
    impact, gentle = _impact_speed(height, vertical_speed), sqrt(2 * GRAVITY * low)
    if impact <= gentle:
        return 0.0
    bounces = int(log(gentle / impact) / log(restitution)) if restitution > 0 else 0
    rebounds = impact * restitution * (1 - restitution**bounces) / (1 - restitution)
    return (vertical_speed + impact + 2 * rebounds) / GRAVITY


def _impact_speed(height: float, vertical_speed: float) -> float:
    return sqrt(vertical_speed * vertical_speed + 2 * GRAVITY * max(height, 0.0))


def fly(height: float, climb: float, restitution: float, duration: float) -> tuple[float, float]:
    """Height and vertical speed after `duration`."""
    while height > 0 or climb > 0:
        airborne = time_to_land(height, climb)
        if duration < airborne:
            return height + duration * (climb - GRAVITY * duration / 2), climb - GRAVITY * duration
        duration -= airborne
        rebound = (GRAVITY * airborne - climb) * restitution
        height, climb = 0.0, rebound if rebound > LAST_BOUNCE else 0.0
    return 0.0, 0.0
