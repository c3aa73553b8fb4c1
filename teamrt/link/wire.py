"""The team link's datagram: a version byte, then one msgpack `Frame`."""

from attrs import frozen

from teamrt.link.codec import Codec, WireError
from teamrt.link.messages import COACH, Message, RobotReport

VERSION = 1
"""Changes only when older readers would misread a frame; appending a field does not."""

MAX_DATAGRAM = 1200
"""Bytes. Fits one packet on any network, tunnels included."""


@frozen
class Frame:
    team: str
    #: Seconds from the moment that the message describes to its sending.
    age: float
    message: Message

    @property
    def sender(self) -> int:
        return self.message.robot if isinstance(self.message, RobotReport) else COACH


_CODEC = Codec(Frame, compact=True)


def encode_frame(frame: Frame) -> bytes:
    datagram = bytes([VERSION]) + _CODEC.pack(frame)
    _check_size(datagram)
    return datagram


def decode_frame(datagram: bytes) -> Frame:
    """Raises WireError, and nothing else, for whatever is not a sound frame."""
    _check_size(datagram)
    if datagram[0] != VERSION:
        raise WireError(f"version {datagram[0]}, where this member speaks {VERSION}")
    frame = _CODEC.unpack(datagram[1:])
    if frame.age < 0.0:
        raise WireError("a message from the future")
    if isinstance(frame.message, RobotReport) and frame.sender <= COACH:
        raise WireError(f"a report from robot {frame.sender}")
    return frame


def _check_size(datagram: bytes) -> None:
    if not 0 < len(datagram) <= MAX_DATAGRAM:
        raise WireError(f"{len(datagram)} bytes, where a frame has 1 to {MAX_DATAGRAM}")
