"""One push as the pusher lives it: wait, run, drive through the ball, and tell the team."""

from enum import Enum, auto
from math import inf

from attrs import define, field

from roles.push.meeting import (
    EASY,
    Meeting,
    drive_to,
    effort,
    find_meeting,
    follow,
    meet,
    meeting_cost,
    shortfall,
    time_to_pass,
)
from roles.push.planning import passed_ball, resting_place, station
from teamrt.api import (
    ZERO,
    Ball,
    Drive,
    GoTo,
    Halt,
    Intent,
    PassPlan,
    PushTarget,
    Twist,
    Vec,
    World,
)
from teamrt.ball.course import ball_after

_ON_THE_LINK = 0.03  # s that word of the kick takes
_TRUSTING = 0.35  # s after the kick for which the plan knows the ball's velocity better than we see
_STRIKE = 0.035  # s before the ball from which the velocity is held
_THROUGH = 0.05  # s after the ball for which it is
_VERDICT = 0.4  # s after the ball by which it must have been seen to leave
_TELLING = 0.2  # s for which the team is told of the touch
_OUT_OF_REACH = 0.1  # m short at which another place to meet the ball is sought
_SEARCH_EVERY = 0.06  # s; a search is too dear for every cycle
_WORTH_A_CHANGE = 0.15  # of cost; a smaller gain is noise
_LEARNING = 0.4  # s
_LAST_CHANGE = 0.55  # s before the ball
_ON_COURSE = 0.85  # cosine
_NEVER = 10.0  # s; stands in for a pass that would stop short


class Stage(Enum):
    WAITING = auto()
    RUNNING = auto()
    STRIKING = auto()
    PUSHED = auto()
    MISSED = auto()


@define
class PushRun:
    #: Where the ball is to be met, and what is to become of it.
    spot: Vec
    onward: PushTarget
    #: The pass that brings it; None for a free ball.
    plan: PassPlan | None = None
    stage: Stage = Stage.WAITING
    meeting: Meeting | None = None
    _since: float = field(init=False, default=-inf)
    _station: Vec | None = field(init=False, default=None)
    _promised: Ball | None = field(init=False, default=None)
    _next_search: float = field(init=False, default=-inf)
    _held: Vec = field(init=False, default=ZERO)

    @staticmethod
    def of_pass(plan: PassPlan) -> "PushRun":
        assert plan.onward is not None
        return PushRun(plan.target, plan.onward, plan)

    def is_over(self, world: World) -> bool:
        return self.stage is Stage.PUSHED and world.time - self._since > _TELLING

    def update(self, world: World) -> None:
        rolling = self.plan is None or world.game.pass_under_way is not None
        if self.stage is Stage.WAITING and rolling:
            self._enter(world, Stage.RUNNING)
        if self.stage is Stage.WAITING:
            self._wait(world)
        elif self.stage is Stage.RUNNING:
            self._run(world)
        elif self.stage is Stage.STRIKING:
            self._watch(world)

    def intent(self, world: World) -> Intent:
        onward, meeting = self.onward, self.meeting
        told = PassPlan(onward.receiver, onward.target, onward.speed) if onward.receiver else None
        if self.stage is Stage.WAITING and meeting and self._station:
            return Intent(GoTo(self._station, meeting.pose.heading), told)
        if self.stage is Stage.RUNNING and meeting:
            return Intent(drive_to(world, meeting, onward.target), told)
        if self.stage is Stage.STRIKING and world.time < self._since + _THROUGH:
            return Intent(Drive(Twist(self._held.x, self._held.y, 0.0)), told)
        if self.stage is Stage.PUSHED:
            told = PassPlan(onward.receiver, onward.target, onward.speed, kicked=True, pushed=True)
        return Intent(Halt(), told)

    def _enter(self, world: World, stage: Stage) -> None:
        self.stage, self._since = stage, world.time

    def _wait(self, world: World) -> None:
        assert self.plan is not None
        me, target = world.me, self.onward.target
        if self._station is None:
            feet = resting_place(world, me.position, me.linear_velocity)
            self._station = station(feet, self.spot, target)
        carried = next((mate.linear_velocity for mate in world.mates if mate.has_ball), ZERO)
        ball = self._promised = passed_ball(world, world.ball_place, self.plan, carried)
        time = min(time_to_pass(world, ball, self.spot), _NEVER)
        self.meeting = meet(world, ball, time, target, me.pose.heading, speed=self.onward.speed)

    def _run(self, world: World) -> None:
        ball, me = world.ball, world.me
        if self._promised and (age := world.time - self._since) < _TRUSTING:
            ball = ball_after(self._promised, world.settings.ball, age + _ON_THE_LINK)
        meeting = self._reconsider(world, ball) if ball else None
        if meeting is None or meeting.time < -_THROUGH:
            self._enter(world, Stage.MISSED)
            return
        self.meeting = meeting
        if meeting.time < _STRIKE + 0.5 / world.platform.camera_rate:
            self.stage, self._since = Stage.STRIKING, world.time + meeting.time
            self._held = me.linear_velocity

    def _reconsider(self, world: World, ball: Ball) -> Meeting | None:
        """The meeting at the spot, or at another if the ball's real course makes that easier."""
        me, onward = world.me, self.onward
        meeting = follow(world, ball, self.spot, onward.target, onward.speed)
        if meeting and (meeting.time < _LAST_CHANGE or world.time < self._next_search):
            return meeting
        needed = effort(world, meeting, me.pose, me.linear_velocity) if meeting else inf
        short = shortfall(world, meeting.pose.position, meeting.time).length if meeting else inf
        # Giving ground always looks easier, so the spot is kept once the ball's course is known.
        known = self.plan is not None or world.time - self._since > _LEARNING
        if needed < EASY or (known and short < _OUT_OF_REACH):
            return meeting
        self._next_search = world.time + _SEARCH_EVERY
        other = find_meeting(world, ball, onward.target, onward.speed)
        cost = meeting_cost(world, meeting, onward.speed) if meeting else inf
        if other is None or meeting_cost(world, other, onward.speed) > cost - _WORTH_A_CHANGE:
            return meeting
        self.spot = other.point
        return other

    def _watch(self, world: World) -> None:
        """The ball was at the face; it has been pushed once it is clear again, and on course."""
        ball, me = world.belief, world.present.me
        clear = world.platform.radius + 2 * world.settings.ball.radius
        if ball and world.time > self._since and ball.position.distance_to(me.position) > clear:
            course = (self.onward.target - ball.position).unit()
            if ball.rolling_velocity.unit().dot(course) > _ON_COURSE:
                self._enter(world, Stage.PUSHED)
                return
        if world.time > self._since + _VERDICT:
            self._enter(world, Stage.MISSED)
