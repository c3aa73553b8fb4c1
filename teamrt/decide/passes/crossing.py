"""The last second of a catch: onto the ball's line, to stand there or to cross it just in time."""

from math import asin, copysign, sqrt

from teamrt.ball.state import Ball
from teamrt.geometry import Twist, clamp, wrap
from teamrt.motion.handling.speed_profiles import closing_speed, turn_rate
from teamrt.motion.moves import Drive
from teamrt.world.world import World

_GENTLY = 0.5  # of its acceleration that a receiver plans to brake with; the rest mends errors
_FIRMLY = 0.8  # of it that is left beside the turning
_GAIN = 10.0  # 1/s
_SOONEST = 0.1  # s; the ball is never taken to arrive sooner
_LAST_MOMENT = 0.08  # s before the ball in which driving makes up for no more of a miss
_MOST_ASKEW = 0.6  # sine of the angle off the ball's course from which a mouth still takes it
_TURNED_FOR = 0.55  # of a miss; a turn is slow to undo, and the mouth's width takes the rest
_GIVES_WAY = 0.4  # s before a hard ball from which the receiver backs off, to soften the catch
_HARD = 0.85  # of `handling.catch_speed`
_HOPELESS = 0.6  # m by which it would be late at best


def gentle_speed(world: World, distance: float, at_end: float = 0.0) -> float:
    """The ball may come by sooner than expected, so some braking is kept in hand."""
    return closing_speed(distance, _GENTLY * world.platform.max_acceleration, _GAIN, at_end)


def meet(world: World, ball: Ball, time: float) -> Drive | None:
    """For a ball that comes abreast after `time`. None if it passes far out of reach."""
    me, platform, time = world.me, world.platform, max(time, _SOONEST)
    way, most = ball.velocity.unit(), platform.max_acceleration
    gap, across = way.cross(ball.position - me.position), way.cross(me.linear_velocity)
    if abs(gap - across * time) > most * time**2 / 2 + _HOPELESS:
        return None
    speed, mean = gentle_speed(world, abs(gap)), abs(gap) / time
    if 2 * mean > speed:  # braking to a stand, it would be late
        speed = max(speed, mean + min(_GENTLY * most * time / 2, mean))
    step = most / platform.camera_rate
    sideways = clamp(copysign(speed, gap) - across, -step, step)
    rest = max(sqrt(step * step - sideways * sideways), step / 2)
    excess = ball.rolling_velocity.length - _HARD * world.settings.handling.catch_speed
    backing = max(excess, 0.0) if time < _GIVES_WAY else 0.0
    along = clamp(backing - way.dot(me.linear_velocity), -rest, rest)
    velocity = me.linear_velocity + way.left() * sideways + way * along
    turn = wrap(_towards_the_touch(world, ball, time, gap, across) - me.pose.heading)
    omega = turn_rate(platform, turn, me.velocity.speed)
    return Drive(Twist(velocity.x, velocity.y, omega), grip=True)


def _towards_the_touch(world: World, ball: Ball, time: float, gap: float, across: float) -> float:
    """The way from which the ball comes at the moving robot, turned by what it will still miss."""
    platform, way = world.platform, ball.velocity.unit()
    most = _FIRMLY * platform.max_acceleration * max(time - _LAST_MOMENT, 0.0)
    change = clamp(2 * (gap / time - across), -most, most)
    miss, crossing = (across + change / 2) * time - gap, across + change
    if crossing * gap <= 0 and abs(change) < most:
        crossing = 0.0  # it stands on the line by then
    coming = way.left() * crossing - way * ball.rolling_velocity.length
    askew = clamp(_TURNED_FOR * miss / platform.hold_distance, -_MOST_ASKEW, _MOST_ASKEW)
    return coming.angle + asin(askew)
