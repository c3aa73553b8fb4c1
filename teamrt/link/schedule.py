"""When a member may send: reconfigurable, adaptive TDMA, with no clock and no socket."""

from math import inf
from random import Random

ROUNDS_TO_LEAVE = 10
"""A member that stays silent for so many rounds gives up its slot."""

_WINDOW = 2 / 3  # of a slot: the most that one round stretches
_DEAD_BAND = 0.0005  # s
_UNANSWERED = 3  # frames that nobody heard, after which we take our slot to be jammed
_ONE_ROUND = 0.75  # of a period: frames this close belong to one round
_PACE = 0.99  # of a period: the shortest mean gap, which leaves room for a faster clock


class Schedule:
    """Equal slots for the live members, in the order of their numbers.

    Every frame says how far into its round it left, so its arrival tells when that round began.
    A member takes over the round of the lowest member below it that it hears. The lowest of all,
    the reference, starts its next round later when others' frames arrive late.
    """

    def __init__(self, me: int, period: float, transit: float, now: float, seed: int) -> None:
        self._me, self._period, self._transit = me, period, transit
        self._chance = Random(seed)
        self._heard: dict[int, float] = {}
        self._start = self._unstretched = now
        self._leader, self._led = me, -inf
        self._unanswered = _UNANSWERED
        self._sent, self._earliest = now, now - period
        #: When to send next; it may move with every frame that is heard.
        self.due = now
        #: The time between our last two frames.
        self.round = period

    def heard(self, member: int, offset: float, now: float, *, hears_us: bool = True) -> None:
        """A frame arrived that left `offset` seconds into its sender's round."""
        self._heard[member] = now
        if hears_us:
            self._unanswered = 0
        start = now - self._transit - offset
        if member < self._me:
            if member <= self._leader or now - self._led > _ONE_ROUND * self._period:
                self._leader, self._led, self._start = member, now, start
        elif self._me < min(self._heard):
            late = (start - self._unstretched) % self._period
            if _DEAD_BAND < late < _WINDOW * self._period / (len(self._heard) + 1):
                self._start = max(self._start, self._unstretched + late)
        if self.due > now and self._unanswered < _UNANSWERED:
            self.due = self._next_slot()

    def sent(self, now: float) -> None:
        period = self._period
        oldest = now - ROUNDS_TO_LEAVE * period
        self._heard = {member: time for member, time in self._heard.items() if time > oldest}
        self.round, self._sent = now - self._sent or period, now
        self._unstretched = self._start
        # However the round is shifted about, we never send more than once a round for long.
        self._earliest = max(now + period / 2, self._earliest + _PACE * period)
        self._unanswered += 1
        if self._unanswered < _UNANSWERED:
            self.due = self._next_slot()
        else:
            # Two members that share a moment would drown each other for ever.
            self.due = now + period * self._chance.uniform(1.0, 1.3)

    def offset(self, now: float) -> float:
        """Seconds since our round began."""
        return (now - self._start) % self._period

    def slots(self) -> dict[int, float]:
        """Where in the round each live member's slot starts, ours included, from 0 to 1."""
        members = sorted((*self._heard, self._me))
        return {member: rank / len(members) for rank, member in enumerate(members)}

    def _next_slot(self) -> float:
        rank = sum(member < self._me for member in self._heard)
        slot = self._start + self._period * rank / (len(self._heard) + 1)
        return self._earliest + (slot - self._earliest) % self._period
