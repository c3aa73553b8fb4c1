"""The faults of a live field that strike an agent's own process. Needs no physics library."""

import socket
from collections.abc import Awaitable, Callable
from contextlib import suppress

import trio

from teamrt.link.codec import WireError
from teamrt.link.sockets import LOOPBACK, bind, pending_datagrams
from teamrt.link.transport import UdpLink
from teamrt.sim.live.field_wire import MAX_DATAGRAM, REPLIES, REQUESTS, Ask, Request, Struck

_PERIOD = 0.1  # s


async def rehearse(
    play: Callable[[], Awaitable[None]], link: UdpLink, robot: int, field_port: int
) -> None:
    """Runs `play`, afresh after each `agent_restart`, and cuts the link when the field says so."""
    with bind(socket.SOCK_DGRAM, 0, "the simulated drivers", "drivers") as udp:

        async def until(*, down: bool) -> None:
            while True:
                with suppress(OSError):
                    udp.sendto(REQUESTS.pack(Request(Ask(robot))), (LOOPBACK, field_port))
                await trio.sleep(_PERIOD)
                if struck := _answer(udp, field_port):
                    link.cut_off = struck.cut_off or struck.down
                    if struck.down == down:
                        return

        while True:
            async with trio.open_nursery() as nursery:
                nursery.start_soon(play)
                await until(down=True)
                nursery.cancel_scope.cancel()
            await until(down=False)


def _answer(udp: socket.socket, field_port: int) -> Struck | None:
    newest = None
    for datagram, sender in pending_datagrams(udp, MAX_DATAGRAM):
        with suppress(WireError):
            body = REPLIES.unpack(datagram).body
            if sender == (LOOPBACK, field_port) and isinstance(body, Struck):
                newest = body
    return newest
