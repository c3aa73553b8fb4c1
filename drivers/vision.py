"""Frames from a vision program in any language, as UDP datagrams."""

import logging
import socket
from collections import deque
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import trio

from drivers.vision_wire import KEYS, VisionDecoder, VisionError, parse
from teamrt.agent.devices import Devices
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.link.sockets import pending_datagrams
from teamrt.world.percepts import VisionFrame

__all__ = ["connect"]

_log = logging.getLogger(__name__)

_MAX_DATAGRAM = 65535
_FRAMES_KEPT = 8


class _Receiver:
    def __init__(self, settings: Settings, udp: socket.socket) -> None:
        self._udp = udp
        self._decoder = VisionDecoder(settings.agent.vision_timeout)
        self._frames: deque[VisionFrame] = deque(maxlen=_FRAMES_KEPT)
        self._said: set[str] = set()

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
            self._say_once(f"dropping a datagram: {error}")
            return
        if message.keys() - KEYS:
            self._say_once(f"ignoring keys other than {', '.join(KEYS)}")
        if frame is not None:
            self._frames.append(frame)

    def _say_once(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            _log.warning("vision: %s", text)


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
