"""A ball that rolls in a straight line and slows evenly."""

from math import inf, sqrt

from teamrt.geometry import ZERO, Vec

__all__ = ["launch_speed", "roll", "time_to_roll"]


def roll(position: Vec, velocity: Vec, deceleration: float, duration: float) -> tuple[Vec, Vec]:
    """Position and velocity after `duration`."""
    speed = velocity.length
    if speed < 1e-9:
        return position, ZERO
    if deceleration * duration >= speed:
        return position + velocity * (speed / (2 * deceleration)), ZERO
    lost = deceleration * duration / speed
    return position + velocity * (duration * (1 - lost / 2)), velocity * (1 - lost)


def time_to_roll(distance: float, speed: float, deceleration: float) -> float:
    """Seconds to cover `distance`; infinite if the ball stops short."""
    squared = speed * speed - 2 * deceleration * distance
    return 2 * distance / (speed + sqrt(squared)) if squared >= 0 and speed > 0 else inf


def launch_speed(distance: float, arrival_speed: float, deceleration: float) -> float:
    """The speed that leaves `arrival_speed` after `distance`."""
    return sqrt(arrival_speed * arrival_speed + 2 * deceleration * distance)
