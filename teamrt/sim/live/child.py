"""Runs a `teamrt` command that ends with its parent, however the parent goes.

The parent holds our standard input open and never writes to it, so its end is the parent's end.
"""

import os
import runpy
import signal
import sys
import threading
import time
from contextlib import suppress

GRACE = 1.2
"""Seconds that a child has to clean up before it is ended by force."""


def _end_with_parent() -> None:
    while os.read(0, 1):
        pass
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(GRACE)
    os._exit(1)


def _take_turns() -> None:
    """Siblings share few cores. A turn is short, and cheaper finished than interrupted."""
    if sys.platform == "linux" and os.sched_getscheduler(0) == os.SCHED_OTHER:
        with suppress(OSError):
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))


if __name__ == "__main__":
    _take_turns()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    runpy.run_module("teamrt", run_name="__main__")
