"""Which of the coach's orders a robot follows, and when it must stop for want of them."""

from collections.abc import Iterable
from math import inf

from attrs import frozen

from teamrt.config.settings import Settings
from teamrt.game.state import GameState
from teamrt.link.messages import CoachOrders, Heard, Relay
from teamrt.safety.reasons import Cause, Reason
from teamrt.value import evolve, quick

NO_COACH = Cause(Reason.NO_COACH)
CUT_OFF = Cause(Reason.CUT_OFF)

_FEWEST_SILENT_ROUNDS = 4
_DOUBT = 0.3
"""Seconds. Transit times are unknown, so the ages of two orders this close prove no order."""


@quick
@frozen
class ActiveOrders:
    """The orders in force at one moment."""

    orders: CoachOrders
    #: The orders' game state, its phase aged to this moment.
    game: GameState
    #: Seconds since the coach gave them; infinite before the first.
    age: float
    #: Why the robot must stand still; None if it may play.
    halt: Cause | None
    #: What to pass on to team-mates.
    relay: Relay | None


class OrderBook:
    """Follows the coach, directly or through team-mates.

    A robot passes on only what it heard from the coach itself, with its age. Nothing echoes, so
    relays cannot keep a dead coach alive.
    """

    def __init__(self, settings: Settings) -> None:
        self._grace = settings.agent.coach_grace
        self._silence = max(settings.link.silence, _FEWEST_SILENT_ROUNDS * settings.link.round)
        self._orders, self._time = CoachOrders(), -inf
        self._direct, self._direct_time = self._orders, -inf
        self._mate_time = -inf

    def update(self, now: float, heard: Iterable[Heard]) -> ActiveOrders:
        for item in heard:
            message = item.message
            if isinstance(message, CoachOrders):
                self._from_coach(message, item.time)
                continue
            self._mate_time = max(self._mate_time, item.time)
            if message.relay is not None:
                self._from_mate(message.relay, item.time - max(0.0, message.relay.age))
        orders, age = self._orders, max(0.0, now - self._time)
        if age > self._grace:
            return ActiveOrders(orders, orders.game, age, NO_COACH, None)
        game = evolve(orders.game, phase_age=orders.game.phase_age + age)
        held = Cause(Reason.HOLD, orders.hold) if orders.hold else None
        halt = CUT_OFF if self._is_cut_off(now) else held
        return ActiveOrders(orders, game, age, halt, self._relay(now))

    def _from_coach(self, orders: CoachOrders, time: float) -> None:
        known = self._orders.game.serial
        overtaken = self._direct.game.serial <= orders.game.serial < known
        self._direct, self._direct_time = orders, time
        if overtaken and time < self._time + _DOUBT:
            self._orders = evolve(orders, game=self._orders.game, hold=self._orders.hold)
        else:
            self._orders, self._time = orders, time

    def _from_mate(self, relay: Relay, time: float) -> None:
        orders, lead = self._orders, time - self._time
        if abs(lead) > _DOUBT:
            newer = lead > 0
        elif relay.game.serial != orders.game.serial:
            newer = relay.game.serial > orders.game.serial
        else:
            # A hold has no serial: in doubt it stays.
            newer = lead > 0 and (relay.hold is not None or orders.hold is None)
        if newer:
            self._orders, self._time = evolve(orders, game=relay.game, hold=relay.hold), time

    def _is_cut_off(self, now: float) -> bool:
        """Coach and mates fell silent together: the fault is ours, and we may be missing STOP."""
        had_company = self._mate_time > self._time - self._silence
        return had_company and now - max(self._mate_time, self._time) > self._silence

    def _relay(self, now: float) -> Relay | None:
        age = max(0.0, now - self._direct_time)
        return Relay(self._direct.game, self._direct.hold, age) if age <= self._grace else None
