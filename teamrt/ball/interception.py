"""When and where a robot can reach a rolling ball."""

from math import sqrt

from attrs import frozen

from teamrt.ball.rolling import roll
from teamrt.config.platform import Platform
from teamrt.config.settings import Settings
from teamrt.geometry import Vec
from teamrt.world.entities import Ball

_STEP = 0.15
_HORIZON = 6.0


@frozen
class Interception:
    time: float
    point: Vec


def travel_time(start: Vec, velocity: Vec, end: Vec, platform: Platform) -> float:
    """Seconds to pass through `end` at full acceleration."""
    distance = start.distance_to(end)
    top, acceleration = platform.max_speed, platform.max_acceleration
    closing = min(velocity.dot((end - start).unit()), top)
    run_up = (top * top - closing * closing) / (2 * acceleration)
    if distance <= run_up:
        return (sqrt(closing * closing + 2 * acceleration * distance) - closing) / acceleration
    return (top - closing) / acceleration + (distance - run_up) / top


def intercept(position: Vec, velocity: Vec, ball: Ball, settings: Settings) -> Interception:
    """The first point of the ball's path, inside the field, that the robot can be at in time."""
    time = 0.0
    while True:
        point, rolling = roll(ball.position, ball.velocity, settings.ball.deceleration, time)
        inside = settings.field.nearest_inside(point)
        needed = travel_time(position, velocity, inside, settings.platform)
        if needed <= time or rolling.length < 0.1 or inside != point or time >= _HORIZON:
            return Interception(needed, inside)
        time += _STEP
