"""The team link over UDP: moves datagrams between the sockets and the pure endpoint."""

import logging
import secrets
import socket
from collections.abc import AsyncIterator, Callable, Mapping
from contextlib import asynccontextmanager, closing
from math import inf
from typing import Protocol

import trio

from teamrt.config.settings import Settings
from teamrt.link.access import find_access
from teamrt.link.endpoint import Endpoint
from teamrt.link.messages import Heard, Message
from teamrt.link.reopening import LinkSockets
from teamrt.link.routes import Routes
from teamrt.link.sockets import Address, pending_datagrams
from teamrt.link.status import LinkStatus
from teamrt.link.wire import MAX_DATAGRAM, SERIAL_BYTES, Drop

__all__ = ["Link", "open_link"]

_log = logging.getLogger(__name__)

_REST_AFTER_JUNK = 0.002  # s: a flood is then read in batches, not at a wake-up for each datagram
_LOG_INTERVAL = 1.0
_LONELY = 3.0  # s without a member; the link heals sooner


class Link(Protocol):
    """One member's end of the team link. Times are on trio's clock."""

    def publish(self, message: Message, time: float) -> None:
        """Sends `message`, which describes `time`, in each of our slots until a newer one."""

    def take_heard(self) -> tuple[Heard, ...]:
        """The newest message of each member that was heard since the last call."""


class UdpLink:
    def __init__(self, endpoint: Endpoint, member: int) -> None:
        self._endpoint, self._member = endpoint, member
        self._waiting = trio.CancelScope()
        #: Set by a simulated fault: frames are then neither sent nor heard.
        self.cut_off = False

    @property
    def dropped(self) -> Mapping[str, int]:
        """How many frames were dropped, by reason."""
        return self._endpoint.dropped

    def publish(self, message: Message, time: float) -> None:
        self._endpoint.publish(message, time)

    def take_heard(self) -> tuple[Heard, ...]:
        return self._endpoint.take_heard()

    def status(self) -> LinkStatus:
        return self._endpoint.status(trio.current_time())

    async def send_in_slots(self, send: Callable[[bytes, Address], None]) -> None:
        endpoint = self._endpoint
        while True:
            with trio.move_on_at(endpoint.schedule.due) as self._waiting:
                await trio.sleep_forever()
            now = trio.current_time()
            for datagram, address in endpoint.send(now):
                if self.cut_off:
                    continue
                try:
                    send(datagram, address)
                except OSError as error:
                    endpoint.dropped[Drop.NOT_SENT.value] += 1
                    self.note(Drop.NOT_SENT, f"cannot send to {address[0]} ({error.strerror})")

    async def receive(self, udp: socket.socket) -> None:
        endpoint = self._endpoint
        while True:
            await trio.lowlevel.wait_readable(udp)
            sound = [
                endpoint.receive(datagram, address, trio.current_time())
                for datagram, address in pending_datagrams(udp, MAX_DATAGRAM + 1)
                if not self.cut_off
            ]
            self._waiting.deadline = endpoint.schedule.due
            if not all(sound):
                await trio.sleep(_REST_AFTER_JUNK)

    def note(self, kind: str, detail: str) -> None:
        self._endpoint.problems.note(self._member, kind, detail, trio.current_time())

    async def log_problems(self) -> None:
        """Each once, when it begins."""
        known: Mapping[tuple[int, str], str] = {}
        while True:
            await trio.sleep(_LOG_INTERVAL)
            current = self._endpoint.problems.current(trio.current_time())
            for key, text in current.items():
                if key not in known:
                    _log.warning("team link: %s", text)
            known = current

    async def log_company(self, interface: str) -> None:
        """Says when it begins to hear nobody, and when that ends."""
        began, lonely = trio.current_time(), False
        while True:
            await trio.sleep(_LOG_INTERVAL)
            newest = min((each.age for each in self.status().members), default=inf)
            was_lonely, lonely = lonely, min(newest, trio.current_time() - began) > _LONELY
            if lonely and not was_lonely:
                _log.warning("team link: waiting for the team; nobody is heard on %s", interface)
            elif was_lonely and not lonely:
                _log.info("team link: the team is heard")


@asynccontextmanager
async def open_link(settings: Settings, member: int) -> AsyncIterator[UdpLink]:
    """Joins the team as a robot or as COACH for the length of the block.

    It waits for an interface that is not up yet, and follows it through any later change.
    """
    access = find_access(settings.link, patient=True)
    routes = Routes(settings, member, access.host)
    serial = secrets.randbits(8 * SERIAL_BYTES - 1)
    endpoint = Endpoint(settings, member, access.key, routes, serial, trio.current_time())
    link = UdpLink(endpoint, member)
    with closing(LinkSockets(settings, member, routes, access.attachment)) as sockets:
        async with trio.open_nursery() as nursery:
            nursery.start_soon(sockets.keep_open, link.receive, link.note)
            nursery.start_soon(link.send_in_slots, sockets.send)
            nursery.start_soon(link.log_problems)
            if routes.metered:
                nursery.start_soon(link.log_company, settings.link.interface)
            yield link
            nursery.cancel_scope.cancel()
