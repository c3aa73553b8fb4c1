"""The simulated referee's end of the referee box protocol."""

import logging
import socket
from contextlib import suppress

import trio

from teamrt.config.tables.coach import RefboxSettings
from teamrt.game.commands import Call, Command
from teamrt.game.refbox_wire import LegacyDecoder, encode_call

# What the real box calls two clients on loopback.
_OUR_LABEL = "224.16.32.127"
_THEIR_LABEL = "224.16.32.127:1"
_BACKLOG = 256

_log = logging.getLogger(__name__)


class RefereeServer:
    """Welcomes every client as our team. Like the real box, it repeats nothing to a latecomer."""

    def __init__(self, settings: RefboxSettings, tcp: socket.socket) -> None:
        tcp.listen()
        self._listener = trio.SocketListener(trio.socket.from_stdlib_socket(tcp))
        self._clients: set[trio.MemorySendChannel[bytes]] = set()
        self._legacy = _legacy_characters(settings) if settings.protocol == "legacy" else None

    @property
    def has_coach(self) -> bool:
        return bool(self._clients)

    def announce(self, call: Call) -> None:
        for client in tuple(self._clients):
            try:
                client.send_nowait(self._encode(call))
            except trio.WouldBlock:
                # A coach that has missed a command must know it, so it loses the connection.
                self._clients.remove(client)
                client.close()

    async def run(self) -> None:
        await trio.serve_listeners(self._serve, [self._listener])

    def _encode(self, call: Call) -> bytes:
        if self._legacy is None:
            return encode_call(call, _OUR_LABEL, _THEIR_LABEL)
        return self._legacy.get(call, b"")

    async def _serve(self, stream: trio.SocketStream) -> None:
        client, outgoing = trio.open_memory_channel[bytes](_BACKLOG)
        client.send_nowait(self._encode(Call(Command.WELCOME, "us")))
        self._clients.add(client)
        _log.info("a coach has connected")
        try:
            async with trio.open_nursery() as nursery:
                nursery.start_soon(_discard_world_states, stream, nursery.cancel_scope)
                with suppress(trio.BrokenResourceError):
                    async for message in outgoing:
                        await stream.send_all(message)
                nursery.cancel_scope.cancel()
        finally:
            self._clients.discard(client)


async def _discard_world_states(stream: trio.SocketStream, connection: trio.CancelScope) -> None:
    with suppress(trio.BrokenResourceError):
        async for _ in stream:
            pass
    connection.cancel()


def _legacy_characters(settings: RefboxSettings) -> dict[Call, bytes]:
    decoder = LegacyDecoder(settings.colour)
    characters = (bytes([code]) for code in range(128))
    return {call: character for character in characters for call in decoder.feed(character)}
