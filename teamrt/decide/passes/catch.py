"""The receiver's side of a pass."""

from math import inf

from teamrt.ball.course import abreast
from teamrt.ball.state import Ball
from teamrt.decide.passes.crossing import gentle_speed, meet
from teamrt.decide.passes.line import PassLine
from teamrt.decide.passes.marker import MARKS, UNDER_WAY
from teamrt.decide.passes.timing import (
    catches_on_the_run,
    rolling_time,
    settling,
    time_to_get_there,
)
from teamrt.geometry import Vec, wrap
from teamrt.link.messages import PassPlan
from teamrt.motion.handling.speed_profiles import time_to_null
from teamrt.motion.moves import FetchBall, GoTo, Halt, Move
from teamrt.world.world import World

_NEAR = 1.0  # m within which even a slow ball is the pass arriving
_FAST = 2.0  # m/s; a faster ball is better waited for than chased
_SLOWED = 3  # a kicked ball keeps well over a third of its speed, even after the slide
_SURELY_KICKED = 0.6  # of the announced speed
_HEARD_LATE = 0.12  # s from a kick until the receiver knows of it
_TURN_SHARE = 0.8  # of its acceleration with which a passer turns
_CREEPING_UP = 0.5  # s that a passer without the ball needs at least
_SAME_TARGET = 0.4  # m
_AT_THE_END = 0.3  # m/s at the target, from which the planner's own braking takes over
_FINAL = 1.3  # s before the ball from which the receiver minds nothing else


class Catcher:
    def __init__(self) -> None:
        self._line = PassLine()
        #: The target for which the robot has set off.
        self._runs_to: Vec | None = None

    def move(self, world: World) -> tuple[Move, bool]:
        """The move that receives the pass on offer, and whether to run the handler with it."""
        plan, ball, me = world.offered_pass, world.ball, world.me
        if plan is None:
            return Halt(), False
        braking = me.velocity.speed / (2 * world.platform.max_acceleration)
        stop = me.position + me.linear_velocity * braking
        facing = me.position.angle_to(world.ball_place)
        # Until the ball is seen rolling, its target is the better guide.
        if ball is None or not _is_coming(world, plan, ball):
            if not plan.kicked:
                self._line.expect(world)
                if self._holds_back(world, plan):
                    return GoTo(stop, facing), False
            most = gentle_speed(world, me.position.distance_to(plan.target), _AT_THE_END)
            margin = 0.0 if plan.kicked else None
            return GoTo(plan.target, facing, max_speed=most, margin=margin), False
        if world.platform.handler == "active" and ball.rolling_velocity.length > _FAST:
            ball = self._line.steadied(world, plan, ball)
            time, _ = abreast(ball, world.settings.ball, me.position)
            if 0 < time < _FINAL and catches_on_the_run(world) and (run := meet(world, ball, time)):
                return run, True
            time, post = abreast(ball, world.settings.ball, stop)
            if 0 < time < inf:
                # A marker that runs at the receiver must not move it off the line.
                return GoTo(post, (-ball.velocity).angle, avoid_ball=False, margin=0.0), True
        return FetchBall(), False

    def _holds_back(self, world: World, plan: PassPlan) -> bool:
        """A marked receiver sets off as late as it can, or its marker would get there too."""
        me, ball = world.me, world.ball_place
        if self._runs_to and self._runs_to.distance_to(plan.target) < _SAME_TARGET:
            return False
        marked = any(at.distance_to(me.position) < MARKS for at in world.opponents_in(0.0))
        running = me.linear_velocity.dot((plan.target - me.position).unit()) > UNDER_WAY
        needed = time_to_get_there(world, me, plan.target) + settling(world) + _HEARD_LATE
        has = _time_to_kick(world, plan) + rolling_time(world, ball, plan.target, plan.speed)
        holds = marked and not running and needed < has < inf
        self._runs_to = None if holds else plan.target
        return holds


def _time_to_kick(world: World, plan: PassPlan) -> float:
    passer = next((mate for mate in world.mates if mate.report.pass_plan == plan), None)
    if passer is None:
        return 0.0
    turn = wrap(passer.position.angle_to(plan.target) - passer.pose.heading)
    rate = _TURN_SHARE * world.platform.max_turn_acceleration
    fetching = 0.0 if passer.has_ball else _CREEPING_UP
    return fetching + time_to_null(turn, passer.velocity.omega, rate, 0.0)


def _is_coming(world: World, plan: PassPlan, ball: Ball) -> bool:
    """The news of the kick may be lost or late, so a ball that is plainly on its way counts too."""
    speed, way = ball.velocity.length, (plan.target - ball.position).unit()
    near = ball.position.distance_to(world.me.position) < _NEAR
    if plan.kicked:
        return near or speed > plan.speed / _SLOWED
    return ball.velocity.dot(way) > _SURELY_KICKED * plan.speed
