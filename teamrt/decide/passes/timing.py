"""Whether a receiver will be where the ball goes, and when."""

from math import hypot, sqrt

from teamrt.ball import course
from teamrt.geometry import Vec, wrap
from teamrt.link.messages import PassPlan
from teamrt.motion.handling.speed_profiles import time_to_null
from teamrt.world.entities import Mate, Me
from teamrt.world.world import World

_BRAKING_SHARE = 0.85  # of its acceleration that a robot uses to stop; the rest is for steering
_NEAR_ENOUGH = 0.05  # m from the target, which the mouth's width makes up for
_STOPPING = 5.0  # m/s²: twice the braking that a running robot shows, as in v² / 2a
_CROSSING = 1.0  # m/s across the ball's way at which a receiver still catches it
_SAME_PLACE = 0.3  # m; a robot that is driving to so near the target is driving to it
_NEVER = 10.0  # s; a ball that takes longer has as good as stopped
_SETTLING = 0.04  # s
_PER_ERROR = 0.4  # s more for each metre of a camera's lasting error
_ASKEW = 0.25  # rad off the ball's way at which a mouth takes it as well as straight on
_IN_PLACE = 0.15  # m from its station, which a pusher can still make up in its run
_LAST_TURN = 0.3  # rad that a pusher can still turn while the ball rolls


def feet(mate: Mate) -> Vec:
    """Where a team-mate can stop."""
    return mate.position + mate.linear_velocity * (mate.velocity.speed / _STOPPING)


def kick_speed(world: World, distance: float, arrival_speed: float) -> float:
    """Of a pass that is to have `arrival_speed` left, as far as the kicker can give it."""
    free = max(distance - 2 * world.platform.hold_distance, 0.0)  # from mouth to mouth
    speed = course.kick_speed(free, arrival_speed, world.settings.ball)
    return min(speed, world.platform.hardest_kick)


def lateness(world: World, origin: Vec, mate: Mate, target: Vec, speed: float) -> float:
    """Seconds by which the receiver would stand at the target later than a ball kicked now."""
    rolling = rolling_time(world, origin, target, speed)
    return rolling if rolling > _NEVER else time_to_get_there(world, mate, target) - rolling


def rolling_time(world: World, origin: Vec, target: Vec, speed: float) -> float:
    """From mouth to mouth."""
    distance = origin.distance_to(target) - 2 * world.platform.hold_distance
    return course.kick_time(max(distance, 0.0), speed, world.settings.ball)


def settling(world: World) -> float:
    """Seconds that a receiver needs to spare, so that it can still correct a miss."""
    return _SETTLING + _PER_ERROR * world.settings.world.obstacle_offset


def is_ready(world: World, mate: Mate, plan: PassPlan) -> bool:
    """Whether a receiver that has answered can take the ball if it is kicked now."""
    if plan.onward:
        return _stands_to_push(world, mate)
    origin = world.me.position
    rolling = rolling_time(world, origin, plan.target, plan.speed)
    turn = max(abs(wrap(plan.target.angle_to(origin) - mate.pose.heading)) - _ASKEW, 0.0)
    turning = 2 * sqrt(turn / world.platform.max_turn_acceleration)
    running = time_to_get_there(world, mate, plan.target)
    # Running and turning share the wheels.
    return max(hypot(running, turning), running + settling(world)) < rolling <= _NEVER


def catches_on_the_run(world: World) -> bool:
    return world.platform.drive == "omni" and world.platform.handler == "active"


def time_to_get_there(world: World, robot: Mate | Me, target: Vec) -> float:
    """Seconds until a receiver is at the target, and slow enough for a catch."""
    way, velocity = target - robot.position, robot.linear_velocity
    direction, braking = way.unit(), _BRAKING_SHARE * world.platform.max_acceleration
    closing = velocity.dot(direction)
    heading_for = robot.report.target if isinstance(robot, Mate) else None
    if heading_for and heading_for.position.distance_to(target) < _SAME_PLACE:
        # It will brake by itself, though coasted on from its last report it seems to overshoot.
        closing = min(closing, sqrt(2 * braking * way.length))
    # It may come to rest beyond the target, if it has the way to time its crossing.
    beyond = min(_CROSSING**2 / (2 * braking), way.length) * catches_on_the_run(world)
    along = time_to_null(way.length + beyond, closing, braking, _NEAR_ENOUGH + beyond)
    across = time_to_null(0.0, direction.cross(velocity), braking, _NEAR_ENOUGH)
    return hypot(along, across)


def _stands_to_push(world: World, mate: Mate) -> bool:
    if (wanted := mate.report.target) is None:
        return False
    in_place = mate.position.distance_to(wanted.position) < _IN_PLACE
    turned = abs(wrap(wanted.heading - mate.pose.heading)) < _LAST_TURN
    return in_place and turned and mate.velocity.speed < world.settings.push.calm_speed / 2
