"""One robot's whole cycle as a pure core: the same inputs always give the same outputs."""

from collections.abc import Mapping
from math import inf

from attrs import evolve, frozen

from teamrt.agent.capabilities import Capabilities
from teamrt.agent.explain import explain
from teamrt.agent.manual import MANUAL_ROLE, ManualControl
from teamrt.agent.orders import NO_COACH, OrderBook
from teamrt.agent.reporter import Reporter
from teamrt.config.settings import Settings
from teamrt.decide.intent import Intent
from teamrt.decide.passes.passer import Passer
from teamrt.decide.plays.director import Director
from teamrt.decide.role import Playbook, Role
from teamrt.decide.selector import SKILL_ERRORS, Decision, Selector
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
from teamrt.value import quick
from teamrt.world.ends import Ends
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

    @property
    def failures(self) -> Mapping[str, str]:
        """The skills that have ever failed, each with its error."""
        return self._selector.failures.errors

    def step(self, inputs: CycleInput) -> CycleOutput:
        return self.decide(self.perceive(inputs))

    def perceive(self, inputs: CycleInput) -> World:
        now, drive = inputs.now, inputs.drive
        active = self._orders.update(now, inputs.heard)
        if self._ends.change(active.game.period):
            # Before the first orders the period was a guess, and the last pose may be too.
            fresh = WorldModel(self._learner.settings, self._robot)
            self._model = self._model.for_other_end(now) if self._knew_period else fresh
        self._knew_period = active.age < inf
        frames = [self._ends.orient(frame) for frame in inputs.frames]
        present = self._model.update(now, frames, drive, inputs.kicker, inputs.heard, active.game)
        present = self._capabilities.update(now, present, drive, inputs.kicker)
        if self._stuck.update(now, self._model.located or inputs.frames, drive):
            present = evolve(present, me=evolve(present.me, stuck=True))
        if self._learner.see(now, frames, drive, present):
            self._model.retune(self._learner.settings)
            self._predictor.retune(self._learner.settings)
        ahead = self._predictor.predict(now, present, drive)
        causes = [active.halt] if active.halt else []
        causes += self._capabilities.causes(present)
        if by_hand := self._manual.update(now, inputs.heard):
            causes.append(by_hand)
        elif self._situation.is_stopped(now, active.game, self._robot):
            causes.append(_REFEREE)
        self._supervisor.see(drive, inputs.frames, self._model.located)
        orders = None if active.halt is NO_COACH else active.orders
        self._permit = permit = self._supervisor.update(
            now, present, drive, orders, causes, by_hand=bool(by_hand)
        )
        health = self._capabilities.health(present, drive, permit)
        if suspended := self._selector.failures.suspended(now):
            health = evolve(health, suspended=suspended)
        return World(
            now,
            ahead.me,
            ahead.ball,
            ahead.mates,
            ahead.opponents,
            self._situation.update(now, active.game, permit.halt, present, self._reporter.said),
            active.orders,
            health,
            self._learner.settings,
            present,
            coach_age=active.age,
            relay=active.relay,
            notices=self._noticeboard.update(now, inputs.heard),
            said=self._reporter.said,
        )

    def decide(self, world: World) -> CycleOutput:
        deputised: tuple[Assignment, ...] = ()
        if world.coach_age > _DEPUTY_AFTER and not world.game.halt:
            world, deputised = self._without_coach(world)
        role = MANUAL_ROLE if self._manual.taken else self._playbook.role(world)
        self._director.follow(world, role)
        if self._manual.taken:
            self._selector.interrupt()
            decision, allowed, unguarded, steering = self._manual.steer(world)
        else:
            decision, allowed, unguarded, steering = self._play(world, role)
        robot_velocity = self._permit.limit(steering.field_velocity.rotated(-world.me.pose.heading))
        kick = self._fire(world, steering.kick) if self._permit.may_kick else None
        self._capabilities.acted(world.time, kick and steering.kick, grips=steering.grip)
        setpoint = Setpoint(world.time, robot_velocity, steering.grip, kick)
        plan = self._passer.announcement(world.time, decision.intent.pass_plan, kicks=bool(kick))
        play = self._director.report(world, plan, kicks=bool(kick))
        learnt, by_hand = self._learner.learnt, self._manual.taken
        self._reporter.update(
            world, role, decision, steering, deputised, plan, play, learnt, by_hand=by_hand
        )
        said = self._reporter.said
        output = CycleOutput(
            world, decision, allowed, steering, setpoint, said, unguarded, self._passer.waits
        )
        if world.me.robot in world.orders.detail_for:
            detail = explain(world, decision, allowed, output.vetoes)
            return evolve(output, report=evolve(said, detail=detail))
        return output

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
