"""Where a member's frames go."""

from collections import deque
from collections.abc import Mapping, Sequence
from math import inf
from typing import NamedTuple

from teamrt.config.settings import Settings
from teamrt.link.messages import COACH
from teamrt.link.roster import FRESH, Incarnation
from teamrt.link.sockets import Address, is_loopback

_HINTS_KEPT = 3
_MISSED = 0.5  # s; ten rounds
# Frames for an absent host wait for it in our socket's buffer, and would crowd out the others.
_ROUNDS_BETWEEN_CALLS = 4


Target = tuple[Address, int | None]
"""An address, and the member there; the group has none."""


class Destinations(NamedTuple):
    #: These get the whole message: the group, or the coach.
    whole: list[Target]
    #: These need none of its fields for display.
    mates: list[Target]
    #: Strangers, and where absent members may be. These get no message, only a serial to answer.
    calls: list[Target]


class Routes:
    """The group; or for each member the address that it sends from, else all that might be it."""

    def __init__(self, settings: Settings, me: int, host: str) -> None:
        link = self._link = settings.link
        #: Whether the league's budget applies.
        self.metered = not is_loopback(host)
        self._others = [member for member in (COACH, *settings.team.robots) if member != me]
        self._fixed = link.fixed_hosts() if self.metered else dict.fromkeys(self._others, host)
        self._hints = {member: deque[str](maxlen=_HINTS_KEPT) for member in self._others}
        self._round = 0
        #: Whether unicast has just heard every member.
        self.complete = False

    def hint(self, member: int, host: str) -> None:
        """An address to try. Hints are not authentic, so none replaces one that works."""
        if member in self._hints and host not in self._hints[member]:
            self._hints[member].append(host)

    def plan(
        self,
        recent: Sequence[tuple[int, Incarnation]],
        holders: Mapping[int, Incarnation],
        now: float,
    ) -> Destinations:
        """Where this round's frame goes."""
        if self._link.mode == "multicast":
            group = self._link.group, self._link.base_port
            return Destinations(whole=[(group, None)], mates=[], calls=[])
        known = {run.address: member for member, run in recent if run.proven > -inf}
        present = {member for member, run in holders.items() if now - run.proven < FRESH}
        heard = {member for member, run in holders.items() if now - run.proven < _MISSED}
        absent = [member for member in self._others if member not in heard]
        self.complete = not absent
        strangers = {run.address: member for member, run in recent if run.address not in known}
        calls = {at: member for at, member in strangers.items() if member not in present}
        # A namesake or a recording: answered in turn, so that many cannot eat our budget.
        if rivals := [target for target in strangers.items() if target[1] in present]:
            calls.update([rivals[self._round % len(rivals)]])
        if self._round % _ROUNDS_BETWEEN_CALLS == 0 or not self.metered:
            calls |= {at: member for member in absent for at in self._guesses(member, holders)}
        self._round += 1
        return Destinations(
            whole=[(address, member) for address, member in known.items() if member == COACH],
            mates=[(address, member) for address, member in known.items() if member != COACH],
            calls=[(address, member) for address, member in calls.items() if address not in known],
        )

    def _guesses(self, member: int, holders: Mapping[int, Incarnation]) -> list[Address]:
        hosts = [self._fixed.get(member), *self._hints[member]]
        last = [holders[member].address] if member in holders else []
        return last + [(host, self._link.base_port + member) for host in hosts if host]
