"""The receiver's side of a pass."""

from math import asin, inf

from teamrt.ball.course import abreast
from teamrt.ball.state import Ball
from teamrt.geometry import Vec, clamp, wrap
from teamrt.link.messages import PassPlan
from teamrt.motion.moves import FetchBall, GoTo, Halt, Move
from teamrt.value import evolve
from teamrt.world.world import World

_NEAR = 1.0  # m within which even a slow ball is the pass arriving
_FAST = 2.0  # m/s; a faster ball is better waited for than chased
_LAST_MOMENT = 0.25  # s before the ball in which driving makes up for no more of a miss
_MARGIN = 0.08  # m of air to other robots: a marker must not move the receiver off the line
_MOST_ASKEW = 0.6  # sine of the angle off the ball's course from which a mouth still takes it
_TURNED_FOR = 0.55  # of a miss; a turn is slow to undo, and the mouth's width takes the rest
_SLOWED = 3  # a kicked ball keeps well over a third of its speed, even after the slide
_DEFLECTED = 0.35  # rad off the announced line, beyond which the announcement says nothing
_KICK_SCATTER = 0.04  # rad by which a pass leaves off that line
_TRACK_SCATTER = 0.03  # rad of a tracked course, with a camera whose errors do not last
_GIVES_WAY = 0.4  # s before a hard ball from which the receiver backs off, to soften the catch
_BACK = 0.25  # m
_HARD = 0.85  # of `handling.catch_speed`


class Catcher:
    def __init__(self) -> None:
        #: Where the ball of the pass on offer lay before it was kicked.
        self._origin: Vec | None = None

    def move(self, world: World) -> tuple[Move, bool]:
        """The move that receives the pass on offer, and whether to run the handler with it."""
        plan, ball, me = world.offered_pass, world.ball, world.me
        if plan is None:
            return Halt(), False
        if not plan.kicked:
            self._origin = ball.position if ball else None
        # Until the ball is seen rolling, its target is the better guide.
        if ball is None or not _is_coming(world, plan, ball):
            return GoTo(plan.target, me.position.angle_to(world.ball_place)), False
        speed = ball.rolling_velocity.length
        if world.platform.handler == "active" and speed > _FAST:
            ball = self._steadied(world, plan, ball)
            braking = me.velocity.speed / (2 * world.platform.max_acceleration)
            stop = me.position + me.linear_velocity * braking
            time, post = abreast(ball, world.settings.ball, stop)
            if 0 < time < inf:
                # Chasing would let a ball through that standing in its way stops.
                if time < _GIVES_WAY and speed > _HARD * world.settings.handling.catch_speed:
                    post += ball.velocity.unit() * (_BACK * _shortfall(world, ball))
                facing = _towards_the_touch(world, ball, time)
                return GoTo(post, facing, avoid_ball=False, margin=_MARGIN), True
        return FetchBall(), False

    def _steadied(self, world: World, plan: PassPlan, ball: Ball) -> Ball:
        """The announced line tells the ball's direction, the more so the worse the camera is."""
        if self._origin is None:
            return ball
        off = wrap(self._origin.angle_to(plan.target) - ball.velocity.angle)
        tracked = _TRACK_SCATTER**2 * (1 + 2 * world.settings.world.lasting_noise)
        turn = off * tracked / (tracked + _KICK_SCATTER**2) * (abs(off) < _DEFLECTED)
        return evolve(ball, velocity=ball.velocity.rotated(turn), slip=ball.slip.rotated(turn))


def _shortfall(world: World, ball: Ball) -> float:
    """From 1 down to 0, as the robot gets to go with the ball as fast as the catch needs."""
    closing = (ball.rolling_velocity - world.me.linear_velocity).dot(ball.velocity.unit())
    return clamp(closing - _HARD * world.settings.handling.catch_speed, 0.0, 1.0)


def _towards_the_touch(world: World, ball: Ball, time: float) -> float:
    """Turning the mouth makes up for the part of a miss that driving cannot in this time."""
    me, platform, back = world.me, world.platform, -ball.velocity.unit()
    miss = back.cross(ball.position - me.position - me.linear_velocity * min(time, _LAST_MOMENT))
    driven = platform.max_acceleration * max(time - _LAST_MOMENT, 0.0) ** 2 / 2
    left = _TURNED_FOR * (miss - clamp(miss, -driven, driven))
    return back.angle + asin(clamp(left / platform.hold_distance, -_MOST_ASKEW, _MOST_ASKEW))


def _is_coming(world: World, plan: PassPlan, ball: Ball) -> bool:
    near = ball.position.distance_to(world.me.position) < _NEAR
    return plan.kicked and (near or ball.velocity.length > plan.speed / _SLOWED)
