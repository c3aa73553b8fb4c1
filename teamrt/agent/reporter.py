"""Writes what a robot tells its team after each cycle."""

from typing import NamedTuple

from teamrt.agent.explain import sketch, weights_mark
from teamrt.ball.interception import intercept
from teamrt.config.settings import Settings
from teamrt.decide.role import Role
from teamrt.decide.selector import Decision
from teamrt.link.learnt import Learnt
from teamrt.link.manual import milliseconds
from teamrt.link.messages import Assignment, PassPlan, RobotReport, Weight
from teamrt.link.plays import PlayState
from teamrt.link.shared import Outbox
from teamrt.motion.navigator import Steering
from teamrt.rules.restrictions import Duty
from teamrt.value import evolve
from teamrt.world.world import World

_IDLE = 1.0  # s with the ball and without the role to play it


class News(NamedTuple):
    """What the parts of a cycle have to tell, besides its decision."""

    #: Everybody's roles, if this robot stands in for the coach.
    assignments: tuple[Assignment, ...]
    pass_plan: PassPlan | None
    play: PlayState | None
    learnt: Learnt | None
    by_hand: bool


class Reporter:
    def __init__(self, settings: Settings, robot: int) -> None:
        self._settings = settings
        self._outbox = Outbox()
        self._weights: tuple[Weight, ...] = ()
        self._weights_mark = weights_mark(settings, ())
        #: The newest report.
        self.said = RobotReport(robot)

    def update(
        self, world: World, role: Role, decision: Decision, steering: Steering, news: News
    ) -> RobotReport:
        present, me = world.present, world.me
        if world.orders.weights != self._weights:
            self._weights = world.orders.weights
            self._weights_mark = weights_mark(self._settings, self._weights)
        time_to_ball = None
        if world.ball and not world.health.faults:
            velocity, heading = me.velocity.linear, me.pose.heading
            reach = intercept(me.position, velocity, world.ball, world.settings, heading)
            time_to_ball = 0.0 if me.has_ball else reach.time
        self.said = RobotReport(
            robot=me.robot,
            pose=present.me.pose if present.me.localised else None,
            velocity=present.me.velocity,
            ball=present.own_ball,
            opponents=present.own_opponents,
            has_ball=me.has_ball and not _is_in_the_way(world, role),
            role=decision.role,
            skill=decision.skill,
            target=steering.target,
            time_to_ball=time_to_ball,
            pass_plan=news.pass_plan,
            health=world.health,
            relay=world.relay,
            shared=self._outbox.update(world.time, decision.intent.shared),
            assignments=news.assignments,
            path=sketch(steering.path),
            weights_mark=self._weights_mark,
            receiving=decision.intent.answer is not None,
            keeper=role.duty is Duty.KEEPER,
            sidelined=role.sidelined,
            learnt=news.learnt,
            play=news.play,
            clock=milliseconds(world.time) if news.by_hand else None,
        )
        return self.said

    def refresh(self, world: World) -> RobotReport:
        """The report of a cycle that decides nothing: all in it that ages is brought up to date."""
        present, said = world.present, self.said
        self.said = evolve(
            said,
            pose=present.me.pose if present.me.localised else None,
            velocity=present.me.velocity,
            ball=present.own_ball,
            opponents=present.own_opponents,
            relay=world.relay,
            shared=said.shared and self._outbox.update(world.time, ()),
        )
        return self.said


def _is_in_the_way(world: World, role: Role) -> bool:
    """A ball in the mouth of a robot that will not play it is a loose ball to the others."""
    idle = role.duty is Duty.FIELD_PLAYER and not role.practice and world.game.held_for > _IDLE
    return idle or bool(world.health.faults)
