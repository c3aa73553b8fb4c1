"""Wheels, kicker and camera of a robot on the simulated field that `teamrt field` serves."""

import socket
from collections import deque
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from math import inf, isfinite

import trio
from attrs import evolve, frozen

from drivers.sender_clock import SenderClock
from teamrt.agent.devices import Devices
from teamrt.config.settings import Settings
from teamrt.link.codec import WireError
from teamrt.link.sockets import LOOPBACK, bind, pending_datagrams
from teamrt.motion.commands import Kick
from teamrt.sim.live.field_wire import (
    MAX_DATAGRAM,
    REPLIES,
    REQUESTS,
    SILENCE,
    Actuate,
    Request,
    Sensed,
)
from teamrt.world.percepts import KickerReading, VisionFrame, WheelReading

__all__ = ["connect"]

_REPEAT = SILENCE / 5
_FRAMES_KEPT = 8


@asynccontextmanager
async def connect(settings: Settings, robot: int) -> AsyncIterator[Devices]:
    """Opens at once; until the field answers, the wheels report a fault."""
    with bind(socket.SOCK_DGRAM, 0, "the simulated drivers", "drivers") as udp:
        field = _FieldConnection(settings, robot, udp)
        async with trio.open_nursery() as nursery:
            nursery.start_soon(field.listen)
            nursery.start_soon(field.keep_in_touch)
            yield Devices(_Wheels(field), _Kicker(field), field, "the simulated field has one")
            nursery.cancel_scope.cancel()


class _FieldConnection:
    def __init__(self, settings: Settings, robot: int, udp: socket.socket) -> None:
        self._udp = udp
        self._address = LOOPBACK, settings.drivers.field_port
        self.still = (0.0,) * len(settings.platform.wheel_angles)
        self.wanted = Actuate(robot, self.still)
        self._sent = self.driven = -inf
        self._sensed = self._faulted(f"waiting for `teamrt field` on port {self._address[1]}")
        self._heard = inf
        self._clock = SenderClock()
        self._frames: deque[VisionFrame] = deque(maxlen=_FRAMES_KEPT)
        self._frame_arrived = trio.Event()

    def want(self, wanted: Actuate) -> None:
        if wanted != self.wanted:
            self.wanted = wanted
            self.send(wanted)

    def send(self, actuate: Actuate) -> None:
        self._sent = trio.current_time()
        with suppress(OSError):  # it shows as a silent field
            self._udp.sendto(REQUESTS.pack(Request(actuate)), self._address)

    def sensed(self) -> Sensed:
        if self._is_silent():
            self._receive()  # it may be this process that was held up
            if self._is_silent():
                return self._faulted("the simulated field has gone silent")
        return self._sensed

    async def next_frame(self) -> VisionFrame:
        while not self._frames:
            self._frame_arrived = trio.Event()
            await self._frame_arrived.wait()
        return self._frames.popleft()

    async def listen(self) -> None:
        while True:
            await trio.lowlevel.wait_readable(self._udp)
            self._receive()

    async def keep_in_touch(self) -> None:
        while True:
            if trio.current_time() - self.driven > SILENCE:  # repeats must not hide a hung loop
                self.want(evolve(self.wanted, speeds=self.still))
            if trio.current_time() - self._sent >= _REPEAT:
                self.send(self.wanted)
            await trio.sleep(_REPEAT)

    def _is_silent(self) -> bool:
        return trio.current_time() - self._heard > SILENCE

    def _receive(self) -> None:
        for datagram, sender in pending_datagrams(self._udp, MAX_DATAGRAM):
            with suppress(WireError):
                reply = REPLIES.unpack(datagram).body
                if sender == self._address and isinstance(reply, Sensed):
                    self._accept(reply)

    def _accept(self, sensed: Sensed) -> None:
        now = self._heard = trio.current_time()
        if len(sensed.wheels.speeds) != len(self.still):
            sensed = self._faulted(
                f"the field simulates {len(sensed.wheels.speeds)} wheels, not {len(self.still)}: "
                "give it the same configuration"
            )
        self._sensed = sensed
        for frame in sensed.frames:
            sent = sensed.sent + self._clock.offset(now, sensed.sent)
            self._frames.append(evolve(frame, captured=sent + frame.captured))
            self._frame_arrived.set()

    def _faulted(self, fault: str) -> Sensed:
        return Sensed(WheelReading(self.still, fault=fault), KickerReading(ready=False))


@frozen
class _Wheels:
    field: _FieldConnection

    def read(self) -> WheelReading:
        return self.field.sensed().wheels

    def drive(self, speeds: Sequence[float]) -> None:
        wanted, self.field.driven = self.field.wanted, trio.current_time()
        if len(speeds) != len(self.field.still) or not isfinite(sum(speeds)):
            speeds = self.field.still
        self.field.want(Actuate(wanted.robot, tuple(speeds), wanted.grip))

    def stop(self) -> None:
        self.drive(self.field.still)


@frozen
class _Kicker:
    field: _FieldConnection

    def read(self) -> KickerReading:
        return self.field.sensed().kicker

    def grip(self, on: bool) -> None:
        if on != self.field.wanted.grip:
            self.field.want(evolve(self.field.wanted, grip=on))

    def kick(self, kick: Kick) -> None:
        self.field.send(evolve(self.field.wanted, kick=kick))
