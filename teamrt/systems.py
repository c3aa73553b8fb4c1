"""Which commands need which operating system. Those that only simulate or replay need none."""

import signal
import sys

from teamrt.errors import InputError

_INSTEAD = "sim, drill, replay and tournament run here"


def require_unix(command: str) -> None:
    """Live commands rely on Unix's signals to stop the wheels when they are ended."""
    if sys.platform == "win32" or not hasattr(signal, "SIGHUP"):
        raise InputError(f"`teamrt {command}` needs Linux; on Windows, use WSL 2. {_INSTEAD}")


def require_linux(what: str) -> None:
    if sys.platform != "linux":
        raise InputError(f"{what} needs Linux; use the robot's own computer. {_INSTEAD}")
