"""Child processes that never outlive their parent, and free ports for them."""

import random
import signal
import socket
import subprocess
import sys
from collections.abc import AsyncIterator, Iterable, Mapping, Sequence
from contextlib import ExitStack, asynccontextmanager

import trio

from teamrt.errors import InputError
from teamrt.link.sockets import LOOPBACK
from teamrt.sim.live.child import GRACE

# Below the range from which the system hands out ports of its own accord.
_PORTS = range(10_000, 28_000)
_ATTEMPTS = 100


def free_base_port(offsets: Iterable[int]) -> int:
    """A port from which each of `offsets` leads to one that is free for both UDP and TCP."""
    offsets = list(offsets)
    for base in random.SystemRandom().sample(_PORTS, _ATTEMPTS):
        if _are_free([base + offset for offset in offsets]):
            return base
    raise InputError(f"no free ports from {_PORTS.start} to {_PORTS.stop}; is loopback up?")


def _are_free(ports: Sequence[int]) -> bool:
    with ExitStack() as stack:
        try:
            for port in ports:
                for kind in (socket.SOCK_DGRAM, socket.SOCK_STREAM):
                    stack.enter_context(socket.socket(type=kind)).bind((LOOPBACK, port))
        except OSError:
            return False
    return True


@asynccontextmanager
async def open_children(
    commands: Mapping[str, Sequence[str]],
) -> AsyncIterator[dict[str, trio.Process]]:
    """Starts each `teamrt` command line, with its output in a pipe, and ends all on leaving."""
    children: dict[str, trio.Process] = {}
    try:
        for name, arguments in commands.items():
            children[name] = await trio.lowlevel.open_process(
                [sys.executable, "-P", "-u", "-m", "teamrt.sim.live.child", *arguments],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,  # Ctrl-C is for the parent, which ends them in order
            )
        yield children
    finally:
        with trio.CancelScope(shield=True):
            await _end(list(children.values()))


async def _end(children: Sequence[trio.Process]) -> None:
    for child in children:
        child.terminate()
    with trio.move_on_after(GRACE):
        for child in children:
            await child.wait()
    for child in children:
        child.kill()
    for child in children:
        await child.wait()


async def lines_of(child: trio.Process) -> AsyncIterator[str]:
    assert child.stdout is not None
    unfinished = b""
    async for chunk in child.stdout:
        *lines, unfinished = (unfinished + chunk).split(b"\n")
        for line in lines:
            yield line.decode(errors="replace")


def describe_end(status: int) -> str:
    if status < 0:
        return f"was ended by signal {-status} ({signal.strsignal(-status)})"
    return f"ended with status {status}"
