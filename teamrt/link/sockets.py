"""Opens sockets, and says what to do when that fails."""

import errno
import socket
import sys
from collections.abc import Iterator

from teamrt.errors import InputError

LOOPBACK = "127.0.0.1"

Address = tuple[str, int]

_BURST = 64
_IP_MULTICAST_ALL = 49  # Linux; Python has no name for it


def is_loopback(host: str) -> bool:
    return host.startswith("127.")


def bind(
    kind: socket.SocketKind,
    port: int,
    purpose: str,
    setting: str,
    host: str = LOOPBACK,
    *,
    flag: str = "",
) -> socket.socket:
    """A non-blocking socket. The user chose the port by `setting`, or by the `flag` over it."""
    bound = socket.socket(socket.AF_INET, kind)
    if kind == socket.SOCK_STREAM:
        # Without it, a restart must wait a minute for the last connection to be forgotten.
        bound.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        bound.bind((host, port))
    except OSError as error:
        bound.close()
        protocol = "TCP" if kind == socket.SOCK_STREAM else "UDP"
        remedy = "stop the program that has it, or " if error.errno == errno.EADDRINUSE else ""
        where = f"{flag} or, without that flag, {setting}" if flag else setting
        raise InputError(
            f"cannot open {protocol} port {port} for {purpose} ({error.strerror}): "
            f"{remedy}change {where}"
        ) from None
    bound.setblocking(False)
    return bound


def join_group(sender: socket.socket, group: str, port: int) -> socket.socket:
    """Makes `sender` multicast on its own interface, and returns a socket that hears the group."""
    interface = socket.inet_aton(sender.getsockname()[0])
    listener = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, interface)
        sender.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 1)
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        if sys.platform == "linux":  # or it would hear the group on every interface
            listener.setsockopt(socket.IPPROTO_IP, _IP_MULTICAST_ALL, 0)
        listener.bind((group, port))
        membership = socket.inet_aton(group) + interface
        listener.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
    except OSError as error:
        listener.close()
        raise InputError(
            f"link.group: cannot join {group} on UDP port {port} ({error.strerror}); "
            "check link.interface, or use unicast"
        ) from None
    listener.setblocking(False)
    return listener


def pending_datagrams(udp: socket.socket, size: int) -> Iterator[tuple[bytes, Address]]:
    """What has arrived, with its senders; only so many that a flood cannot hold the caller."""
    for _ in range(_BURST):
        try:
            received = udp.recvfrom(size)
        except OSError:
            return
        yield received
