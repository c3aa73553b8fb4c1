"""The dashboard's hand on `teamrt field`: sees the truth, makes calls, moves and breaks things."""

import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from math import inf

from teamrt.game.commands import Call
from teamrt.geometry import Vec
from teamrt.link.codec import WireError
from teamrt.link.sockets import LOOPBACK, pending_datagrams
from teamrt.record.truth import Truth
from teamrt.sim.faults.kinds import BREAKAGES
from teamrt.sim.live.field_wire import (
    MAX_DATAGRAM,
    REPLIES,
    REQUESTS,
    Break,
    Give,
    Look,
    PlaceBall,
    Request,
    View,
)

_PATIENCE = 1.0


class FieldRemote:
    """Never waits: each look gives the answer to the one before."""

    fault_kinds = BREAKAGES

    def __init__(self, udp: socket.socket, port: int, referee_port: int) -> None:
        self._udp, self._address, self._referee_port = udp, (LOOPBACK, port), referee_port
        self._truth: Truth | None = None
        self._heard = -inf
        self.faults: tuple[str, ...] = ()

    def look(self, now: float) -> Truth | None:
        """None unless a field answers whose referee is the one that the coach listens to."""
        for datagram, sender in pending_datagrams(self._udp, MAX_DATAGRAM):
            with suppress(WireError):
                view = REPLIES.unpack(datagram).body
                if sender != self._address or not isinstance(view, View):
                    continue
                if view.referee_port == self._referee_port:
                    self._truth, self.faults, self._heard = view.truth, view.faults, now
        self._send(Look())
        return self._truth if now - self._heard < _PATIENCE else None

    def give(self, call: Call) -> None:
        self._send(Give(call))

    def place_ball(self, point: Vec) -> None:
        self._send(PlaceBall(point))

    def cause(self, robot: int, kind: str, lasts: float | None, wheel: int) -> None:
        self._send(Break(robot, kind, lasts, wheel))

    def mend(self, robot: int) -> None:
        self._send(Break(robot))

    def _send(self, body: Look | Give | PlaceBall | Break) -> None:
        with suppress(OSError):
            self._udp.sendto(REQUESTS.pack(Request(body)), self._address)


@contextmanager
def open_field_remote(port: int, referee_port: int) -> Iterator[FieldRemote]:
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.bind((LOOPBACK, 0))
        udp.setblocking(False)
        yield FieldRemote(udp, port, referee_port)
