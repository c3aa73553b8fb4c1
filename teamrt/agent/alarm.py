"""Sleeping for less than a millisecond, to which trio on Linux rounds every sleep up."""

import ctypes
import os
import sys
import time
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from struct import pack

import trio

SleepUntil = Callable[[float], Awaitable[None]]

_COARSE_ENOUGH = 0.003  # s; from this period on, a late millisecond costs no tick


@contextmanager
def sleeper_for(period: float) -> Iterator[SleepUntil]:
    """A `trio.sleep_until` that keeps up with a loop of this period. One task may use it."""
    if period >= _COARSE_ENOUGH or sys.platform != "linux":
        yield trio.sleep_until
        return
    libc = ctypes.CDLL(None)
    timer = libc.timerfd_create(time.CLOCK_MONOTONIC, os.O_CLOEXEC)
    if timer < 0:
        yield trio.sleep_until
        return

    async def sleep_until(deadline: float) -> None:
        seconds, nanoseconds = divmod(max(1, round(1e9 * (deadline - trio.current_time()))), 10**9)
        libc.timerfd_settime(timer, 0, pack("4l", 0, 0, seconds, nanoseconds), None)
        # The timer only rouses trio; the deadline ends the sleep, also if the timer fails.
        with trio.move_on_at(deadline):
            await trio.lowlevel.wait_readable(timer)
            await trio.sleep_forever()

    try:
        yield sleep_until
    finally:
        os.close(timer)
