"""A robot's side of driving by hand: which order is in force, and what it asks of the hardware."""

from collections import deque
from collections.abc import Iterable
from math import inf

from teamrt.config.settings import Settings
from teamrt.decide.intent import Intent
from teamrt.decide.role import Role
from teamrt.decide.selector import Decision
from teamrt.geometry import STILL
from teamrt.link.manual import LEASE, ManualOrder, milliseconds
from teamrt.link.messages import CoachOrders, Heard
from teamrt.motion.commands import Kick
from teamrt.motion.steering import Steering
from teamrt.rules.guard import guard
from teamrt.rules.restrictions import Restrictions
from teamrt.safety.reasons import EFFECTS, Cause, Reason
from teamrt.world.world import World

MANUAL_ROLE = Role("manual", (), practice=True, sidelined=True)

_LET_GO = Cause(Reason.LET_GO)
_HALTED = Restrictions(halted=True, may_play_ball=False)
_NO_RULES = Restrictions(match_rules=False)
# With these the pose is no guide, and the safety state machine allows only a crawl.
_AT_A_CRAWL = {reason.value for reason, effect in EFFECTS.items() if effect.crawl}
_KICKS_KEPT = 8


class ManualControl:
    """It only says what is wanted. The safety state machine decides what is allowed."""

    def __init__(self, settings: Settings, robot: int, longest_cycle: float) -> None:
        self._robot, self._settings = robot, settings.manual
        # A setpoint stands until the next cycle, or until the wheel driver finds it stale.
        self._lasts = min(longest_cycle, settings.agent.setpoint_timeout)
        self._by_hand = Cause(
            Reason.BY_HAND, speed=settings.manual.max_speed, turn_rate=settings.manual.max_turn_rate
        )
        self._order: ManualOrder | None = None
        self._heard = -inf
        self._seen_kicks: deque[int] = deque(maxlen=_KICKS_KEPT)
        self._kick: Kick | None = None

    @property
    def taken(self) -> bool:
        """Whether a person has taken this robot out of play."""
        return self._order is not None

    def update(self, now: float, heard: Iterable[Heard]) -> Cause | None:
        """The cause for the safety state machine; None for a robot that plays by itself."""
        for each in heard:
            if isinstance(each.message, CoachOrders) and each.time >= self._heard:
                own = (order for order in each.message.manual if order.robot == self._robot)
                self._order, self._heard = next(own, None), each.time
        order, self._kick = self._order, None
        if order is None:
            return None
        # A deadline further off than a lease was meant for another clock: before a restart.
        if not self._lasts < order.until / 1000 - now <= LEASE:
            return _LET_GO
        if (kick := order.kick) and kick.number not in self._seen_kicks:
            # Now or never: a kick that is refused must not go off once it is allowed.
            self._seen_kicks.append(kick.number)
            speed = self._settings.lob_speed if kick.lob else self._settings.pass_speed
            self._kick = Kick(speed, kick.lob) if milliseconds(now) < kick.until else None
        return self._by_hand

    def steer(self, world: World) -> tuple[Decision, Restrictions, Steering, Steering]:
        """The steering comes twice: before the guard, and after it.

        No rule of the game holds, but a robot that can see keeps off barrier and robots.
        """
        order = self._order
        if order is None or world.game.halt:
            return (
                Decision(MANUAL_ROLE.name, "halt", Intent.halt()),
                _HALTED,
                Steering(),
                Steering(),
            )
        blind = world.health.safety.reason in _AT_A_CRAWL or not world.me.localised
        if order.field_frame:
            field_velocity = STILL if blind else order.velocity
        else:
            field_velocity = order.velocity.rotated(world.me.pose.heading)
        steering = Steering(field_velocity, order.handler, self._kick)
        decision = Decision(MANUAL_ROLE.name, "by_hand", Intent.drive(field_velocity))
        guarded = steering if blind else guard(world, steering, _NO_RULES)
        return decision, _NO_RULES, steering, guarded
