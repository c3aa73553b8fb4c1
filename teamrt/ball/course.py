"""A ball's course over the ground: it slides until its spin matches its speed, and then rolls.

A kick through the centre gives speed but no spin. Sliding friction then takes the ball's `slip`
from its velocity, along a straight line in velocity, so a ball that had spin across the kick
curves. In the air the slip waits, and the first bounce takes all of it.
"""

from math import inf, sqrt

from teamrt.ball.flight import time_to_land
from teamrt.ball.rolling import roll, time_to_roll
from teamrt.ball.state import Ball
from teamrt.config.tables.field import BallModel
from teamrt.geometry import ZERO, Vec
from teamrt.value import evolve

__all__ = [
    "abreast",
    "ball_after",
    "kick_range",
    "kick_speed",
    "kick_time",
    "kicked",
    "speed_after",
    "spin_after_bounce",
    "spin_of",
    "time_to_cover",
]


def kicked(position: Vec, velocity: Vec, model: BallModel, spin: Vec = ZERO) -> Ball:
    """A ball just struck. `spin` is the velocity at which it was rolling, as in a dribble."""
    return Ball(position, velocity, slip=(velocity - spin) * (1 - model.roll_share))


def spin_of(ball: Ball, model: BallModel) -> Vec:
    """The velocity at which the ball would roll with the spin that it has."""
    lost = 1 - model.roll_share
    return ball.velocity - ball.slip / lost if lost else ball.velocity


def spin_after_bounce(spin: Vec, normal: Vec, model: BallModel) -> Vec:
    """A ball rubs up the body that it rolls into, as it slides on a carpet, and so loses spin."""
    return spin - normal * (model.roll_share * min(spin.dot(normal), 0.0))


def slide_times(ball: Ball, model: BallModel) -> tuple[float, float]:
    """Seconds until the ball starts to lose its slip, and until it has lost it."""
    if ball.height > 0 or ball.vertical_speed > 0:
        landing = time_to_land(ball.height, ball.vertical_speed)
        return landing, landing
    return 0.0, ball.slip.length / model.slide_deceleration


def ball_after(ball: Ball, model: BallModel, duration: float) -> Ball:
    """The ball with its position, velocity and slip after `duration`; its height is left as is."""
    position, velocity, slip = ball.position, ball.velocity, ball.slip
    if duration > 0 and (slip.x or slip.y or ball.height):
        begins, ends = slide_times(ball, model)
        sliding = min(duration, ends)
        left = 1.0 if duration < begins else 1 - sliding / ends if begins < ends else 0.0
        position += velocity * sliding - slip * (max(sliding - begins, 0.0) * (1 - left) / 2)
        velocity, slip = velocity - slip * (1 - left), slip * left
        duration -= sliding
    if duration:
        position, velocity = roll(position, velocity, model.deceleration, duration)
    return evolve(ball, position=position, velocity=velocity, slip=slip)


def time_to_cover(ball: Ball, model: BallModel, distance: float) -> float:
    """Seconds until the ball is `distance` further along its course; infinite if it stops short."""
    if not (ball.slip.x or ball.slip.y or ball.height):
        return time_to_roll(distance, ball.velocity.length, model.deceleration)
    begins, ends = slide_times(ball, model)
    first, last = ball.velocity.length, ball.rolling_velocity.length
    mean = first if begins else (ball.velocity - ball.slip / 2).length
    if distance < mean * ends:
        return time_to_roll(distance, first, 2 * (first - mean) / ends)
    return ends + time_to_roll(distance - mean * ends, last, model.deceleration)


def abreast(ball: Ball, model: BallModel, point: Vec) -> tuple[float, Vec]:
    """When and where the ball's course passes a point.

    The time is negative once the ball is past, and infinite if it stops short.
    """
    start, way, speed = ball.position, ball.velocity.unit(), ball.velocity.length
    ahead = (point - start).dot(way)
    if ahead < 0 < speed:
        return ahead / speed, start + way * ahead
    time = time_to_cover(ball, model, ahead)
    if time < inf and abs(way.cross(ball.slip)) > 1e-6:
        # The course curves, so measure again from where the ball will be by then.
        then = ball_after(ball, model, time)
        start, way = then.position, then.velocity.unit()
        ahead = (point - start).dot(way)
        time = max(0.0, time + ahead / max(then.velocity.length, 0.1))
    return time, start + way * ahead


def speed_after(distance: float, speed: float, model: BallModel) -> float:
    """What is left, after `distance`, of the speed of a flat kick from rest."""
    sliding = min(distance, speed * speed * _slide_length(model))
    lost = model.slide_deceleration * sliding + model.deceleration * (distance - sliding)
    return sqrt(max(0.0, speed * speed - 2 * lost))


def kick_speed(distance: float, arrival_speed: float, model: BallModel) -> float:
    """The flat kick from rest that leaves `arrival_speed` after `distance`."""
    wanted, slowing = arrival_speed * arrival_speed, model.deceleration
    slide, share = _slide_length(model), model.roll_share
    rolling = (wanted + 2 * slowing * distance) / (share * share + 2 * slowing * slide)
    if rolling * slide <= distance:
        return sqrt(rolling)
    return sqrt(wanted + 2 * model.slide_deceleration * distance)


def kick_time(distance: float, speed: float, model: BallModel) -> float:
    """Seconds that a flat kick from rest takes over `distance`; infinite if it stops short."""
    slide, rolling = speed * speed * _slide_length(model), speed * model.roll_share
    if distance < slide:
        return time_to_roll(distance, speed, model.slide_deceleration)
    sliding = (speed - rolling) / model.slide_deceleration
    return sliding + time_to_roll(distance - slide, rolling, model.deceleration)


def kick_range(speed: float, model: BallModel) -> float:
    """How far a flat kick from rest goes."""
    if not model.deceleration:
        return inf
    return speed * speed * (_slide_length(model) + model.roll_share**2 / (2 * model.deceleration))


def _slide_length(model: BallModel) -> float:
    """Metres that a kick slides, for each m²/s² of its speed squared."""
    return (1 - model.roll_share**2) / (2 * model.slide_deceleration)
