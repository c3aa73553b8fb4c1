"""What a member needs to join the link: the team key, and its address on the team's network."""

from ipaddress import IPv4Interface
from pathlib import Path

from attrs import field, frozen

from teamrt.config.tables.link import LinkSettings
from teamrt.errors import InputError
from teamrt.link.sockets import LOOPBACK

_KEY_BYTES = 32
_LONGEST_FILE = 1024


@frozen
class Access:
    interface: IPv4Interface
    #: Empty for none, which only loopback allows.
    key: bytes = field(repr=False)

    @property
    def host(self) -> str:
        return str(self.interface.ip)


def find_access(link: LinkSettings) -> Access:
    key = read_key(link.key_file) if link.key_file else b""
    interface = _interface(link.interface) if link.interface else IPv4Interface(f"{LOOPBACK}/8")
    if not key and not interface.is_loopback:
        raise InputError(
            f"link.interface: without a team key the link stays on loopback, not {link.interface}; "
            "run `teamrt init` once, and put that team.key beside every member's team.toml"
        )
    if link.mode == "multicast" and not link.interface:
        raise InputError("link.interface: multicast needs one; name it, or use unicast")
    return Access(interface, key)


def read_key(path: str) -> bytes:
    remedy = "copy the team's team.key there, or make one with `teamrt init`"
    try:
        with Path(path).open("rb") as file:
            key = bytes.fromhex(file.read(_LONGEST_FILE).decode("ascii"))
    except OSError as error:
        raise InputError(f"{path}: link.key_file: {error.strerror}; {remedy}") from None
    except ValueError:
        key = b""
    if len(key) != _KEY_BYTES:
        raise InputError(f"{path}: link.key_file: a key is 64 hexadecimal digits; {remedy}")
    return key


def _interface(wanted: str) -> IPv4Interface:
    import ifaddr

    known = [
        (adapter.nice_name, IPv4Interface(f"{ip.ip}/{ip.network_prefix}"))
        for adapter in ifaddr.get_adapters()
        for ip in adapter.ips
        if ip.is_IPv4
    ]
    for name, interface in known:
        if wanted in (name, str(interface.ip)):
            return interface
    choices = ", ".join(f"{name} ({interface.ip})" for name, interface in known) or "none"
    raise InputError(
        f"link.interface: {wanted!r} is no interface with an IPv4 address here; "
        f"connect it, or name one of these: {choices}"
    )
