"""Settings of the team link."""

from collections.abc import Iterator
from ipaddress import IPv4Address
from typing import Literal

from attrs import frozen

from teamrt.config.tunable import tunable


@frozen
class LinkSettings:
    """How the robots and the coach reach each other."""

    interface: str = tunable(
        "", "", "name or IPv4 address of the team's network interface; empty for loopback"
    )
    mode: Literal["unicast", "multicast"] = tunable(
        "unicast", "", "a copy of each frame to every member, or one to the group"
    )
    group: str = tunable("", "", "the team's multicast address, for that mode")
    peers: tuple[str, ...] = tunable(
        (), "", 'fixed addresses for unicast, such as "coach=10.0.0.9" and "3=10.0.0.3"'
    )
    discovery: bool = tunable(True, "", "whether unicast also finds members by zeroconf")
    key_file: str = tunable(
        "", "", "the team key, relative to this file; empty for team.key if that exists"
    )
    base_port: int = tunable(
        28200, "", "UDP port of the coach; robot N listens N above it", minimum=1024, maximum=65436
    )
    round: float = tunable(
        0.05, "s", "in which every member sends one frame", minimum=0.01, maximum=0.2
    )
    transit: float = tunable(
        0.001, "s", "that a frame takes on a quiet network", minimum=0, maximum=0.01
    )
    silence: float = tunable(
        0.35, "s", "of hearing nobody before a robot stops; 4 rounds at least", above=0, maximum=10
    )
    budget: float = tunable(
        2.2e6, "bit/s", "that the whole team may send, except on loopback", minimum=1e5
    )

    def fixed_hosts(self) -> dict[int, str]:
        """`peers` by member number; the coach is 0."""
        return dict(filter(None, map(_peer, self.peers)))

    def contradictions(self, robots: tuple[int, ...]) -> Iterator[str]:
        group = _address(self.group)
        if (self.group or self.mode == "multicast") and not (group and group.is_multicast):
            yield (
                f"link.group: {self.group!r} is no multicast address; "
                "write the one assigned to your team, from 224.0.1.0 to 239.255.255.255"
            )
        seen = set()
        for text in self.peers:
            peer = _peer(text)
            if peer is None:
                yield f'link.peers: cannot read {text!r}; write "coach=10.0.0.9" or "3=10.0.0.3"'
            elif peer[0] not in (0, *robots):
                yield f"link.peers: robot {peer[0]} is not in the team; add it to team.robots"
            elif peer[0] in seen:
                yield f"link.peers: {text!r} is that member's second address; keep one"
            else:
                seen.add(peer[0])


def _address(text: str) -> IPv4Address | None:
    try:
        return IPv4Address(text)
    except ValueError:
        return None


def _peer(text: str) -> tuple[int, str] | None:
    who, _, host = (part.strip() for part in text.partition("="))
    number, address = "0" if who == "coach" else who, _address(host)
    if not number.isdecimal() or address is None or address.is_multicast or address.is_unspecified:
        return None
    return int(number), host
