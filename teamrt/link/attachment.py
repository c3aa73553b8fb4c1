"""How this computer is attached to the team's network just now. Looking may block for a moment."""

import socket
import struct
import sys
from contextlib import suppress
from ipaddress import IPv4Interface

from attrs import field, frozen

from teamrt.link.sockets import LOOPBACK

_SIOCGIFFLAGS, _IFF_RUNNING = 0x8913, 0x40  # Linux's netdevice(7)
_IFREQ = struct.Struct("16sH22x")


@frozen
class Attachment:
    """Sockets that were opened under one are stale under any other."""

    #: None while the interface is missing or has no IPv4 address.
    interface: IPv4Interface | None
    #: Linux ties multicast to it, and gives a replugged adapter a new one.
    index: int | None = None
    carrier: bool = True
    #: The interfaces that have an address, in words.
    choices: str = field(default="none", eq=False)

    def lack(self, wanted: str) -> str | None:
        """What the link must wait for."""
        if self.interface is None:
            return (
                f"waits for {wanted} to get an IPv4 address; link.interface may be {self.choices}"
            )
        if not self.carrier:
            return f"waits for a carrier on {wanted}; plug it in, or join the Wi-Fi"
        return None


def find_attachment(wanted: str) -> Attachment:
    """`wanted` is an interface's name or address; empty for loopback."""
    if not wanted:
        return Attachment(IPv4Interface(f"{LOOPBACK}/8"))
    import ifaddr

    try:
        known = [(each, ip) for each in ifaddr.get_adapters() for ip in each.ips if ip.is_IPv4]
    except OSError:  # the list changed while it was read
        known = []
    for adapter, ip in known:
        if wanted in (adapter.nice_name, ip.ip):
            interface = IPv4Interface(f"{ip.ip}/{ip.network_prefix}")
            return Attachment(interface, adapter.index, _has_carrier(adapter.nice_name))
    choices = ", ".join(f"{adapter.nice_name} ({ip.ip})" for adapter, ip in known)
    return Attachment(None, choices=choices or "none")


def _has_carrier(name: str) -> bool:
    """True where the system does not tell."""
    if sys.platform == "linux":
        from fcntl import ioctl

        with suppress(OSError), socket.socket(type=socket.SOCK_DGRAM) as asking:
            _, flags = _IFREQ.unpack(ioctl(asking, _SIOCGIFFLAGS, _IFREQ.pack(name.encode(), 0)))
            return bool(flags & _IFF_RUNNING)
    return True
