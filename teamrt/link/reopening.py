"""The link's sockets and its discovery, opened anew whenever the interface changes."""

import socket
from collections.abc import Awaitable, Callable
from contextlib import ExitStack
from math import inf

import trio

from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.link.attachment import Attachment, find_attachment
from teamrt.link.problems import name_of
from teamrt.link.routes import Routes
from teamrt.link.sockets import LOOPBACK, Address, bind, join_group

_BUFFER = 1 << 20
_LOOK_INTERVAL = 0.25  # s between looks at the interface

Receive = Callable[[socket.socket], Awaitable[None]]
Note = Callable[[str, str], None]
"""Takes the kind of a problem, and its words."""


class LinkSockets:
    """Only the first opening raises InputError; a later one that fails is tried again.

    Later ones run in a thread, as the kernel holds such calls while a radio's driver restarts.
    """

    def __init__(
        self, settings: Settings, member: int, routes: Routes, attachment: Attachment
    ) -> None:
        self._settings, self._member, self._routes = settings, member, routes
        self._attachment = attachment
        self._multicast = settings.link.mode == "multicast"
        self._discover = None
        if settings.link.discovery and routes.metered and not self._multicast:
            from teamrt.link.discovery import discover  # zeroconf is slow to import

            self._discover = discover
        self._opened = ExitStack()
        self._in_use = self._reopen()
        self._failure: str | None = None

    def send(self, datagram: bytes, address: Address) -> None:
        if self._in_use:
            self._in_use[0].sendto(datagram, address)

    def close(self) -> None:
        self._opened.close()

    async def keep_open(self, receive: Receive, note: Note) -> None:
        async with trio.open_nursery() as discoveries:
            while True:
                discovery = trio.CancelScope()  # zeroconf is slow to end, and is not waited for
                discoveries.start_soon(self._find_members, discovery)
                async with trio.open_nursery() as receivers:
                    for udp in self._in_use:
                        receivers.start_soon(receive, udp)
                    self._attachment = await self._next_attachment(note)
                    receivers.cancel_scope.cancel()
                discovery.cancel()
                self._in_use, self._failure = [], None
                try:
                    self._in_use = await trio.to_thread.run_sync(self._reopen)
                except InputError as error:
                    self._failure = str(error)

    def _reopen(self) -> list[socket.socket]:
        """With no address the port is held on loopback, where it keeps a second agent away."""
        self.close()
        options, interface = self._settings.link, self._attachment.interface
        host, port = str(interface.ip) if interface else LOOPBACK, options.base_port + self._member
        purpose = f"the team link of {name_of(self._member)}"
        with ExitStack() as stack:
            own = bind(socket.SOCK_DGRAM, port, purpose, "link.base_port", host, flag="--link-port")
            stack.enter_context(own)
            sockets = [] if self._attachment.lack(options.interface) else [own]
            if sockets and self._multicast:
                listener = join_group(own, options.group, options.base_port)
                sockets.append(stack.enter_context(listener))
            for udp in sockets:
                udp.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _BUFFER)
            self._opened = stack.pop_all()
        return sockets

    async def _next_attachment(self, note: Note) -> Attachment:
        wanted = self._settings.link.interface
        while True:
            if lack := self._attachment.lack(wanted):
                note("carrier" if self._attachment.interface else "address", lack)
            if self._failure:
                note("sockets", f"tries again: {self._failure}")
            await trio.sleep(_LOOK_INTERVAL if wanted else inf)
            found = await trio.to_thread.run_sync(find_attachment, wanted, abandon_on_cancel=True)
            if found != self._attachment or self._failure:
                return found

    async def _find_members(self, scope: trio.CancelScope) -> None:
        interface = self._attachment.interface
        with scope:
            if self._discover and self._in_use and interface:
                await self._discover(self._settings, self._member, interface, self._routes)
