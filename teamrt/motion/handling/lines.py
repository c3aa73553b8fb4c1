"""Keeps a held ball on the field, whatever way the robot is told to drive and turn."""

from math import sqrt

from attrs import evolve

from teamrt.ball.interception import sure_acceleration
from teamrt.geometry import Twist, Vec
from teamrt.motion.steering import Steering
from teamrt.world.world import World

_BRAKING_SHARE = 0.75  # the rest is for the wheels' lag, and for turning
_OUTWARDS = (Vec(0.0, 1.0), Vec(0.0, -1.0), Vec(1.0, 0.0), Vec(-1.0, 0.0))
_NOISE = 0.1  # m/s outwards that a ball on the line may seem to have


def within_the_lines(world: World, steering: Steering) -> Steering:
    """Braking for a line comes before all else; a turn waits until the robot has backed off.

    The ball's centre stays inside, which leaves its radius for errors.
    """
    me, platform, field = world.me, world.platform, world.field
    seat = Vec.polar(platform.hold_distance, me.pose.heading)
    ball, own, period = me.position + seat, me.velocity.linear, 1 / platform.camera_rate
    braking = _BRAKING_SHARE * sure_acceleration(platform)
    if not field.contains(ball, world.settings.ball.radius):
        return steering  # it is out already
    velocity, omega = steering.field_velocity.linear, steering.field_velocity.omega
    changed = False
    for out in _OUTWARDS:
        if out.x > 0 and abs(ball.y) < field.goal_width / 2:
            continue
        line, leaving = (field.length if out.x else field.width) / 2, own.dot(out)
        room = line - ball.dot(out) - leaving * period
        most = sqrt(_NOISE**2 + 2 * braking * max(room, 0.0))
        # A turn can swing the ball no further out than straight ahead of the robot.
        swings_out = room < platform.hold_distance - seat.dot(out) + leaving**2 / (2 * braking)
        swing = max(omega * seat.left().dot(out), 0.0) if swings_out else 0.0
        excess = velocity.dot(out) + swing - most
        if excess <= 0:
            continue
        changed, velocity = True, velocity - out * excess
        if leaving + swing > most:
            if swing:
                omega *= max(most - leaving, 0.0) / swing
            step = platform.max_acceleration * period
            braked = min(abs((velocity - own).dot(out)), step)
            along = (velocity - own).dot(out.left())
            spare = sqrt(step * step - braked * braked)
            velocity -= out.left() * (along - max(-spare, min(along, spare)))
    if not changed:
        return steering
    return evolve(steering, field_velocity=Twist(velocity.x, velocity.y, omega))
