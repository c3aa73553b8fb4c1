"""One opened python-can bus. Any call here may block, unless the interface is in `NEVER_WAIT`."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from select import select

from drivers.backlog import Backlog
from drivers.canbus.frame import CanFrame
from teamrt.config.tables.drivers import CanSettings
from teamrt.extras import require

require("can", "a CAN driver (odrive, vesc)")

import can  # noqa: E402

INTERFACES = can.VALID_INTERFACES
NEVER_WAIT = ("socketcan", "virtual")
"""Interfaces whose source shows that they honour a timeout of zero."""

RETRY = 0.5  # s between attempts to open
_BURST = 512  # frames; a flood must not hold the caller


class Adapter:
    """Raises whatever the vendor's library does when the device is gone."""

    def __init__(self, settings: CanSettings, clock: Callable[[], float]) -> None:
        self._bus = can.Bus(
            settings.channel, settings.interface, ignore_config=True, bitrate=settings.bitrate
        )
        self._clock = clock
        self._file = -1
        with suppress(NotImplementedError, can.CanError):
            self._file = self._bus.fileno()
        self.backlog = Backlog(clock())

    def receive(self) -> Iterator[tuple[float, CanFrame]]:
        """What is waiting, each with the time of its arrival."""
        for _ in range(_BURST):
            now = self._clock()
            got = self._bus.recv(0)
            if got is not None and not (got.is_error_frame or got.is_remote_frame):
                frame = CanFrame(got.arbitration_id, bytes(got.data), got.is_extended_id)
                yield self.backlog.arrival(now), frame
            # None need not mean an empty queue: slcan returns it for each acknowledgement.
            if got is None if self._file < 0 else not select([self._file], [], [], 0)[0]:
                self.backlog.emptied = now
                if got is None:
                    return

    def send(self, frame: CanFrame, timeout: float) -> bool:
        """Whether it was taken."""
        message = can.Message(
            arbitration_id=frame.id,
            is_extended_id=frame.extended,
            is_remote_frame=frame.request,
            data=frame.data,
        )
        try:
            self._bus.send(message, timeout=timeout)
        except (can.CanError, OSError, ValueError):
            return False
        return True

    def close(self) -> None:
        with suppress(Exception):
            self._bus.shutdown()


def lost(settings: CanSettings, error: Exception) -> str:
    return (
        f"CAN adapter {settings.channel}: {str(error)[:50]}; "
        "plug it in and bring it up, or change drivers.can.channel"
    )


def refusing(settings: CanSettings) -> str:
    return f"{settings.channel} takes no frames; check motor power, cable, terminators and bit rate"
