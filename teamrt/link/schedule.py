"""When a member may send: each has its own slot of a round."""

from collections.abc import Iterable
from math import ceil, inf

_ROUNDS_TO_LOSE_REFERENCE = 10


class Schedule:
    """Equal slots in the order of the members' numbers.

    No clock is shared: a member times its slot from the frames of the reference, which is the
    lowest member that it hears, and keeps its pace when it hears none.
    """

    def __init__(self, members: Iterable[int], me: int, period: float, now: float) -> None:
        ranked = sorted({*members, me})
        self._offsets = {member: period * i / len(ranked) for i, member in enumerate(ranked)}
        self._me = me
        self._period = period
        self._round_start = now
        self._reference = me
        self._reference_heard = -inf
        self._sent = -inf

    def heard(self, member: int, now: float) -> None:
        lost = now - self._reference_heard > _ROUNDS_TO_LOSE_REFERENCE * self._period
        if member < self._me and (member <= self._reference or lost):
            self._reference, self._reference_heard = member, now
            self._round_start = now - self._offsets[member]

    def sent(self, now: float) -> None:
        self._sent = now

    def next_slot(self, now: float) -> float:
        """The start of our next slot. A shifting reference never earns us two in half a round."""
        earliest = max(now, self._sent + self._period / 2)
        slot = self._round_start + self._offsets[self._me]
        return slot + self._period * ceil((earliest - slot) / self._period)
