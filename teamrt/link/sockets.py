"""Opens sockets, and says what to do when that fails."""

import errno
import socket
from collections.abc import Iterator

from teamrt.errors import InputError

LOOPBACK = "127.0.0.1"

Address = tuple[str, int]

_BURST = 64


def bind(kind: socket.SocketKind, port: int, purpose: str, setting: str) -> socket.socket:
    """A non-blocking socket on loopback. `setting` names where the user can change the port."""
    bound = socket.socket(socket.AF_INET, kind)
    if kind == socket.SOCK_STREAM:
        # Without it, a restart must wait a minute for the last connection to be forgotten.
        bound.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        bound.bind((LOOPBACK, port))
    except OSError as error:
        bound.close()
        protocol = "TCP" if kind == socket.SOCK_STREAM else "UDP"
        remedy = "stop the program that has it, or " if error.errno == errno.EADDRINUSE else ""
        raise InputError(
            f"cannot open {protocol} port {port} for {purpose} ({error.strerror}): "
            f"{remedy}change {setting}"
        ) from None
    bound.setblocking(False)
    return bound


def pending_datagrams(udp: socket.socket, size: int) -> Iterator[tuple[bytes, Address]]:
    """What has arrived, with its senders; only so many that a flood cannot hold the caller."""
    for _ in range(_BURST):
        try:
            received = udp.recvfrom(size)
        except OSError:
            return
        yield received
