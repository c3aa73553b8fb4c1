"""Sleeping by a kernel timer: trio's own sleep on Linux ends up to 1 ms late, and costs twice."""

import ctypes
import os
import sys
import time
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from math import ceil
from struct import pack

import trio

SleepUntil = Callable[[float], Awaitable[None]]


@contextmanager
def punctual_sleeper() -> Iterator[SleepUntil]:
    """A `trio.sleep_until` for a quick loop. One task may use it."""
    if sys.platform != "linux" or not _runs_in_real_time(trio.lowlevel.current_clock()):
        yield trio.sleep_until
        return
    libc = ctypes.CDLL(None)
    timer = libc.timerfd_create(time.CLOCK_MONOTONIC, os.O_CLOEXEC)
    if timer < 0:
        yield trio.sleep_until
        return

    async def sleep_until(deadline: float) -> None:
        # Zero would disarm the timer. Setting it also clears its last expiry.
        seconds, nanoseconds = divmod(max(1, ceil(1e9 * (deadline - trio.current_time()))), 10**9)
        if libc.timerfd_settime(timer, 0, pack("4l", 0, 0, seconds, nanoseconds), None) == 0:
            await trio.lowlevel.wait_readable(timer)
        else:
            await trio.sleep_until(deadline)

    try:
        yield sleep_until
    finally:
        os.close(timer)


def _runs_in_real_time(clock: trio.abc.Clock) -> bool:
    return abs(clock.deadline_to_sleep_time(clock.current_time() + 3600) - 3600) < 1
