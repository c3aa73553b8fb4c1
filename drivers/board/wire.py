"""The bytes of docs/serial-protocol.md: SLIP frames, each with a CRC-32."""

from math import isfinite
from struct import Struct, pack, unpack_from
from zlib import crc32

from attrs import frozen

_END, _ESCAPE, _ESCAPED_END, _ESCAPED_ESCAPE = b"\xc0", b"\xdb", b"\xdb\xdc", b"\xdb\xdd"
_LONGEST = 256
_COMMAND, _STATUS = 1, 2
_COMMAND_HEAD = Struct("<BHBBHB")
_STATUS_HEAD = Struct("<BHBBHHB")


@frozen
class BoardCommand:
    sequence: int
    speeds: tuple[float, ...]
    grip: bool = False
    kick_number: int = 0
    kick_speed: float = 0.0
    lob: bool = False


@frozen
class Status:
    #: The sequence number of the newest command that the board has received.
    echo: int
    speeds: tuple[float, ...]
    has_ball: bool | None
    kicker_ready: bool
    kicker_failed: bool
    drive_fault: int
    watchdog: float
    volts: float


def encode_command(command: BoardCommand) -> bytes:
    count = len(command.speeds)
    body = _COMMAND_HEAD.pack(
        _COMMAND,
        command.sequence,
        command.grip | command.lob << 1,
        command.kick_number,
        round(command.kick_speed * 1000),
        count,
    ) + pack(f"<{count}f", *command.speeds)
    checked = body + pack("<I", crc32(body))
    return _END + checked.replace(_ESCAPE, _ESCAPED_ESCAPE).replace(_END, _ESCAPED_END) + _END


class StatusReader:
    """Finds the sound frames in a stream that may start anywhere and hold anything."""

    def __init__(self) -> None:
        self._rest = b""

    def feed(self, data: bytes) -> list[Status]:
        *frames, rest = (self._rest + data).split(_END)
        self._rest = rest[-_LONGEST:]
        return [status for frame in frames if (status := _decode(frame))]


def _decode(frame: bytes) -> Status | None:
    checked = frame.replace(_ESCAPED_END, _END).replace(_ESCAPED_ESCAPE, _ESCAPE)
    body = checked[:-4]
    if len(body) < _STATUS_HEAD.size or checked[-4:] != pack("<I", crc32(body)):
        return None
    kind, echo, flags, fault, watchdog, millivolts, count = _STATUS_HEAD.unpack_from(body)
    if kind != _STATUS or len(body) < _STATUS_HEAD.size + 4 * count:
        return None
    speeds = unpack_from(f"<{count}f", body, _STATUS_HEAD.size)
    if not isfinite(sum(speeds)):
        return None
    has_ball = bool(flags & 2) if flags & 1 else None
    ready, failed = bool(flags & 4), bool(flags & 8)
    return Status(echo, speeds, has_ball, ready, failed, fault, watchdog / 1000, millivolts / 1000)
