"""The skills behind the drill tasks `push` and `pass`."""

from attrs import define, field

from roles import ranks
from roles.push.meeting import effort, find_meeting
from roles.push.planning import intercept_point, pass_for, pass_speed, plan_push
from roles.push.run import PushRun
from roles.skills import push
from teamrt.api import (
    ZERO,
    Aim,
    FetchBall,
    Intent,
    Kick,
    PassPlan,
    PushTarget,
    Ranking,
    Topic,
    Vec,
    World,
    line_up,
)
from teamrt.ball.impact import Restitution, stance

_WANTED = Topic("push", Vec)
_ROLLING = 0.4  # m/s
_WORTH_A_TRY = 2.0  # effort
_LISTENING = 0.4  # s in which to hear who else is on the field
_THERE = 2.5  # m from the target within which a team-mate is taken to be meant
_FOR_EVER = 3600.0  # s; a drill's passer has nothing else to do
_SAME_TARGET = 0.5  # m within which two targets of a drill mean one place


@define
class Push(push.Push):
    """Push whatever comes to the drill's target, without asking whether that is wise."""

    target: Vec = ZERO

    def conditions(self, world: World, run: PushRun) -> dict[str, bool]:
        return {}

    def unplanned(self, world: World) -> PushRun | None:
        ball, me = world.ball, world.me
        if ball is None or ball.velocity.length < _ROLLING or any(m.has_ball for m in world.mates):
            return None
        if (me.position - ball.position).dot(ball.velocity) < 0:
            return None
        meeting = find_meeting(world, ball, self.target, world.settings.push.speed)
        if meeting is None or effort(world, meeting, me.pose, me.linear_velocity) > _WORTH_A_TRY:
            return None
        speed = world.settings.push.speed or meeting.speed
        return PushRun(meeting.point, PushTarget(self.target, speed), meeting=meeting)


@define
class PreOrient:
    """Stand ready for a ball that comes straight here, and tell a passer the target."""

    target: Vec
    _place: Vec | None = field(init=False, default=None)

    def rank(self, world: World) -> Ranking:
        return Ranking(parts={"base": ranks.TASK_WAITING})

    def begin(self, world: World) -> None:
        self._place = world.me.position

    def act(self, world: World) -> Intent:
        here, heading = self._place or world.me.position, world.me.pose.heading
        model = Restitution.of(world.settings)
        if world.ball and (impact := model.static(here - world.ball.position, self.target - here)):
            heading = stance(here, impact.normal, heading, world.settings).heading
        return Intent.go_to(here, heading).sharing(_WANTED.of(self.target))


@define
class Pass:
    """Pass once: to a robot whose task is `push`, to the drill's target, or to the nearest mate."""

    target: Vec | None
    _plan: PassPlan | None = field(init=False, default=None)
    _began: float | None = field(init=False, default=None)
    _done: bool = field(init=False, default=False)

    def rank(self, world: World) -> Ranking:
        game, said = world.game, world.said.pass_plan
        self._done = game.started and (self._done or bool(said and said.kicked))
        ours = game.open_play or (game.ours and game.spot is not None)
        return Ranking({"our ball": ours}, parts={"base": ranks.TASK_PASS})

    def act(self, world: World) -> Intent:
        me, game = world.me, world.game
        self._began = world.time if self._began is None else self._began
        if self._done or world.ball is None:
            return Intent.halt()
        listening = world.time - self._began < _LISTENING
        if self._plan is None or listening or not me.has_ball:
            self._plan = self._choose(world, self._plan)
        if (plan := self._plan) is None:
            return Intent.get_ball()
        if game.restart and not (me.has_ball and game.started):
            return Intent(line_up(world, plan.target).move, plan)
        if not me.has_ball:
            return Intent(FetchBall(facing=plan.target), plan)
        pivot, mate = game.restart is not None, world.mate(plan.receiver)
        if plan.onward or (mate and mate.report.receiving):
            return pass_for(plan, _FOR_EVER)
        # Nobody will answer: there is no receiver, or its task is not to play.
        return Intent(Aim(plan.target, None if listening else Kick(plan.speed), pivot=pivot), plan)

    def _choose(self, world: World, before: PassPlan | None) -> PassPlan | None:
        if before and before.onward:
            return before
        origin, target = world.ball_place, self.target
        mate = min(
            world.mates, key=lambda m: m.position.distance_to(target or origin), default=None
        )
        if mate and target and mate.position.distance_to(target) > _THERE:
            mate = None
        for robot, wanted in _WANTED.read(world).items():
            pusher = world.mate(robot)
            if pusher and (target is None or mate in (None, pusher)):
                # A target shared with the pusher says where the ball is to end, not where to pass.
                given = (
                    target if target and target.distance_to(wanted.value) > _SAME_TARGET else None
                )
                point = given or intercept_point(world, pusher, wanted.value)
                for speed in (world.settings.push.speed, None):
                    if option := plan_push(world, pusher, point, wanted.value, speed):
                        return option.plan
        if target is None and mate is None:
            return None
        end = target or (mate.position if mate else origin)
        speed = min(pass_speed(world, origin, end), world.platform.hardest_kick)
        return PassPlan(mate.robot if mate else 0, end, speed)
