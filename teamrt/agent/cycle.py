"""One robot's whole cycle as a pure core: the same inputs always give the same outputs."""

from collections.abc import Mapping
from math import inf

from attrs import frozen

from teamrt.agent.capabilities import Capabilities
from teamrt.agent.explain import explain
from teamrt.agent.manual import MANUAL_ROLE, ManualControl
from teamrt.agent.orders import NO_COACH, ActiveOrders, OrderBook
from teamrt.agent.pace import Pace
from teamrt.agent.reporter import News, Reporter
from teamrt.config.settings import Settings
from teamrt.decide.intent import Intent
from teamrt.decide.passes.passer import Passer
from teamrt.decide.plays.director import Director
from teamrt.decide.role import Playbook, Role
from teamrt.decide.selector import SKILL_ERRORS, Decision, Selector
from teamrt.game.state import GameState
from teamrt.learn.learner import Learner
from teamrt.link.messages import Assignment, Heard, RobotReport
from teamrt.link.safety import SafetyStatus
from teamrt.link.shared import Noticeboard
from teamrt.motion.commands import Kick, Setpoint
from teamrt.motion.drive.prediction import Predictor
from teamrt.motion.navigator import Navigator, Steering
from teamrt.motion.planning.stuck import StuckDetector
from teamrt.rules.guard import guard, legal_move
from teamrt.rules.restrictions import Restrictions, restrictions
from teamrt.rules.vetoes import vetoes
from teamrt.safety.machine import Permit
from teamrt.safety.reasons import Cause, Reason
from teamrt.safety.supervisor import Supervisor
from teamrt.value import evolve, quick
from teamrt.world.ends import Ends
from teamrt.world.entities import Estimate
from teamrt.world.model import WorldModel
from teamrt.world.percepts import DriveReport, KickerReading, VisionFrame
from teamrt.world.situation import SituationTracker
from teamrt.world.world import World

_DEPUTY_AFTER = 0.3  # s without orders
_KICK_PAUSE = 0.3  # the ball needs a moment to leave, and must not be kicked at again meanwhile
_PERIODS_WITHOUT_FRAME = 1.5
_REFEREE = Cause(Reason.REFEREE)


def frame_timeout(settings: Settings) -> float:
    """Seconds without a camera frame after which a cycle runs anyway."""
    return _PERIODS_WITHOUT_FRAME / settings.platform.camera_rate


@quick
@frozen
class CycleInput:
    """All that reached the robot since the cycle before."""

    now: float
    frames: tuple[VisionFrame, ...]
    drive: DriveReport
    kicker: KickerReading
    heard: tuple[Heard, ...] = ()
    #: The first of a simulated agent that has been restarted, so that a replay starts afresh too.
    restarted: bool = False


@quick
@frozen
class CycleOutput:
    world: World
    decision: Decision
    restrictions: Restrictions
    steering: Steering
    setpoint: Setpoint
    report: RobotReport
    #: The steering as it was before the guard.
    unguarded: Steering | None = None
    #: Why the announced pass was not kicked.
    pass_waits: str | None = None

    @property
    def vetoes(self) -> tuple[str, ...]:
        """What the guard has cut or dropped, in words."""
        intent, given = self.decision.intent, self.steering
        asked = self.unguarded or given
        return tuple(
            vetoes(self.world, self.restrictions, intent.move, intent.pass_plan, asked, given)
        )


class Cycle:
    """`perceive` and `decide` may run in two tasks, provided that they take turns."""

    def __init__(self, settings: Settings, robot: int, playbook: Playbook) -> None:
        self._settings = settings
        self._robot = robot
        self._ends = Ends(settings.ends)
        self._knew_period = False
        self._model = WorldModel(settings, robot)
        self._predictor = Predictor(settings)
        self._learner = Learner(settings)
        self._stuck = StuckDetector(settings)
        self._situation = SituationTracker(settings)
        self._orders = OrderBook(settings)
        self._capabilities = Capabilities(settings)
        self._manual = ManualControl(settings, robot, frame_timeout(settings))
        self._supervisor = Supervisor(settings, robot)
        self._permit = Permit(SafetyStatus())
        self._noticeboard = Noticeboard(settings.agent.mate_timeout)
        self._playbook = playbook
        self._selector = Selector(settings)
        self._navigator = Navigator(settings)
        self._next_kick = float("-inf")
        self._passer = Passer()
        self._director = Director(settings, self._selector)
        self._reporter = Reporter(settings, robot)
        self._pace = Pace(settings, robot)
        self._last: CycleOutput | None = None
        #: The same, if the cycle in hand only follows it.
        self._following: CycleOutput | None = None

    @property
    def failures(self) -> Mapping[str, str]:
        """The skills that have ever failed, each with its error."""
        return self._selector.failures.errors

    def step(self, inputs: CycleInput) -> CycleOutput:
        return self.decide(self.perceive(inputs))

    def perceive(self, inputs: CycleInput) -> World:
        now, drive, heard = inputs.now, inputs.drive, inputs.heard
        active = self._orders.update(now, heard)
        by_hand = self._manual.update(now, heard)
        if self._change_ends(now, active) or by_hand or inputs.kicker.has_ball:
            self._pace.wake()
        calm = self._pace.is_calm(now, inputs.frames, drive.commanded, heard, active)
        present = self._estimate(inputs, active.game, calm=calm)
        before, self._permit = self._permit, self._supervise(inputs, active, present, by_hand)
        notices = self._noticeboard.update(now, heard)
        self._following = self._last if calm and self._permit is before else None
        if self._following:
            me = self._predictor.predict_me(now, present.me, drive)
            world = self._following.world
            return evolve(world, time=now, me=me, present=present, relay=active.relay)
        ahead = self._predictor.predict(now, present, drive)
        health = self._capabilities.health(present, drive, self._permit)
        if suspended := self._selector.failures.suspended(now):
            health = evolve(health, suspended=suspended)
        said = self._reporter.said
        return World(
            now,
            ahead.me,
            ahead.ball,
            ahead.mates,
            ahead.opponents,
            self._situation.update(now, active.game, self._permit.halt, present, said),
            active.orders,
            health,
            self._learner.settings,
            present,
            coach_age=active.age,
            relay=active.relay,
            notices=notices,
            said=said,
        )

    def _change_ends(self, now: float, active: ActiveOrders) -> bool:
        changes = self._ends.change(active.game.period)
        if changes:
            # Before the first orders the period was a guess, and the last pose may be too.
            fresh = WorldModel(self._learner.settings, self._robot)
            self._model = self._model.for_other_end(now) if self._knew_period else fresh
        self._knew_period = active.age < inf
        return changes

    def _estimate(self, inputs: CycleInput, game: GameState, *, calm: bool) -> Estimate:
        now, drive, model = inputs.now, inputs.drive, self._model
        frames = [self._ends.orient(frame) for frame in inputs.frames]
        if calm:
            present = model.follow(now, frames, drive, inputs.heard)
        else:
            present = model.update(now, frames, drive, inputs.kicker, inputs.heard, game)
            if self._stuck.update(now, model.located or inputs.frames, drive):
                present = evolve(present, me=evolve(present.me, stuck=True))
        present = self._capabilities.update(now, present, drive, inputs.kicker)
        if self._learner.see(now, () if calm else frames, drive, present):
            model.retune(self._learner.settings)
            self._predictor.retune(self._learner.settings)
        return present

    def _supervise(
        self, inputs: CycleInput, active: ActiveOrders, present: Estimate, by_hand: Cause | None
    ) -> Permit:
        causes = [active.halt] if active.halt else []
        causes += self._capabilities.causes(present)
        if by_hand:
            causes.append(by_hand)
        elif self._situation.is_stopped(inputs.now, active.game, self._robot):
            causes.append(_REFEREE)
        self._supervisor.see(inputs.drive, inputs.frames, self._model.located)
        orders = None if active.halt is NO_COACH else active.orders
        return self._supervisor.update(
            inputs.now, present, inputs.drive, orders, causes, by_hand=bool(by_hand)
        )

    def decide(self, world: World) -> CycleOutput:
        self._last = (
            self._follow(world, self._following) if self._following else self._choose(world)
        )
        if world.me.robot in world.orders.detail_for:
            output = self._last
            detail = explain(world, output.decision, output.restrictions, output.vetoes)
            return evolve(output, report=evolve(output.report, detail=detail))
        return self._last

    def _choose(self, world: World) -> CycleOutput:
        deputised: tuple[Assignment, ...] = ()
        if world.coach_age > _DEPUTY_AFTER and not world.game.halt:
            world, deputised = self._without_coach(world)
        by_hand = self._manual.taken
        role = MANUAL_ROLE if by_hand else self._playbook.role(world)
        self._director.follow(world, role)
        if by_hand:
            self._selector.interrupt()
            decision, allowed, unguarded, steering = self._manual.steer(world)
        else:
            decision, allowed, unguarded, steering = self._play(world, role)
        setpoint = self._setpoint(world, steering)
        kicks = setpoint.kick is not None
        plan = self._passer.announcement(world.time, decision.intent.pass_plan, kicks=kicks)
        play = self._director.report(world, plan, kicks=kicks)
        news = News(deputised, plan, play, self._learner.learnt, by_hand)
        said = self._reporter.update(world, role, decision, steering, news)
        steady = role.calm and self._navigator.can_follow and not (plan or play)
        self._pace.decided(world, role.duty, steady=steady)
        return CycleOutput(
            world, decision, allowed, steering, setpoint, said, unguarded, self._passer.waits
        )

    def _follow(self, world: World, last: CycleOutput) -> CycleOutput:
        """Goes on along the route that was chosen last."""
        allowed = last.restrictions
        unguarded = last.steering if allowed.halted else self._navigator.follow(world)
        steering = guard(world, unguarded, allowed)
        setpoint, said = self._setpoint(world, steering), self._reporter.refresh(world)
        return CycleOutput(world, last.decision, allowed, steering, setpoint, said, unguarded)

    def _setpoint(self, world: World, steering: Steering) -> Setpoint:
        robot_velocity = self._permit.limit(steering.field_velocity.rotated(-world.me.pose.heading))
        kick = self._fire(world, steering.kick) if self._permit.may_kick else None
        self._capabilities.acted(world.time, kick and steering.kick, grips=steering.grip)
        return Setpoint(world.time, robot_velocity, steering.grip, kick)

    def _play(self, world: World, role: Role) -> tuple[Decision, Restrictions, Steering, Steering]:
        """An intent that cannot be carried out suspends its skill, and brakes for one cycle."""
        allowed = restrictions(world, role.duty, practice=role.practice)
        if allowed.halted:
            self._selector.interrupt()
            decision = Decision(role.name, "halt", Intent.halt())
            return decision, allowed, *self._steer(world, decision.intent, allowed)
        decision = self._director.select(world, role)
        try:
            carried_out = self._with_pass(world, decision)
            return carried_out, allowed, *self._steer(world, carried_out.intent, allowed)
        except SKILL_ERRORS as error:
            if not self._selector.blame(world.time, error):
                raise
        # They may have stopped half-way through a change of their state.
        self._navigator, self._passer = Navigator(self._settings), Passer()
        return evolve(decision, skill="", intent=Intent.halt()), allowed, Steering(), Steering()

    def _steer(
        self, world: World, intent: Intent, allowed: Restrictions
    ) -> tuple[Steering, Steering]:
        """Before the guard, and after it."""
        move = legal_move(world, self._supervisor.first_leg.bend(world, intent.move), allowed)
        steering = self._navigator.steer(world, move, allowed.zones)
        if intent.grip and not steering.grip:
            steering = evolve(steering, grip=True)
            self._navigator.can_follow = False
        return steering, guard(world, steering, allowed, intent.pass_plan)

    def _with_pass(self, world: World, decision: Decision) -> Decision:
        intent = self._passer.carry_out(world, decision.intent)
        if reason := self._passer.given_up:
            until = world.time + self._settings.tactics.retry_after
            self._selector.rest(decision.skill, until, f"its pass was given up: {reason}")
            self._director.give_up(f"a pass was given up: {reason}")
        return decision if intent is decision.intent else evolve(decision, intent=intent)

    def _without_coach(self, world: World) -> tuple[World, tuple[Assignment, ...]]:
        """The lowest live robot assigns the roles. Returns them too, if this is that robot."""
        deputy = min(world.mates, key=lambda mate: mate.robot, default=None)
        own: tuple[Assignment, ...]
        if deputy and deputy.robot < world.me.robot:
            own, assignments = (), deputy.report.assignments or world.orders.assignments
        else:
            own = assignments = self._playbook.assign(world)
        return evolve(world, orders=evolve(world.orders, assignments=assignments)), own

    def _fire(self, world: World, kick: Kick | None) -> Kick | None:
        if kick is None or world.time < self._next_kick or not world.me.can_kick:
            return None
        self._next_kick = world.time + _KICK_PAUSE
        platform = world.platform
        asked = Kick(platform.kick_command(kick.speed), kick.lob and platform.lob_angle > 0)
        self._learner.kicked(world.time, asked)
        return asked
