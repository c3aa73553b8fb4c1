"""The receiver's side of a pass."""

from math import inf

from teamrt.ball.course import abreast
from teamrt.ball.state import Ball
from teamrt.link.messages import PassPlan
from teamrt.motion.moves import FetchBall, GoTo, Halt, Move
from teamrt.world.world import World

_NEAR = 1.0  # m within which even a slow ball is the pass arriving
_FAST = 2.0  # m/s; a faster ball is better waited for than chased
_LAST_MOMENT = 0.25  # s before the ball from which the catch itself takes over
_MARGIN = 0.08  # m of air to other robots: a marker must not move the receiver off the line
_SLOWED = 3  # a kicked ball keeps well over a third of its speed, even after the slide


def catching(world: World) -> tuple[Move, bool]:
    """The move that receives the pass on offer, and whether to run the handler with it."""
    plan, ball, me = world.offered_pass, world.ball, world.me
    if plan is None:
        return Halt(), False
    facing = me.position.angle_to(world.ball_place)
    # Until the ball is seen rolling, its target is the better guide.
    if ball is None or not _is_coming(world, plan, ball):
        return GoTo(plan.target, facing), False
    speed = ball.rolling_velocity.length
    if world.platform.handler == "active" and speed > _FAST:
        braking = me.velocity.speed / (2 * world.platform.max_acceleration)
        stop = me.position + me.linear_velocity * braking
        time, post = abreast(ball, world.settings.ball, stop)
        if _LAST_MOMENT < time < inf:
            # Chasing would let a ball through that standing in its way stops.
            facing = me.position.angle_to(ball.position)
            return GoTo(post, facing, avoid_ball=False, margin=_MARGIN), True
    return FetchBall(), False


def _is_coming(world: World, plan: PassPlan, ball: Ball) -> bool:
    near = ball.position.distance_to(world.me.position) < _NEAR
    return plan.kicked and (near or ball.velocity.length > plan.speed / _SLOWED)
