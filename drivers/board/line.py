"""A serial port that never blocks, and comes back when it is replugged."""

import os
import termios
from contextlib import suppress
from threading import Thread

import trio

from drivers.backlog import Backlog
from teamrt.extras import require

require("serial", "the serial driver")

import serial  # noqa: E402

_RETRY = 0.25  # s
_CLOSING = 0.5  # s for the last commands to leave
_CHUNK, _CHUNKS = 4096, 8  # a terminal's buffer; a flood must not hold the caller
_UNSENT = 64  # bytes, or two commands, that may wait in the kernel


class Line:
    """pyserial sets the port up. Its own write would spin on a full buffer, so it is not used.

    Opening and closing are left to threads: the kernel waits seconds for a stalled USB device.
    """

    def __init__(self, path: str, baud_rate: int) -> None:
        self.path, self._baud_rate = path, baud_rate
        self._port: serial.Serial | None = None
        self.opened = trio.current_time()
        self._backlog = Backlog(self.opened)
        self.fault: str | None = None

    async def open(self) -> None:
        try:
            self._port = await trio.to_thread.run_sync(self._open_port, abandon_on_cancel=True)
        except (OSError, ValueError, termios.error) as error:
            self._lose(error)
        else:
            self.opened, self.fault = trio.current_time(), None
            self._backlog = Backlog(self.opened)

    async def keep_open(self) -> None:
        while True:
            await trio.sleep(_RETRY)
            if self._port is None:
                await self.open()

    async def aclose(self) -> None:
        with trio.CancelScope(shield=True):
            await trio.to_thread.run_sync(self._close().join, _CLOSING)

    def read(self, now: float) -> tuple[float, bytes]:
        """What is waiting, and the time of its arrival."""
        arrival, data = self._backlog.arrival(now), b""
        try:
            for _ in range(_CHUNKS):
                # in_waiting fails once it is unplugged; a read need not.
                if self._port is None or not self._port.in_waiting:
                    self._backlog.emptied = now
                    break
                data += os.read(self._port.fileno(), _CHUNK)
        except BlockingIOError:
            pass
        except OSError as error:
            self._lose(error)
        return arrival, data

    def write(self, data: bytes, *, urgent: bool = False) -> None:
        """Only what is `urgent` joins a queue that the device is not emptying."""
        try:
            if self._port is not None and (urgent or self._port.out_waiting <= _UNSENT):
                os.write(self._port.fileno(), data)
        except BlockingIOError:
            self.discard_unsent()
        except OSError as error:
            self._lose(error)

    def discard_unsent(self) -> None:
        """Does nothing on USB in kernels from before August 2023, such as a Jetson's."""
        if self._port is not None:
            with suppress(OSError, termios.error):
                self._port.reset_output_buffer()

    def _open_port(self) -> serial.Serial:
        return serial.Serial(self.path, self._baud_rate, timeout=0, exclusive=True)

    def _close(self) -> Thread:
        port, self._port = self._port, None

        def close() -> None:
            if port is not None:
                with suppress(OSError):
                    port.close()

        closing = Thread(target=close, name="closing a serial port", daemon=True)
        closing.start()
        return closing

    def _lose(self, error: Exception) -> None:
        self._close()
        number = getattr(error, "errno", None)
        if isinstance(error.__context__, PermissionError):
            remedy = "add this user to the group dialout"
        elif isinstance(error.__context__, BlockingIOError):
            remedy = "stop the program that has it"
        else:
            remedy = "plug the board in, or change drivers.serial"
        self.fault = f"{self.path}: {os.strerror(number) if number else 'no serial port'}; {remedy}"
