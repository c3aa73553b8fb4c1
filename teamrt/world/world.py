"""The one value that every skill decides on."""

from attrs import frozen

from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.config.tables.field import Field
from teamrt.config.tables.platform import Platform
from teamrt.config.tables.rules import Rules
from teamrt.geometry import ZERO, Vec
from teamrt.link.messages import Assignment, CoachOrders, Health, PassPlan, Relay, RobotReport
from teamrt.link.shared import Notice
from teamrt.value import quick
from teamrt.world.entities import Estimate, Mate, Me, Opponent
from teamrt.world.situation import Situation

_NOTHING_SAID = RobotReport(0)


@quick
@frozen
class World:
    """The field as it will be when this cycle's command reaches the wheels.

    The delay is already predicted away, so a skill can act as if there were none.
    """

    time: float
    me: Me
    ball: Ball | None
    mates: tuple[Mate, ...]
    opponents: tuple[Opponent, ...]
    game: Situation
    orders: CoachOrders
    health: Health
    settings: Settings
    #: The field at `time` itself, before prediction.
    present: Estimate
    #: Seconds since the coach gave the newest orders, even if relayed; infinite before the first.
    coach_age: float = 0.0
    #: What this robot passes on of them.
    relay: Relay | None = None
    #: Team-mates' shared values; `Topic.read` unpacks them.
    notices: tuple[Notice, ...] = ()
    #: What this robot told the team in the cycle before: its role, skill and target.
    said: RobotReport = _NOTHING_SAID

    @property
    def field(self) -> Field:
        return self.settings.field

    @property
    def platform(self) -> Platform:
        return self.settings.platform

    @property
    def rules(self) -> Rules:
        return self.settings.rules

    @property
    def belief(self) -> Ball | None:
        """The ball at `time` itself."""
        return self.present.ball

    @property
    def assignment(self) -> Assignment | None:
        """What the coach wants of this robot."""
        return next((a for a in self.orders.assignments if a.robot == self.me.robot), None)

    @property
    def ball_place(self) -> Vec:
        """Where the ball is, or is to be put for a restart; the centre mark if nobody knows."""
        return self.game.spot or (self.ball.position if self.ball else ZERO)

    @property
    def offered_pass(self) -> PassPlan | None:
        """The pass that a team-mate offers this robot, or has just kicked to it."""
        plans = (self.game.pass_under_way, *(mate.report.pass_plan for mate in self.mates))
        return next((plan for plan in plans if plan and plan.receiver == self.me.robot), None)

    def opponents_in(self, seconds: float) -> list[Vec]:
        """Where the opponents will be in so many seconds, if they keep their course."""
        if seconds == 0:
            return [each.position for each in self.opponents]
        return [each.position + each.velocity * seconds for each in self.opponents]

    def mate(self, robot: int) -> Mate | None:
        """The team-mate with this shirt number; None unless it is heard and knows its pose."""
        return next((mate for mate in self.mates if mate.robot == robot), None)
