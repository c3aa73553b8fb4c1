"""Tells systemd that the control cycle turns. Outside systemd it does nothing."""

import logging
import os
import socket
import time
from contextlib import suppress
from math import inf

_log = logging.getLogger(__name__)

_BEATS_PER_TIMEOUT = 5
_PRIORITY = 20  # below the kernel's interrupt threads, which carry our frames


class Heartbeat:
    """`beat` belongs in the cycle itself: a timer of its own would go on after the cycle hung."""

    def __init__(self) -> None:
        address = os.environ.get("NOTIFY_SOCKET", "")
        self._address = "\0" + address[1:] if address.startswith("@") else address
        timeout = os.environ.get("WATCHDOG_USEC", "")
        self._period = int(timeout) / 1e6 / _BEATS_PER_TIMEOUT if timeout.isdecimal() else inf
        self._due = -inf if address else inf
        self._message = b"READY=1\nWATCHDOG=1"

    def beat(self) -> None:
        now = time.monotonic()
        if now < self._due:
            return
        # What fails is tried again in the next cycle.
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
            manager.sendto(self._message, socket.MSG_DONTWAIT, self._address)
            self._message, self._due = b"WATCHDOG=1", now + self._period


def ask_for_real_time() -> None:
    """Asked for here, since a unit that demanded it would not start where it is denied."""
    try:
        os.sched_setscheduler(0, os.SCHED_RR, os.sched_param(_PRIORITY))
    except (OSError, AttributeError):
        _log.warning("real-time priority is not allowed here, so the normal one stays")
