"""A CAN bus on an adapter whose library may block: one thread writes, another reads.

The control loop only trades lists with them. A thread that hangs shows as a fault, and is left
behind when the agent ends.
"""

from collections import deque
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from math import inf
from threading import Condition, Event, Thread
from time import monotonic

import trio

from drivers.canbus.adapter import RETRY, Adapter, lost, refusing
from drivers.canbus.frame import CanFrame
from drivers.interlock import SILENCE
from teamrt.config.tables.drivers import CanSettings

_FRAMES_KEPT = 1024  # two seconds of four ODrives
_POLL = 0.002  # s; well within a step of the wheel loop
_CLOSING = 0.5  # s for the last frames, which stop the wheels, to leave


class _ThreadedBus:
    def __init__(self, settings: CanSettings) -> None:
        self._settings = settings
        self._adapter: Adapter | None = None
        self._lost = f"waiting for the CAN adapter {settings.channel}"
        self._inbox: deque[tuple[float, CanFrame]] = deque(maxlen=_FRAMES_KEPT)
        #: The newest frame of each id with the time of its order, oldest first.
        self._outbox: dict[int, tuple[float, CanFrame]] = {}
        self._ordered = Condition()
        #: Since when the adapter has been offered frames and has taken none.
        self._offering_since = inf
        self._closing = Event()

    @property
    def fault(self) -> str | None:
        adapter, now = self._adapter, monotonic()
        if adapter is None:
            return self._lost
        if now - self._offering_since > SILENCE:
            return refusing(self._settings)
        if now - adapter.backlog.arrival(now) > SILENCE:
            return f"{self._settings.channel} is read too slowly; send less, or use socketcan"
        return None

    def receive(self, now: float) -> list[tuple[float, CanFrame]]:
        received = [self._inbox.popleft() for _ in range(len(self._inbox))]
        offset = now - monotonic()
        return [(arrival + offset, frame) for arrival, frame in received]

    def send(self, now: float, frames: list[CanFrame]) -> None:
        with self._ordered:
            for frame in frames:
                self._outbox.pop(frame.id, None)
                self._outbox[frame.id] = monotonic(), frame
            self._ordered.notify()

    def close(self) -> None:
        self._closing.set()

    def keep_open(self) -> None:
        """The writing thread. It starts a reading one for each time that the adapter opens."""
        while not self._closing.is_set():
            try:
                adapter = Adapter(self._settings, monotonic)
            except Exception as error:  # each vendor's library has its own
                self._lost = lost(self._settings, error)
            else:
                self._use(adapter)
            self._closing.wait(RETRY)

    def _use(self, adapter: Adapter) -> None:
        self._adapter, self._offering_since = adapter, inf
        reader = Thread(target=self._read, args=(adapter,), name="CAN reader", daemon=True)
        reader.start()
        try:
            while self._adapter and (self._outbox or not self._closing.is_set()):
                if frame := self._next_frame():
                    self._offering_since = min(self._offering_since, monotonic())
                    if adapter.send(frame, timeout=SILENCE):
                        self._offering_since = inf
        except Exception as error:
            self._lost = lost(self._settings, error)
        self._adapter = None
        reader.join(RETRY)
        adapter.close()

    def _next_frame(self) -> CanFrame | None:
        with self._ordered:
            if not self._ordered.wait_for(lambda: self._outbox, SILENCE):
                return None
            ordered, frame = self._outbox.pop(next(iter(self._outbox)))
        return frame if monotonic() - ordered <= SILENCE else None

    def _read(self, adapter: Adapter) -> None:
        try:
            while self._adapter is adapter and not self._closing.wait(_POLL):
                for received in adapter.receive():
                    self._inbox.append(received)
        except Exception as error:
            if self._adapter is adapter:
                self._lost, self._adapter = lost(self._settings, error), None


@asynccontextmanager
async def open_threaded_bus(settings: CanSettings) -> AsyncIterator[_ThreadedBus]:
    bus = _ThreadedBus(settings)
    writer = Thread(target=bus.keep_open, name="CAN writer", daemon=True)
    writer.start()
    try:
        yield bus
    finally:
        bus.close()
        with trio.CancelScope(shield=True):
            await trio.to_thread.run_sync(writer.join, _CLOSING)
