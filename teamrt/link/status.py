"""How the link fares, as one member sees it."""

from collections.abc import Mapping

from attrs import Factory, frozen

__all__ = ["LinkStatus", "MemberStatus"]


@frozen
class MemberStatus:
    """One member that has been heard; the coach is member 0."""

    member: int
    #: The share of its recent frames that never arrived, 0 to 1.
    loss: float
    #: Seconds since its newest frame arrived.
    age: float
    #: Where in the round its slot starts, 0 to 1; None once it has fallen silent.
    slot: float | None
    #: Where in the round its newest frame arrived, 0 to 1.
    phase: float
    #: The address that it sends from, as HOST:PORT.
    address: str = ""


@frozen
class LinkStatus:
    #: Whose view this is.
    member: int = 0
    #: The others, by number.
    members: tuple[MemberStatus, ...] = ()
    #: Where in the round our own slot starts, 0 to 1.
    slot: float = 0.0
    #: The length of the last round in seconds; delay stretches it.
    round: float = 0.0
    #: What the whole team sends, with packet headers and every unicast copy.
    bytes_per_second: float = 0.0
    #: How many frames were dropped since the start, by reason.
    dropped: Mapping[str, int] = Factory(dict)
    #: What is wrong now, in plain words.
    problems: tuple[str, ...] = ()
