"""A CAN bus that never blocks the control loop, and comes back when it is replugged."""

from collections.abc import AsyncIterator
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from typing import Protocol

import trio

from drivers.canbus.adapter import INTERFACES, NEVER_WAIT, RETRY, Adapter, lost, refusing
from drivers.canbus.frame import CanFrame
from drivers.canbus.threaded_bus import open_threaded_bus
from teamrt.config.tables.drivers import CanSettings
from teamrt.errors import InputError

_REFUSING = 0.05  # s for which a full queue is only a busy bus


class Bus(Protocol):
    @property
    def fault(self) -> str | None: ...

    def receive(self, now: float) -> list[tuple[float, CanFrame]]:
        """The frames since the last call, each with the time of its arrival."""

    def send(self, now: float, frames: list[CanFrame]) -> None:
        """A frame that does not fit is dropped: a late setpoint is worse than none."""


def open_bus(settings: CanSettings) -> AbstractAsyncContextManager[Bus]:
    if settings.interface not in INTERFACES:
        raise InputError(
            f"drivers.can.interface: python-can knows no {settings.interface!r}; "
            f"use one of {', '.join(sorted(INTERFACES))}"
        )
    return (_open_direct if settings.interface in NEVER_WAIT else open_threaded_bus)(settings)


class _DirectBus:
    """Calls the adapter from the control loop, which spares the delay of threads."""

    def __init__(self, settings: CanSettings) -> None:
        self._settings = settings
        self._adapter: Adapter | None = None
        self._refusing_since: float | None = None
        self.fault: str | None = None

    def open(self) -> None:
        try:
            self._adapter, self.fault = Adapter(self._settings, trio.current_time), None
        except Exception as error:
            self.fault = lost(self._settings, error)

    async def keep_open(self) -> None:
        while True:
            await trio.sleep(RETRY)
            if self._adapter is None:
                self.open()

    def close(self) -> None:
        adapter, self._adapter = self._adapter, None
        if adapter is not None:
            adapter.close()

    def receive(self, now: float) -> list[tuple[float, CanFrame]]:
        try:
            return list(self._adapter.receive()) if self._adapter else []
        except Exception as error:
            self.close()
            self.fault = lost(self._settings, error)
            return []

    def send(self, now: float, frames: list[CanFrame]) -> None:
        if self._adapter is None:
            return
        taken = [self._adapter.send(frame, timeout=0) for frame in frames]
        if all(taken):
            self._refusing_since = self.fault = None
        elif self._refusing_since is None:
            self._refusing_since = now
        elif now - self._refusing_since > _REFUSING:
            self.fault = refusing(self._settings)


@asynccontextmanager
async def _open_direct(settings: CanSettings) -> AsyncIterator[Bus]:
    bus = _DirectBus(settings)
    bus.open()
    try:
        async with trio.open_nursery() as nursery:
            nursery.start_soon(bus.keep_open)
            yield bus
            nursery.cancel_scope.cancel()
    finally:
        bus.close()
