"""A serial port that never blocks, and comes back when it is replugged."""

import os
import termios
from contextlib import suppress
from math import inf

from teamrt.extras import require

require("serial", "the serial driver")

import serial  # noqa: E402

_RETRY = 0.25  # s


class Line:
    """pyserial sets the port up. Its own write would spin on a full buffer, so it is not used."""

    def __init__(self, path: str, baud_rate: int) -> None:
        self.path, self._baud_rate = path, baud_rate
        self._port: serial.Serial | None = None
        self._tried = -inf
        self.fault: str | None = None

    def read(self, now: float) -> bytes:
        if self._port is None and now - self._tried >= _RETRY:
            self._tried = now
            self._open()
        if self._port is not None:
            try:
                waiting = self._port.in_waiting  # fails once it is unplugged; a read need not
                return os.read(self._port.fileno(), max(waiting, 4096))
            except BlockingIOError:
                pass
            except OSError as error:
                self._lose(error)
        return b""

    def write(self, data: bytes) -> None:
        if self._port is None:
            return
        try:
            os.write(self._port.fileno(), data)
        except BlockingIOError:
            self.discard_unsent()
        except OSError as error:
            self._lose(error)

    def discard_unsent(self) -> None:
        """A board that wakes up must not obey what was meant seconds ago."""
        if self._port is not None:
            with suppress(OSError, termios.error):
                self._port.reset_output_buffer()

    def close(self) -> None:
        port, self._port = self._port, None
        if port is not None:
            with suppress(OSError):
                port.close()

    def _open(self) -> None:
        try:
            self._port = serial.Serial(self.path, self._baud_rate, timeout=0, exclusive=True)
        except (OSError, ValueError, termios.error) as error:
            self._lose(error)
        else:
            self.fault = None

    def _lose(self, error: Exception) -> None:
        self.close()
        number = getattr(error, "errno", None)
        if isinstance(error.__context__, PermissionError):
            remedy = "add this user to the group dialout"
        elif isinstance(error.__context__, BlockingIOError):
            remedy = "stop the program that has it"
        else:
            remedy = "plug the board in, or change drivers.serial"
        self.fault = f"{self.path}: {os.strerror(number) if number else 'no serial port'}; {remedy}"
