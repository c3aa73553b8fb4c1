"""Frames from a vision program in any language, as UDP datagrams."""

import logging
import socket
from collections import deque
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager

import trio

from drivers.vision_wire import KEYS, VisionDecoder, VisionError, parse
from teamrt.agent.devices import Devices, Mistake
from teamrt.config.schema import nearest
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.link.sockets import pending_datagrams
from teamrt.world.percepts import VisionFrame

__all__ = ["connect"]

_log = logging.getLogger(__name__)

_MAX_DATAGRAM = 65535
_FRAMES_KEPT = 8
_MOST_UNKNOWN, _LONGEST_KEY = 10, 30  # that are named; a sender must not fill the log


class _Receiver:
    def __init__(self, settings: Settings, udp: socket.socket) -> None:
        self._udp = udp
        self._decoder = VisionDecoder(settings.agent.vision_timeout)
        self._frames: deque[VisionFrame] = deque(maxlen=_FRAMES_KEPT)
        self._said: list[str] = []
        self._unknown: set[object] = set()

    def problems(self) -> list[str]:
        return list(self._said)

    async def next_frame(self) -> VisionFrame:
        while not self._frames:
            await trio.lowlevel.wait_readable(self._udp)
            for datagram, _ in pending_datagrams(self._udp, _MAX_DATAGRAM):
                self._accept(datagram)
        return self._frames.popleft()

    def _accept(self, datagram: bytes) -> None:
        try:
            message = parse(datagram)
            frame = self._decoder.decode(trio.current_time(), message)
        except VisionError as error:
            self._say_once(Mistake(f"dropping a datagram: {error}"))
            return
        for key in message.keys() - KEYS - self._unknown:
            if len(self._unknown) < _MOST_UNKNOWN:
                self._unknown.add(key)
                self._say_once(_about_unknown(key, message))
        if frame is not None:
            self._frames.append(frame)

    def _say_once(self, text: str) -> None:
        if text not in self._said:
            self._said.append(text)
            _log.warning("vision: %s", text)


def _about_unknown(key: object, message: Mapping[object, object]) -> str:
    """A key that resembles a missing one is a mistake. Any other may be the sender's own."""
    name = str(key)[:_LONGEST_KEY]
    if meant := nearest(name, (each for each in KEYS if each not in message), cutoff=0.75):
        return Mistake(f"ignoring the unknown key {name!r}; did you mean {meant!r}?")
    return f"ignoring the unknown key {name!r}; the keys are {', '.join(KEYS)}"


@asynccontextmanager
async def connect(settings: Settings, robot: int) -> AsyncIterator[Devices]:
    wanted = settings.drivers.udp
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as udp:
        try:
            socket.inet_pton(socket.AF_INET, wanted.host)
            udp.bind((wanted.host, wanted.port))
        except OSError as error:
            raise InputError(
                f"drivers.udp: cannot listen on {wanted.host}:{wanted.port} ({error}); "
                "give an IPv4 address of this computer, and a port that nothing else has"
            ) from None
        udp.setblocking(False)
        yield Devices(perception=_Receiver(settings, udp))
