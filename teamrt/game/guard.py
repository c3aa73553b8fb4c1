"""The last word on every command: whatever a skill asked for, what leaves here is legal."""

from math import sqrt

from attrs import evolve

from teamrt.game.restrictions import Restrictions
from teamrt.geometry import Twist, Vec
from teamrt.motion.navigator import Steering
from teamrt.world.world import World

_BRAKING_SHARE = 0.8
_BARRIER_MARGIN = 0.1


def guard(world: World, steering: Steering, allowed: Restrictions) -> Steering:
    if allowed.halted or not steering.velocity.is_finite():
        return Steering()
    here, velocity = world.me.position, steering.velocity.linear
    braking = _BRAKING_SHARE * world.platform.max_acceleration
    for clearance, away in [*(zone.clearance(here) for zone in allowed.zones), *_barriers(world)]:
        # Outside, never faster towards the edge than can be braked; inside, at least this fast out.
        slowest = sqrt(2 * braking * abs(clearance)) * (1.0 if clearance < 0 else -1.0)
        shortfall = slowest - velocity.dot(away)
        if shortfall > 0:
            velocity += away * shortfall
    return evolve(
        steering,
        velocity=Twist(velocity.x, velocity.y, steering.velocity.omega),
        grip=steering.grip and allowed.may_play_ball,
        kick=steering.kick if allowed.may_play_ball else None,
    )


def _barriers(world: World) -> list[tuple[float, Vec]]:
    field, pose = world.field, world.me.pose
    room = field.border - world.platform.radius - _BARRIER_MARGIN
    return [
        (field.length / 2 + room - abs(pose.x), Vec(-1.0 if pose.x > 0 else 1.0, 0.0)),
        (field.width / 2 + room - abs(pose.y), Vec(0.0, -1.0 if pose.y > 0 else 1.0)),
    ]
