"""One member's end of the link with no clock and no socket: datagrams in, datagrams out."""

from collections import Counter
from typing import NamedTuple

from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.link.messages import COACH, Heard, Message, RobotReport
from teamrt.link.problems import Problems, differences, fingerprint
from teamrt.link.roster import Roster
from teamrt.link.routes import Destinations, Routes
from teamrt.link.schedule import Schedule
from teamrt.link.shedding import FOR_DISPLAY, fit, for_mates
from teamrt.link.sockets import Address
from teamrt.link.status import LinkStatus, MemberStatus
from teamrt.link.wire import (
    MAX_DATAGRAM,
    PACKET_HEADERS,
    Body,
    Drop,
    Frame,
    FrameError,
    Seal,
    overhead,
    unpack_body,
)

_MOST_ECHOES = 100
_COACH_SHARES = 1.5
_UNLIMITED = 1e9
_BUDGET_SHARE = 0.97  # the rest is for discovery, and for rounds that a fast clock shortens


class _Arrival(NamedTuple):
    time: float
    phase: float
    spent: int


class Endpoint:
    """Call `send` when `schedule.due` comes, and `receive` with every datagram.

    `first_serial` must be random, below 2**47, and new for every start.
    """

    def __init__(
        self,
        settings: Settings,
        member: int,
        key: bytes,
        routes: Routes,
        first_serial: int,
        now: float,
    ) -> None:
        link = self._settings = settings.link
        self._me, self._routes = member, routes
        self._members = frozenset((COACH, *settings.team.robots))
        self._seal = Seal(settings.team.name, key)
        self._fingerprint = fingerprint(settings)
        self._roster = Roster(member, first_serial)
        self._outgoing: tuple[Message | None, float] = None, now
        self._heard: dict[int, Heard] = {}
        self._arrivals: dict[int, _Arrival] = {}
        self._spent = 0
        self.schedule = Schedule(member, link.round, link.transit, now, first_serial)
        self.problems = Problems()
        #: How many frames were dropped, by reason.
        self.dropped: Counter[str] = Counter()

    def publish(self, message: Message, time: float) -> None:
        self._outgoing = message, time

    def take_heard(self) -> tuple[Heard, ...]:
        heard, self._heard = self._heard, {}
        return tuple(heard[member] for member in sorted(heard))

    def send(self, now: float) -> list[tuple[bytes, Address]]:
        """This round's frame, once for each address that it goes to."""
        runs = list(self._roster.recent(now))[:_MOST_ECHOES]
        echoes = tuple((member, run.serial) for member, run in runs)
        frame = Frame(self._me, self._roster.next_serial(now), echoes, b"")
        message, time = self._outgoing
        age = 0.0 if message is None else max(0.0, now - time)
        body = Body(self.schedule.offset(now), self._spent, self._fingerprint, age, message)
        plan = self._routes.plan(runs, self._roster.holders, now)
        copies = self._copies(frame, body, plan, now)
        self._spent = sum(len(datagram) + PACKET_HEADERS for datagram, _ in copies)
        self.schedule.sent(now)
        return copies

    def receive(self, datagram: bytes, address: Address, now: float) -> bool:
        """Whether it was a frame that counts, or one of our own. It never raises."""
        try:
            frame = self._seal.open(datagram)
            if not self._roster.is_our_own(frame):
                self._accept(frame, address, now)
        except FrameError as error:
            self.dropped[error.reason.value] += 1
            # Without the key, anybody can claim any number.
            believable = error.member in self._members or error.reason is Drop.FOREIGN
            if error.member is not None and believable:
                origin = "" if error.reason is Drop.NUMBER_TAKEN else f"at {address[0]} "
                self.problems.note(error.member, error.reason, f"{origin}{error}", now)
            return False
        return True

    def status(self, now: float) -> LinkStatus:
        slots, arrivals = self.schedule.slots(), self._arrivals
        members = []
        for member, (time, phase, _) in sorted(arrivals.items()):
            run = self._roster.holders[member]
            address = "{}:{}".format(*run.address)
            members.append(
                MemberStatus(member, run.loss, now - time, slots.get(member), phase, address)
            )
        spent = self._spent + sum(arrivals[member].spent for member in slots if member in arrivals)
        return LinkStatus(
            self._me,
            tuple(members),
            slots[self._me],
            self.schedule.round,
            spent / self._settings.round,
            dict(self.dropped),
            tuple(self.problems.current(now).values()),
        )

    def _accept(self, frame: Frame, address: Address, now: float) -> None:
        sender = frame.sender
        if sender not in self._members:
            raise FrameError(Drop.FOREIGN, "is not in our team.robots", sender)
        hears_us = self._roster.admit(frame, address, now)
        body = unpack_body(frame)
        self.schedule.heard(sender, body.offset, now, hears_us=hears_us)
        phase = self.schedule.offset(now) / self._settings.round
        self._arrivals[sender] = _Arrival(now, phase, body.spent)
        if body.fingerprint != self._fingerprint and (
            tables := differences(self._fingerprint, body.fingerprint)
        ):
            detail = f"has other settings in {' and '.join(tables)}; copy one team.toml to all"
            self.problems.note(sender, "settings", detail, now)
        if body.message is not None:
            self._heard[sender] = Heard(body.message, now - body.age)

    def _copies(
        self, frame: Frame, body: Body, plan: Destinations, now: float
    ) -> list[tuple[bytes, Address]]:
        """The copies share our allowance equally, but the coach's also gets what mates' leave."""
        left, waiting = self._allowance(), len(plan.whole) + len(plan.mates)
        copies: list[tuple[bytes, Address]] = []
        for targets in filter(None, (plan.calls, plan.mates, plan.whole)):
            message = None if targets is plan.calls else body.message
            if targets is plan.mates and isinstance(message, RobotReport):
                message = for_mates(message)
            # In unicast, each needs only the echoes of its own frames.
            echoes = [tuple(e for e in frame.echoes if to in (None, e[0])) for _, to in targets]
            around = overhead(max(map(len, echoes)))
            room = int(min(left / max(1, waiting) - PACKET_HEADERS, MAX_DATAGRAM))
            packed = self._pack(
                evolve(body, message=message), room - around, MAX_DATAGRAM - around, now
            )
            for (address, _), own in zip(targets, echoes, strict=True):
                datagram = self._seal.close(frame._replace(echoes=own, body=packed))
                copies.append((datagram, address))
                left -= len(datagram) + PACKET_HEADERS
            waiting -= 0 if targets is plan.calls else len(targets)
        if left < 0:
            detail = "exceeds its share of link.budget; use multicast, or a longer link.round"
            self.problems.note(self._me, "budget", detail, now)
        return copies

    def _allowance(self) -> float:
        """Bytes for this round: the coach may take more than its share, robots split the rest."""
        if not self._routes.metered:
            return _UNLIMITED
        live = self.schedule.slots()
        share = _BUDGET_SHARE * self._settings.budget / 8 * self._settings.round / len(live)
        if COACH not in live:
            return share
        most = share * min(_COACH_SHARES, len(live))
        if self._me == COACH:
            return most
        return share + (share - min(most, self._arrivals[COACH].spent)) / (len(live) - 1)

    def _pack(self, body: Body, wanted: int, most: int, now: float) -> bytes:
        packed, shed = fit(body, wanted, most)
        if missed := [name for name in shed if name not in FOR_DISPLAY]:
            detail = f"cuts {' and '.join(missed)} from its frames: too large, or not finite"
            self.problems.note(self._me, "shed", detail, now)
        return packed
