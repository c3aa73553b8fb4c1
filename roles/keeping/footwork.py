"""How a keeper gets to its place: directly on omni wheels, side-on with a differential drive."""

from math import asin, copysign, cos, inf, pi, sqrt

from roles.keeping.laws import arc_turn_rate, blocking_speed, line_turn_rate
from roles.keeping.stance import is_behind
from roles.keeping.threat import Threat, clear_of_posts, station, time_to
from teamrt.api import Drive, GoTo, Move, Pose, Twist, Vec, World, clamp, wrap
from teamrt.ball.interception import sure_acceleration, sure_speed

_WIDEST_TURN = 1.2  # rad; facing further round, a caught ball would be close to the line
_H, _GAMMA = 12.0, 4.0  # gains of the arc and line laws
_OFF_ARC = 0.3  # m from which a differential drive makes for its place instead
_NEAR_BALL = 1.0  # m within which a careless move could knock the ball in
_TURN_GAIN = 5.0  # 1/s
_SOONEST = 0.04  # s; the ball is never taken to arrive sooner
_MOST_SLANT = 0.5  # sine; giving more ground would end in the goal
_CALM = 0.4  # share of the settle rate for following, at which noise moves the keeper little
_SQUARE = 0.35  # least cosine between a differential drive's heading and its way
_ON_THE_LINE = 0.1  # m in front of the goal line, behind which the arc is no guide
_COASTING = 0.5  # m/s towards the goal from which braking comes first
_MOST_TURN = 2.0  # rad/s; turning faster takes the wheels from the save


def side_on(world: World) -> bool:
    return world.platform.drive == "differential"


def guard_from(world: World, place: Vec, ball: Vec, margin: float | None = 0.0) -> Move:
    """Go to a place in front of the goal, ready for a shot. By default it gives way to nobody."""
    here, goal = world.me.position, world.field.our_goal
    careful = is_behind(world, ball) and here.distance_to(ball) < _NEAR_BALL + here.distance_to(
        place
    )
    if not side_on(world):
        heading = clamp(place.angle_to(ball), -_WIDEST_TURN, _WIDEST_TURN)
        return GoTo(place, heading, avoid_ball=careful, margin=margin)
    radius = goal.distance_to(place)
    off_arc = abs(goal.distance_to(here) - radius) > _OFF_ARC or here.x < goal.x + _ON_THE_LINE
    if off_arc or (careful and here.distance_to(ball) < _NEAR_BALL):
        heading = _nearer_end(world, goal.angle_to(place) + pi / 2)
        return GoTo(place, heading, avoid_ball=careful, margin=margin)
    gap = radius * wrap(goal.angle_to(place) - goal.angle_to(here))
    tangent = goal.angle_to(here) + pi / 2
    pose = facing(world, tangent)
    speed = _speed(world, gap, inf, _CALM) * max(cos(pose.heading - tangent), 0.0) ** 2
    rolling = world.me.linear_velocity.dot(Vec.polar(1.0, pose.heading))
    return rolled(pose, speed, arc_turn_rate(pose, goal, radius, rolling, _H, _GAMMA))


def block(world: World, shot: Threat) -> Move:
    """Into the ball's way, by the shortest way from here."""
    me, platform = world.me, world.platform
    along = station(world, shot)
    place = clear_of_posts(world, shot.ball.position + shot.way * along)
    if side_on(world):
        return _block_side_on(world, shot, place, along)
    time = time_to(world, shot.ball, along - platform.radius / 2)
    offset, across = place - me.position, shot.way.left()
    wanted = across * _speed(world, offset.dot(across), time)
    wanted += shot.way * _speed(world, offset.dot(shot.way), time if shot.ball.height else inf)
    step = platform.max_acceleration / platform.camera_rate
    change = wanted - me.linear_velocity
    if not shot.ball.height:
        # Only the way across decides a flat shot, so that is served first.
        sideways = clamp(change.dot(across), -step, step)
        rest = sqrt(step * step - sideways * sideways)
        if me.linear_velocity.dot(shot.way) < _COASTING:  # or it would coast into the goal
            change = across * sideways + shot.way * clamp(change.dot(shot.way), -rest, rest)
    velocity = me.linear_velocity + change.limited(step)
    facing_it = clamp((-shot.way).angle, -_WIDEST_TURN, _WIDEST_TURN)
    omega = clamp(_TURN_GAIN * wrap(facing_it - me.pose.heading), -_MOST_TURN, _MOST_TURN)
    return Drive(Twist(velocity.x, velocity.y, omega), grip=True)


def _block_side_on(world: World, shot: Threat, place: Vec, along: float) -> Move:
    across, velocity = shot.way.left(), world.me.linear_velocity
    gap = (place - world.me.position).dot(across)
    time = time_to(world, shot.ball, along)
    line = across.angle - copysign(_slant(world, shot, abs(gap), time), gap)
    pose = facing(world, line)
    ahead = Vec.polar(1.0, pose.heading)
    square = ahead.dot(across)
    speed = _speed(world, gap / max(square, _SQUARE), time) * clamp(square / _SQUARE, 0.0, 1.0)
    # The line leads from the keeper itself, unless the ball has to be met elsewhere.
    through = place - across * gap
    omega = line_turn_rate(pose, through, line, velocity.dot(ahead), _H, _GAMMA)
    return rolled(pose, speed, omega)


def _slant(world: World, shot: Threat, gap: float, time: float) -> float:
    """Giving ground buys time. It pays most at an angle whose sine is own over ball's speed."""
    platform = world.platform
    possible = world.me.velocity.speed + sure_acceleration(platform) * time
    speed = min(sure_speed(platform), possible, 2 * gap / max(time, _SOONEST))
    return asin(min(speed / shot.ball.velocity.length, _MOST_SLANT))


def facing(world: World, direction: float) -> Pose:
    """The robot's pose, with its back taken for its front if that is nearer to `direction`."""
    pose = world.me.pose
    backwards = cos(pose.heading - direction) < 0
    return Pose(pose.x, pose.y, wrap(pose.heading + pi)) if backwards else pose


def rolled(pose: Pose, speed: float, omega: float) -> Drive:
    velocity = Vec.polar(speed, pose.heading)
    return Drive(Twist(velocity.x, velocity.y, omega))


def _nearer_end(world: World, direction: float) -> float:
    return direction if cos(world.me.pose.heading - direction) >= 0 else wrap(direction + pi)


def _speed(world: World, gap: float, time: float, eagerness: float = 1.0) -> float:
    motion, platform = world.settings.motion, world.platform
    braking = motion.braking_share * sure_acceleration(platform)
    speed = blocking_speed(gap, max(time, _SOONEST), braking, eagerness * motion.settle_rate)
    return copysign(min(abs(speed), sure_speed(platform)), speed)
