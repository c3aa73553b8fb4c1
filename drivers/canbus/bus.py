"""A python-can bus that never blocks the control loop, and comes back when it is replugged."""

from contextlib import suppress

import trio

from drivers.canbus.frame import CanFrame
from teamrt.config.tables.drivers import CanSettings
from teamrt.errors import InputError
from teamrt.extras import require

require("can", "a CAN driver (odrive, vesc)")

import can  # noqa: E402

_RETRY = 0.5  # s
_BURST = 512  # frames; a flood must not hold the caller
_REFUSING = 0.05  # s for which a full queue is only a busy bus


class Bus:
    def __init__(self, settings: CanSettings) -> None:
        if settings.interface not in can.VALID_INTERFACES:
            raise InputError(
                f"drivers.can.interface: python-can knows no {settings.interface!r}; "
                f"use one of {', '.join(sorted(can.VALID_INTERFACES))}"
            )
        self._settings = settings
        self._bus: can.BusABC | None = None
        self._broken = True
        self._refusing_since: float | None = None
        self.fault: str | None = None

    async def open(self) -> None:
        await trio.to_thread.run_sync(self._reopen)  # some adapters take seconds

    async def keep_open(self) -> None:
        while True:
            await trio.sleep(_RETRY)
            if self._broken:
                await self.open()

    def close(self) -> None:
        bus, self._bus, self._broken = self._bus, None, True
        if bus is not None:
            with suppress(can.CanError, OSError):
                bus.shutdown()

    def receive(self) -> list[CanFrame]:
        frames: list[CanFrame] = []
        if self._broken or self._bus is None:
            return frames
        try:
            for _ in range(_BURST):
                if (got := self._bus.recv(0)) is None:
                    break
                if not (got.is_error_frame or got.is_remote_frame):
                    frames.append(CanFrame(got.arbitration_id, bytes(got.data), got.is_extended_id))
        except (can.CanError, OSError, ValueError) as error:
            self._lose(error)
        return frames

    def send(self, now: float, frames: list[CanFrame]) -> None:
        """A frame that does not fit is dropped: a late setpoint is worse than none."""
        if self._broken or self._bus is None:
            return
        refused = False
        for frame in frames:
            message = can.Message(
                arbitration_id=frame.id,
                is_extended_id=frame.extended,
                is_remote_frame=frame.request,
                data=frame.data,
            )
            try:
                self._bus.send(message, timeout=0)
            except (can.CanError, OSError, ValueError):
                refused = True
        if not refused:
            self._refusing_since = self.fault = None
        elif self._refusing_since is None:
            self._refusing_since = now
        elif now - self._refusing_since > _REFUSING:
            self.fault = (
                f"{self._settings.channel} takes no frames; "
                "check motor power, cable, terminators and bit rate"
            )

    def _reopen(self) -> None:
        self.close()
        wanted = self._settings
        try:
            self._bus = can.Bus(
                wanted.channel, wanted.interface, ignore_config=True, bitrate=wanted.bitrate
            )
        except Exception as error:  # each vendor's library has its own
            self._lose(error)
        else:
            self._broken, self.fault = False, None

    def _lose(self, error: Exception) -> None:
        self._broken = True
        self.fault = (
            f"CAN adapter {self._settings.channel}: {str(error)[:50]}; "
            "plug it in and bring it up, or change drivers.can.channel"
        )
