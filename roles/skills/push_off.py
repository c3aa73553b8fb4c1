"""Hendriks' push, used to take the ball off an opponent."""

from math import copysign, inf

from attrs import define, field, frozen

from roles import ranks
from teamrt.api import Intent, Opponent, Ranking, Twist, Vec, World, clamp, tunable, turn_rate, wrap

_COURSE = 1.25  # rad from where the holder faces: across its mouth, and a little away from it
_OUTSIDE = 0.2  # m by which the robot's centre passes the ball, on the side away from the holder
_FACE = 0.7  # rad from the course to the ball, at the touch
_RUN_UP = 0.55  # m before the ball at which the run begins
_WITHIN = 0.8  # m from there, for the robot to be in time
_ON_COURSE = 0.3  # m beside the course at which the robot only lines up
_GAIN = 5.0  # 1/s, of the way onto the course
_PAST = 0.15  # m beyond the ball
_STEADY = 1.0  # m/s of the ball; a holder that turns or runs any faster gets away
_FLEEING = 1.3  # m/s of the holder, from which an attempt is given up
_FACES_GOAL = 0.5  # cosine
_SHOOTS_FROM = 8.5  # m from our goal
_VAGUE = 0.08  # m of lasting error in a robot's place, which hides which way it faces
_PATIENCE = 1.6  # s for one attempt
_IN_MOUTH = 0.12  # m beyond the distance at which a robot holds the ball
_PAUSE = 0.5  # s before the next


@frozen
class _Sweep:
    """A line across the holder's mouth, and where the robot is by it."""

    way: Vec
    #: Square to it, away from the holder.
    out: Vec
    along: float
    aside: float


@define
class PushOff:
    """Sweep a flat face across the mouth of an opponent that stands with the ball."""

    speed: float = tunable(1.1, "m/s", "at which the face passes the ball", above=0)
    _side: float = field(init=False, default=1.0)
    _began: float = field(init=False, default=-inf)

    def rank(self, world: World) -> Ranking:
        running = world.said.skill == "push_off"
        holder, ball = _holder(world, running=running), world.ball
        if holder is None or ball is None or world.me.has_ball:
            return Ranking({"an opponent has it": False})
        facing, goal = (ball.position - holder.position).unit(), world.field.our_goal
        if not running:
            self._side = copysign(1.0, facing.cross(world.me.position - ball.position))
        sweep, way_to_goal = self._sweep(world), goal - ball.position
        gap = Vec(sweep.along + _RUN_UP, sweep.aside).length
        threat = facing.dot(way_to_goal.unit()) > _FACES_GOAL and way_to_goal.length < _SHOOTS_FROM
        gone = sweep.along > _PAST or holder.velocity.length > _FLEEING
        return Ranking(
            {
                "has a flat face": bool(world.platform.push_faces),
                "may touch it": world.game.open_play and world.game.barred != world.me.robot,
                "sees which way it faces": world.settings.world.obstacle_offset < _VAGUE,
                "the ball is on its side": gap < 2 * _WITHIN,
            },
            parts={"base": ranks.PUSH_OFF},
            to_start={
                "no shot to block": not threat,
                "the holder stands": ball.velocity.length < _STEADY,
                "is beside its mouth": gap < _WITHIN and world.me.velocity.speed < self.speed,
                "has not just tried": world.time - self._began > _PATIENCE + _PAUSE,
            },
            finished=running and (gone or world.time - self._began > _PATIENCE),
        )

    def begin(self, world: World) -> None:
        self._began = world.time

    def act(self, world: World) -> Intent:
        assert world.ball is not None
        sweep, me = self._sweep(world), world.me
        lined_up = clamp(2 - 2 * abs(sweep.aside) / _ON_COURSE, 0.0, 1.0)
        waiting = clamp(-_GAIN * (sweep.along + _RUN_UP), -self.speed, self.speed)
        velocity = sweep.way * (waiting + lined_up * (self.speed - waiting))
        velocity += sweep.out * clamp(-_GAIN * sweep.aside, -self.speed, self.speed)
        velocity += world.ball.velocity.limited(_STEADY)
        touch = sweep.way.angle - self._side * _FACE
        turns = (wrap(touch - face - me.pose.heading) for face in world.platform.push_faces)
        omega = turn_rate(world.platform, min(turns, key=abs), me.velocity.speed)
        return Intent.drive(Twist(velocity.x, velocity.y, omega))

    def _sweep(self, world: World) -> _Sweep:
        ball, holder = world.ball_place, _holder(world, running=True)
        assert holder is not None
        way = Vec.polar(1.0, holder.position.angle_to(ball) - self._side * _COURSE)
        out, offset = way.left() * self._side, world.me.position - ball
        return _Sweep(way, out, offset.dot(way), offset.dot(out) - _OUTSIDE)


def _holder(world: World, *, running: bool) -> Opponent | None:
    """The world model soon stops calling a robot that stands still a holder."""
    reach = world.platform.hold_distance + _IN_MOUTH if running else 0.0
    ball = world.ball_place
    holders = (o for o in world.opponents if o.has_ball or o.position.distance_to(ball) < reach)
    return next(holders, None)
