"""Runs a `teamrt` command that ends with its parent, however the parent goes.

The parent holds our standard input open and never writes to it, so its end is the parent's end.
"""

import os
import signal
import threading
import time

GRACE = 1.2
"""Seconds that a child has to clean up before it is ended by force."""


def _end_with_parent() -> None:
    while os.read(0, 1):
        pass
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(GRACE)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()

    from teamrt.cli.main import main

    main()
