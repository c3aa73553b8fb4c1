"""When and where a robot can reach a rolling ball.

The robot accelerates up to a top speed, as in Cunha's *Holonomic control and behaviours for the
CAMBADA robotic soccer team*. Here its sideways speed counts too, and the ball slows down.
"""

from math import hypot, inf, pi, sqrt

from attrs import frozen

from teamrt.ball.course import ball_after, slide_times, time_to_cover
from teamrt.ball.flight import time_to_settle
from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.config.tables.field import Field
from teamrt.config.tables.platform import Platform
from teamrt.geometry import Vec, wrap
from teamrt.value import quick

__all__ = ["Interception", "intercept", "sure_acceleration", "sure_speed", "travel_time"]

_HORIZON = 10.0
_PRECISION = 0.005
_MOST_STEPS = 16
_TURN_COST = 0.4  # share of half a turn's time by which it delays the driving, on the same wheels
_LOW_BOUNCE = 0.1  # m; a ball that hops no higher goes into the mouth


@quick
@frozen
class Interception:
    time: float
    #: Where the ball then is; never outside the field.
    point: Vec
    #: False if the ball leaves the field first; `point` is then where it does.
    in_time: bool = True


def sure_acceleration(platform: Platform) -> float:
    """What the wheels give in every direction."""
    return min(platform.max_acceleration, platform.max_wheel_acceleration * platform.wheel_radius)


def sure_speed(platform: Platform) -> float:
    """The top speed that the wheels give in every direction."""
    return min(platform.max_speed, platform.max_wheel_speed * platform.wheel_radius)


def travel_time(start: Vec, velocity: Vec, end: Vec, platform: Platform) -> float:
    """Seconds to pass through `end` at full acceleration."""
    distance = start.distance_to(end)
    top, acceleration = sure_speed(platform), sure_acceleration(platform)
    closing = min(velocity.dot((end - start).unit()), top)
    run_up = (top * top - closing * closing) / (2 * acceleration)
    if distance <= run_up:
        return (sqrt(closing * closing + 2 * acceleration * distance) - closing) / acceleration
    return (top - closing) / acceleration + (distance - run_up) / top


def settling_time(ball: Ball, settings: Settings) -> float:
    """Seconds until a bouncing ball is low enough to be caught."""
    restitution = settings.ball.ground_restitution
    return time_to_settle(ball.height, ball.vertical_speed, restitution, _LOW_BOUNCE)


def meeting_time(
    position: Vec, velocity: Vec, ball: Ball, settings: Settings, reach: float, after: float = 0.0
) -> float:
    """The first moment from `after` on at which the robot's centre can be within `reach` of it.

    Each step is no longer than the gap needs to close, so a brief chance at a fast ball is found.
    """
    top, accel = sure_speed(settings.platform), sure_acceleration(settings.platform)
    x, y = ball.position.x - position.x, ball.position.y - position.y
    vx, vy, ux, uy = velocity.x, velocity.y, ball.velocity.x, ball.velocity.y
    wx, wy, begins, ends = ball.slip.x, ball.slip.y, 0.0, 0.0
    if wx or wy:
        ux, uy, (begins, ends) = ux - wx, uy - wy, slide_times(ball, settings.ball)
    friction, speed = settings.ball.deceleration, hypot(ux, uy) or 1e-9
    stops = speed / friction if friction else inf
    time = after
    for _ in range(_MOST_STEPS):
        # The ball is at (dx, dy), and its velocity is (bx, by).
        if time < ends:
            kept = 1.0 if begins else 1 - time / ends
            slid, slowing = time * (1 + kept) / 2, settings.ball.slide_deceleration
            dx, dy = x + ux * time + wx * slid, y + uy * time + wy * slid
            bx, by = ux + wx * kept, uy + wy * kept
        else:
            rolled, slowing = (time - ends, friction) if time - ends < stops else (stops, 0.0)
            kept, slid = 1 - rolled / stops, (begins + ends) / 2
            rolled = ends + rolled * (1 + kept) / 2
            dx, dy = x + ux * rolled + wx * slid, y + uy * rolled + wy * slid
            bx, by = ux * kept, uy * kept
        # Without a top speed, the robot reaches a disc round where it would coast to.
        gx, gy = dx - vx * time, dy - vy * time
        gap = hypot(gx, gy) or 1e-9
        rate = accel * time - (gx * (bx - vx) + gy * (by - vy)) / gap
        step = _time_to_close(gap - reach - accel * time * time / 2, rate, accel + slowing)
        distance = hypot(dx, dy) or 1e-9
        ax, ay = top * dx / distance - vx, top * dy / distance - vy
        run_up = hypot(ax, ay) / accel
        if time > run_up:
            gap = hypot(dx + ax * run_up / 2, dy + ay * run_up / 2) - reach - top * time
            rate = top - (dx * bx + dy * by) / distance
            step = max(step, _time_to_close(gap, rate, slowing))
        time += step
        if step < _PRECISION or time >= _HORIZON:
            break
    return min(time, _HORIZON)


def _time_to_close(gap: float, rate: float, acceleration: float) -> float:
    if gap <= 0:
        return 0.0
    mean_rate = (rate + sqrt(rate * rate + 2 * acceleration * gap)) / 2
    return gap / mean_rate if mean_rate > 0 else inf


def room_ahead(point: Vec, direction: Vec, field: Field, margin: float = 0.0) -> float:
    """How many times `direction` fits before the lines, grown by `margin`; 0 beyond them."""
    x, y = field.length / 2 + margin, field.width / 2 + margin
    along = ((x if direction.x > 0 else -x) - point.x) / direction.x if direction.x else inf
    across = ((y if direction.y > 0 else -y) - point.y) / direction.y if direction.y else inf
    return max(0.0, min(along, across))


def intercept(
    position: Vec, velocity: Vec, ball: Ball, settings: Settings, heading: float | None = None
) -> Interception:
    """The earliest catch. Given the robot's `heading`, the turn towards the ball counts too."""
    platform, field, model = settings.platform, settings.field, settings.ball
    after = settling_time(ball, settings) if ball.height else 0.0
    turn = 0.0 if heading is None else abs(wrap(position.angle_to(ball.position) - heading))
    turning = 2 * sqrt(turn / platform.max_turn_acceleration)
    time = meeting_time(position, velocity, ball, settings, platform.hold_distance, after)
    time += _time_to_slow(position, velocity, ball, settings, time)
    time = max(time, turning) + _TURN_COST * turning * turn / pi
    point = ball_after(ball, model, time).position
    if field.contains(point, settings.ball.radius):
        return Interception(time, field.nearest_inside(point))
    direction = (point - ball.position).unit()
    room = room_ahead(ball.position, direction, field) if field.contains(ball.position) else 0.0
    point = field.nearest_inside(ball.position + direction * room)
    leaves = min(time, time_to_cover(ball, model, room)) if room else 0.0
    return Interception(max(leaves, travel_time(position, velocity, point, platform)), point, False)


def _time_to_slow(
    position: Vec, velocity: Vec, ball: Ball, settings: Settings, time: float
) -> float:
    """What it costs to meet the ball no harder than the mouth allows."""
    platform, handling = settings.platform, settings.handling
    accel = sure_acceleration(platform)
    x, y = ball.position.x - position.x, ball.position.y - position.y
    distance = hypot(x, y) or 1e-9
    rolling = ball_after(ball, settings.ball, time).velocity if ball.slip.length else ball.velocity
    incoming = -(rolling.x * x + rolling.y * y) / distance
    own = min((velocity.x * x + velocity.y * y) / distance + accel * time, sure_speed(platform))
    allowed = handling.cushion_speed
    if platform.handler == "active":
        allowed = min(max(handling.approach_speed + incoming, 1.0), handling.catch_speed)
    excess = own + incoming - allowed
    return excess * excess / (3 * accel * (own + incoming)) if excess > 0 else 0.0
