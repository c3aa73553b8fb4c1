"""The team link over UDP: moves datagrams between the sockets and the pure endpoint."""

import logging
import secrets
import socket
from collections.abc import AsyncIterator, Mapping
from contextlib import ExitStack, asynccontextmanager
from typing import Protocol

import trio

from teamrt.config.settings import Settings
from teamrt.link.access import find_access
from teamrt.link.endpoint import Endpoint
from teamrt.link.messages import Heard, Message
from teamrt.link.problems import name_of
from teamrt.link.routes import Routes
from teamrt.link.sockets import bind, join_group, pending_datagrams
from teamrt.link.status import LinkStatus
from teamrt.link.wire import MAX_DATAGRAM, SERIAL_BYTES, Drop

__all__ = ["Link", "open_link"]

_log = logging.getLogger(__name__)

_BUFFER = 1 << 20
_REST_AFTER_JUNK = 0.002  # s: a flood is then read in batches, not at a wake-up for each datagram
_LOG_INTERVAL = 1.0


class Link(Protocol):
    """One member's end of the team link. Times are on trio's clock."""

    def publish(self, message: Message, time: float) -> None:
        """Sends `message`, which describes `time`, in each of our slots until a newer one."""

    def take_heard(self) -> tuple[Heard, ...]:
        """The newest message of each member that was heard since the last call."""


class UdpLink:
    def __init__(self, endpoint: Endpoint, member: int, udp: socket.socket) -> None:
        self._endpoint, self._member, self._udp = endpoint, member, udp
        self._waiting = trio.CancelScope()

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

    async def send_in_slots(self) -> None:
        endpoint = self._endpoint
        while True:
            with trio.move_on_at(endpoint.schedule.due) as self._waiting:
                await trio.sleep_forever()
            now = trio.current_time()
            for datagram, address in endpoint.send(now):
                try:
                    self._udp.sendto(datagram, address)
                except OSError as error:
                    endpoint.dropped[Drop.NOT_SENT.value] += 1
                    detail = f"cannot send to {address[0]} ({error.strerror})"
                    endpoint.problems.note(self._member, Drop.NOT_SENT, detail, now)

    async def receive(self, udp: socket.socket) -> None:
        endpoint = self._endpoint
        while True:
            await trio.lowlevel.wait_readable(udp)
            sound = [
                endpoint.receive(datagram, address, trio.current_time())
                for datagram, address in pending_datagrams(udp, MAX_DATAGRAM + 1)
            ]
            self._waiting.deadline = endpoint.schedule.due
            if not all(sound):
                await trio.sleep(_REST_AFTER_JUNK)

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


@asynccontextmanager
async def open_link(settings: Settings, member: int) -> AsyncIterator[UdpLink]:
    """Joins the team as a robot or as COACH for the length of the block."""
    options, access = settings.link, find_access(settings.link)
    routes = Routes(settings, member, access.host)
    multicast = options.mode == "multicast"
    discovering = options.discovery and routes.metered and not multicast
    if discovering:
        from teamrt.link.discovery import discover  # zeroconf is slow to import
    purpose = f"the team link of {name_of(member)}"
    with ExitStack() as stack:
        port = options.base_port + member
        own = stack.enter_context(
            bind(
                socket.SOCK_DGRAM, port, purpose, "link.base_port", access.host, flag="--link-port"
            )
        )
        sockets = [own]
        if multicast:
            sockets.append(stack.enter_context(join_group(own, options.group, options.base_port)))
        serial = secrets.randbits(8 * SERIAL_BYTES - 1)
        endpoint = Endpoint(settings, member, access.key, routes, serial, trio.current_time())
        link = UdpLink(endpoint, member, own)
        async with trio.open_nursery() as nursery:
            nursery.start_soon(link.send_in_slots)
            nursery.start_soon(link.log_problems)
            for udp in sockets:
                udp.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _BUFFER)
                nursery.start_soon(link.receive, udp)
            if discovering:
                nursery.start_soon(discover, settings, member, access.interface, routes.hint)
            yield link
            nursery.cancel_scope.cancel()
