"""Where to wait for a ball that will hit a standing robot before flippers can get ahead of it."""

from math import inf, sqrt

from teamrt.ball.course import ball_after, kicked, spin_after_bounce, spin_of, time_to_cover
from teamrt.ball.interception import sure_acceleration
from teamrt.ball.state import Ball
from teamrt.geometry import Vec
from teamrt.motion.moves import GoTo
from teamrt.world.world import World

_STANDING = 0.5  # m/s; a slower robot's velocity is mostly noise
_ROLLING = 0.3  # m/s
_GRAZE = 0.9  # share of the touching distance beyond which a hit hardly turns the ball
_CATCH_ROOM = 0.6  # m of the ball's path that a catch needs before the hit
_LINING_UP = 0.4  # s
_WAIT = 0.6  # s of the rebound, which leave time to correct for one that was misjudged
_DEAD = 0.1  # m/s; a slower rebound has no path
_PATIENCE = 0.3  # s for which a rebound is still expected when noise says otherwise
_SMOOTHING = 0.2  # share of each cycle's news


class Rebounds:
    def __init__(self) -> None:
        self._expected, self._hit, self._leaving = -inf, Vec(0.0, 0.0), Vec(0.0, 0.0)
        self._due = -inf

    def ambush(self, world: World, ball: Ball) -> GoTo | None:
        """The move to the ball's path after the rebound, or None to fetch it as it rolls."""
        waiting = world.time - self._expected < _PATIENCE
        hit = first_rebound(world, ball)
        if hit and (waiting or not _can_catch_before(world, ball, hit[0])):
            point, leaving, time = hit
            share = _SMOOTHING if waiting else 1.0
            self._leaving += (leaving - self._leaving) * share
            self._hit, self._expected, self._due = point, world.time, world.time + time
        elif not waiting or world.time > self._due:
            self._expected = -inf
            return None
        post = self._hit + self._leaving.unit() * _CATCH_ROOM + self._leaving * _WAIT
        if self._leaving.length < _DEAD or not world.field.contains(post):
            return None
        return GoTo(post, (-self._leaving).angle, margin=0.12)


def first_rebound(world: World, ball: Ball) -> tuple[Vec, Vec, float] | None:
    """Where the ball hits a standing opponent, the velocity that it rolls off with, and when."""
    model, speed = world.settings.ball, ball.velocity.length
    if speed < _ROLLING or ball.height:
        return None
    touch, course = world.platform.radius + model.radius, ball.velocity.unit()
    nearest, centre = inf, None
    for opponent in world.opponents:
        offset = opponent.position - ball.position
        ahead, beside = offset.dot(course), course.cross(offset)
        if ahead > 0 and abs(beside) < _GRAZE * touch and opponent.velocity.length < _STANDING:
            distance = ahead - sqrt(touch * touch - beside * beside)
            if distance < nearest:
                nearest, centre = distance, opponent.position
    if centre is None or (time := time_to_cover(ball, model, max(nearest, 0.0))) == inf:
        return None
    point = ball.position + course * nearest
    arriving = ball_after(ball, model, time)
    incoming = arriving.velocity
    normal = (point - centre).unit()
    into = normal * incoming.dot(normal)
    leaving = (incoming - into) * model.tangential_restitution - into * model.normal_restitution
    spin = spin_after_bounce(spin_of(arriving, model), normal, model)
    return point, kicked(point, leaving, model, spin).rolling_velocity, time


def _can_catch_before(world: World, ball: Ball, hit: Vec) -> bool:
    me, course = world.me, ball.velocity.unit()
    room = (hit - ball.position).dot(course) - _CATCH_ROOM
    offset = me.position - ball.position
    if 0 < offset.dot(course) < room + 2 * _CATCH_ROOM and abs(course.cross(offset)) < 0.3:
        return True  # already in its way
    if room <= 0:
        return False
    way = ball.position + course * (room + world.platform.hold_distance) - me.position
    accel, closing = sure_acceleration(world.platform), me.velocity.linear.dot(way.unit())
    needed = (2 * sqrt(accel * way.length + closing * closing / 2) - closing) / accel
    return needed + _LINING_UP < time_to_cover(ball, world.settings.ball, room)
