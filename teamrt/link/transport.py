"""The team link over UDP: moves frames between the sockets and the pure schedule and codec."""

import logging
import socket
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Protocol

import trio

from teamrt.config.settings import Settings
from teamrt.link.codec import WireError
from teamrt.link.messages import COACH, Heard, Message
from teamrt.link.schedule import Schedule
from teamrt.link.sockets import LOOPBACK, bind, pending_datagrams
from teamrt.link.status import LinkStatus
from teamrt.link.wire import MAX_DATAGRAM, Frame, decode_frame, encode_frame

__all__ = ["Link", "open_link"]

_log = logging.getLogger(__name__)


class Link(Protocol):
    """One member's end of the team link. Times are on trio's clock."""

    def publish(self, message: Message, time: float) -> None:
        """Sends `message`, which describes `time`, in each of our slots until a newer one."""

    def take_heard(self) -> tuple[Heard, ...]:
        """The newest message of each member that was heard since the last call."""


class UdpLink:
    """Unicast on loopback: member N listens on the base port plus N."""

    def __init__(self, settings: Settings, member: int, udp: socket.socket) -> None:
        self._team = settings.team.name
        self._member = member
        self._udp = udp
        self._peers = {
            peer: (LOOPBACK, settings.link.base_port + peer)
            for peer in (COACH, *settings.team.robots)
            if peer != member
        }
        self._schedule = Schedule(self._peers, member, settings.link.round, trio.current_time())
        self._outgoing: tuple[Message, float] | None = None
        self._heard: dict[int, Heard] = {}
        #: How many frames were dropped, by reason.
        self.dropped: Counter[str] = Counter()

    def publish(self, message: Message, time: float) -> None:
        self._outgoing = message, time

    def take_heard(self) -> tuple[Heard, ...]:
        heard, self._heard = self._heard, {}
        return tuple(heard[member] for member in sorted(heard))

    def status(self) -> LinkStatus:
        return LinkStatus(self._member, dropped=dict(self.dropped))

    async def send_in_slots(self) -> None:
        while True:
            await trio.sleep_until(self._schedule.next_slot(trio.current_time()))
            now = trio.current_time()
            self._schedule.sent(now)
            if self._outgoing is not None:
                message, time = self._outgoing
                self._send(Frame(self._team, max(0.0, now - time), message))

    async def receive(self) -> None:
        while True:
            await trio.lowlevel.wait_readable(self._udp)
            for datagram, _ in pending_datagrams(self._udp, MAX_DATAGRAM + 1):
                self._accept(datagram, trio.current_time())

    def _send(self, frame: Frame) -> None:
        try:
            datagram = encode_frame(frame)
        except WireError as error:
            self._drop("unfit to send", error)
            return
        for address in self._peers.values():
            try:
                self._udp.sendto(datagram, address)
            except OSError as error:
                self._drop("not sent", error)

    def _accept(self, datagram: bytes, now: float) -> None:
        try:
            frame = decode_frame(datagram)
        except WireError as error:
            self._drop("malformed", error)
            return
        if frame.team != self._team or frame.sender not in self._peers:
            self._drop("foreign", f"member {frame.sender} of team {frame.team!r}")
            return
        self._schedule.heard(frame.sender, now)
        self._heard[frame.sender] = Heard(frame.message, now - frame.age)

    def _drop(self, reason: str, detail: object) -> None:
        self.dropped[reason] += 1
        if self.dropped[reason] == 1:
            _log.warning("team link: dropping frames that are %s (%s)", reason, detail)


@asynccontextmanager
async def open_link(settings: Settings, member: int) -> AsyncIterator[UdpLink]:
    """Joins the team as a robot or as COACH for the length of the block."""
    who = "the coach" if member == COACH else f"robot {member}"
    port = settings.link.base_port + member
    with bind(socket.SOCK_DGRAM, port, f"the team link of {who}", "link.base_port") as udp:
        link = UdpLink(settings, member, udp)
        async with trio.open_nursery() as nursery:
            nursery.start_soon(link.send_in_slots)
            nursery.start_soon(link.receive)
            yield link
            nursery.cancel_scope.cancel()
