"""The receiver's side of a pass."""

from math import asin, copysign, inf, sqrt

from teamrt.ball.course import abreast
from teamrt.ball.state import Ball
from teamrt.decide.passes.line import PassLine
from teamrt.decide.passes.marker import MARKS
from teamrt.decide.passes.timing import (
    catches_on_the_run,
    rolling_time,
    settling,
    time_to_get_there,
)
from teamrt.geometry import Twist, Vec, clamp, wrap
from teamrt.link.messages import PassPlan
from teamrt.motion.handling.speed_profiles import closing_speed, time_to_null, turn_rate
from teamrt.motion.moves import Drive, FetchBall, GoTo, Halt, Move
from teamrt.world.world import World

_NEAR = 1.0  # m within which even a slow ball is the pass arriving
_FAST = 2.0  # m/s; a faster ball is better waited for than chased
_SOONEST = 0.1  # s; the ball is never taken to arrive sooner
_SURELY_KICKED = 0.6  # of the announced speed
_LAST_MOMENT = 0.08  # s before the ball in which driving makes up for no more of a miss
_MOST_ASKEW = 0.6  # sine of the angle off the ball's course from which a mouth still takes it
_TURNED_FOR = 0.55  # of a miss; a turn is slow to undo, and the mouth's width takes the rest
_SLOWED = 3  # a kicked ball keeps well over a third of its speed, even after the slide
_GIVES_WAY = 0.4  # s before a hard ball from which the receiver backs off, to soften the catch
_HARD = 0.85  # of `handling.catch_speed`
_HEARD_LATE = 0.12  # s from a kick until the receiver knows of it
_TURN_SHARE = 0.8  # of its acceleration with which a passer turns
_CREEPING_UP = 0.5  # s that a passer without the ball needs at least
_UNDER_WAY = 0.7  # m/s towards the target, from which a run has begun
_SAME_TARGET = 0.4  # m
_AT_THE_END = 0.3  # m/s
_FINAL = 1.3  # s before the ball from which the receiver minds nothing else
_NOMINAL = 0.5  # of its acceleration that a timed run plans to brake with; the rest mends errors
_BRAKING_SHARE, _GAIN = 0.8, 10.0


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
            # The ball may come by short of its target, so some braking is kept in hand.
            gentle = _NOMINAL * world.platform.max_acceleration
            most = closing_speed(me.position.distance_to(plan.target), gentle, _GAIN, _AT_THE_END)
            return GoTo(
                plan.target, facing, max_speed=most, margin=0.0 if plan.kicked else None
            ), False
        if world.platform.handler == "active" and ball.rolling_velocity.length > _FAST:
            ball = self._line.steadied(world, plan, ball)
            time, _ = abreast(ball, world.settings.ball, me.position)
            if 0 < time < _FINAL and catches_on_the_run(world):
                return _meet(world, ball, time), True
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
        running = me.linear_velocity.dot((plan.target - me.position).unit()) > _UNDER_WAY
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
    return time_to_null(turn, passer.velocity.omega, rate, 0.0) + _CREEPING_UP * (
        not passer.has_ball
    )


def _meet(world: World, ball: Ball, time: float) -> Move:
    """Onto the ball's line by the time that it comes: to stand there, or else to cross it then."""
    me, platform, time = world.me, world.platform, max(time, _SOONEST)
    way, most = ball.velocity.unit(), platform.max_acceleration
    gap, across = way.cross(ball.position - me.position), way.cross(me.linear_velocity)
    standing = abs(closing_speed(gap, _NOMINAL * most, _GAIN))
    mean = abs(gap) / time
    on_time = min(mean + _NOMINAL * most * time / 2, 2 * mean) * (2 * mean > standing)
    step = most / platform.camera_rate
    sideways = clamp(copysign(max(standing, on_time), gap) - across, -step, step)
    rest = max(sqrt(step * step - sideways * sideways), step / 2)
    hard = ball.rolling_velocity.length - _HARD * world.settings.handling.catch_speed
    along = clamp(max(hard, 0.0) * (time < _GIVES_WAY) - way.dot(me.linear_velocity), -rest, rest)
    velocity = me.linear_velocity + way.left() * sideways + way * along
    turn = wrap(_towards_the_touch(world, ball, time, gap, across) - me.pose.heading)
    omega = turn_rate(platform, turn, me.velocity.speed)
    return Drive(Twist(velocity.x, velocity.y, omega), grip=True)


def _towards_the_touch(world: World, ball: Ball, time: float, gap: float, across: float) -> float:
    """The way from which the ball comes at the moving robot, turned by what it will still miss."""
    platform, way = world.platform, ball.velocity.unit()
    most = _BRAKING_SHARE * platform.max_acceleration * max(time - _LAST_MOMENT, 0.0)
    change = clamp(2 * (gap / time - across), -most, most)
    miss = (across + change / 2) * time - gap
    crossing = across + change if (across + change) * gap > 0 or abs(change) == most else 0.0
    coming = way.left() * crossing - way * ball.rolling_velocity.length
    askew = clamp(_TURNED_FOR * miss / platform.hold_distance, -_MOST_ASKEW, _MOST_ASKEW)
    return coming.angle + asin(askew)


def _is_coming(world: World, plan: PassPlan, ball: Ball) -> bool:
    """The news of the kick may be lost or late, so a ball that is plainly on its way counts too."""
    speed, way = ball.velocity.length, (plan.target - ball.position).unit()
    near = ball.position.distance_to(world.me.position) < _NEAR
    if plan.kicked:
        return near or speed > plan.speed / _SLOWED
    return ball.velocity.dot(way) > _SURELY_KICKED * plan.speed
