"""The team link's datagram: a fixed header, a msgpack body and a tag. See docs/protocol.md."""

import hmac
import struct
from enum import StrEnum
from hashlib import sha256
from typing import NamedTuple

from attrs import frozen

from teamrt.link.codec import Codec, WireError
from teamrt.link.messages import COACH, Message, RobotReport

VERSION = 1
"""Changes only when older readers would misread a frame; appending a field does not."""

MAX_DATAGRAM = 1200
"""Bytes. Fits one packet on any network, tunnels included."""

PACKET_HEADERS = 42
"""Bytes that Ethernet, IPv4 and UDP add to a datagram."""

SERIAL_BYTES = 6

_MAGIC = b"RT"
_HEADER = struct.Struct("!2sB4sB6sB")
_ECHO_BYTES = 1 + SERIAL_BYTES
_TAG_BYTES = 16


class Drop(StrEnum):
    """Why a frame was dropped."""

    OVERSIZED = "oversized"
    MALFORMED = "malformed"
    FOREIGN = "foreign"
    WRONG_VERSION = "wrong version"
    WRONG_KEY = "wrong key"
    REORDERED = "reordered"
    UNPROVEN = "unproven"
    NUMBER_TAKEN = "number taken"
    NOT_SENT = "not sent"


class FrameError(WireError):
    """A datagram that we drop. `member` is who it claims to be from, if that is worth telling."""

    def __init__(self, reason: Drop, detail: str = "", member: int | None = None) -> None:
        super().__init__(detail or reason.value)
        self.reason, self.member = reason, member


@frozen
class Body:
    #: Seconds from the start of the sender's round to the sending.
    offset: float = 0.0
    #: Bytes that the sender sent in its last round, with all copies and packet headers.
    spent: int = 0
    #: Two bytes for each table of settings that the team must agree on; empty if unknown.
    fingerprint: bytes = b""
    #: Seconds from the moment that the message describes to the sending.
    age: float = 0.0
    #: Nil while the sender has nothing to say.
    message: Message | None = None


class Frame(NamedTuple):
    sender: int
    #: One more than in the sender's frame before; its first is random.
    serial: int
    #: Members' numbers, each with the newest serial that the sender heard from it.
    echoes: tuple[tuple[int, int], ...]
    #: A packed Body.
    body: bytes


_BODY = Codec(Body, compact=True)
pack_body = _BODY.pack


def unpack_body(frame: Frame) -> Body:
    try:
        body = _BODY.unpack(frame.body)
    except WireError as error:
        raise FrameError(
            Drop.MALFORMED, f"sends unreadable frames ({error})", frame.sender
        ) from None
    message = body.message
    if message is None:
        honest = True
    elif isinstance(message, RobotReport):
        honest = message.robot == frame.sender != COACH
    else:
        honest = frame.sender == COACH
    if not honest:
        raise FrameError(Drop.MALFORMED, "sends another member's messages", frame.sender)
    if body.age < 0.0 or body.offset < 0.0 or body.spent < 0:
        raise FrameError(Drop.MALFORMED, "sends negative times or sizes", frame.sender)
    return body


def team_id(name: str) -> bytes:
    return sha256(name.encode()).digest()[:4]


def overhead(echoes: int) -> int:
    """The bytes of a datagram that are not its body."""
    return _HEADER.size + echoes * _ECHO_BYTES + _TAG_BYTES


class Seal:
    """Turns one team's frames into datagrams and back. A team without a key uses the empty one."""

    def __init__(self, team: str, key: bytes) -> None:
        self._team, self._key = team_id(team), key

    def close(self, frame: Frame) -> bytes:
        serial = frame.serial.to_bytes(SERIAL_BYTES)
        header = _HEADER.pack(_MAGIC, VERSION, self._team, frame.sender, serial, len(frame.echoes))
        echoes = (bytes([member]) + heard.to_bytes(SERIAL_BYTES) for member, heard in frame.echoes)
        signed = b"".join((header, *echoes, frame.body))
        return signed + self._tag(signed)

    def open(self, datagram: bytes) -> Frame:
        """Raises FrameError, and nothing else, for whatever our team did not send."""
        if len(datagram) > MAX_DATAGRAM:
            raise FrameError(Drop.OVERSIZED)
        if len(datagram) < overhead(0) or not datagram.startswith(_MAGIC):
            raise FrameError(Drop.MALFORMED)
        _, version, team, sender, serial, count = _HEADER.unpack_from(datagram)
        signed, tag = datagram[:-_TAG_BYTES], datagram[-_TAG_BYTES:]
        authentic = hmac.compare_digest(tag, self._tag(signed))
        if team != self._team:
            named = sender if authentic else None
            raise FrameError(Drop.FOREIGN, "has our key but another team.name", named)
        if version != VERSION:
            detail = f"speaks version {version} of the link, and we speak {VERSION}"
            raise FrameError(Drop.WRONG_VERSION, detail, sender)
        if not authentic:
            detail = "has another key or none; copy one team.key to every member"
            raise FrameError(Drop.WRONG_KEY, detail, sender)
        end = _HEADER.size + count * _ECHO_BYTES
        if end > len(signed):
            raise FrameError(Drop.MALFORMED)
        echoes = tuple(
            (signed[at], int.from_bytes(signed[at + 1 : at + _ECHO_BYTES]))
            for at in range(_HEADER.size, end, _ECHO_BYTES)
        )
        return Frame(sender, int.from_bytes(serial), echoes, signed[end:])

    def _tag(self, signed: bytes) -> bytes:
        return hmac.digest(self._key, signed, "sha256")[:_TAG_BYTES]
