"""The datagram of docs/vision-protocol.md, and its capture time on our clock."""

import json
from collections.abc import Mapping
from math import inf

import msgpack

from drivers.sender_clock import SenderClock
from teamrt.geometry import Pose, Vec
from teamrt.world.percepts import BallSighting, VisionFrame

VERSION = 1
KEYS = ("version", "captured", "sent", "pose", "compass", "balls", "obstacles", "line_points")

_FARTHEST = 100.0  # m; more is a mistake of units
_LARGEST_HEADING = 6000.0  # sixteen turns in degrees
_MOST_BALLS, _MOST_OBSTACLES, _MOST_LINE_POINTS = 16, 64, 1000


class VisionError(ValueError):
    """Says what is wrong with a datagram."""


def parse(datagram: bytes) -> Mapping[object, object]:
    try:
        is_json = datagram.lstrip().startswith(b"{")
        message = json.loads(datagram) if is_json else msgpack.unpackb(datagram)
    except (ValueError, RecursionError, msgpack.UnpackException):
        message = None
    if not isinstance(message, dict):
        raise VisionError("it is neither one JSON object nor one msgpack map")
    if message.get("version", VERSION) != VERSION:
        raise VisionError(f"its version is not {VERSION}")
    return message


class VisionDecoder:
    """Makes frames of one sender's messages."""

    def __init__(self, oldest: float) -> None:
        self._oldest = oldest
        self._clock = SenderClock()
        self._captured = self._returned = -inf

    def decode(self, now: float, message: Mapping[object, object]) -> VisionFrame | None:
        """None for a frame that is no newer than the last, or was held up for too long."""
        captured, sent = (_number(message.get(key), key, 1e19) for key in ("captured", "sent"))
        if not -0.001 <= sent - captured <= self._oldest:
            raise VisionError(
                f"sent - captured is not between 0 and {self._oldest:g}; "
                "give both in seconds, on one clock"
            )
        pose, compass = message.get("pose"), message.get("compass")
        seen = (
            None if pose is None else _pose(pose),
            tuple(_ball(each) for each in _list(message, "balls")[:_MOST_BALLS]),
            _points(message, "obstacles", _MOST_OBSTACLES),
            _points(message, "line_points", _MOST_LINE_POINTS),
            None if compass is None else _number(compass, "compass", _LARGEST_HEADING),
        )
        if self._clock.was_reset(sent):
            self._captured = -inf
        if captured <= self._captured:
            return None
        self._captured = captured
        ours = min(now, captured + self._clock.offset(now, sent))
        if now - ours > self._oldest:
            return None
        self._returned = max(ours, self._returned)
        return VisionFrame(self._returned, *seen, in_venue=True)


def _number(value: object, key: str, limit: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise VisionError(f"{key} needs a number")
    if not -limit <= value <= limit:
        raise VisionError(f"{key} is out of range; the units are metres, radians and seconds")
    return float(value)


def _numbers(value: object, key: str, shape: str, least: int, most: int) -> list[float]:
    if not (isinstance(value, list) and least <= len(value) <= most):
        raise VisionError(f"{key} must be {shape}")
    return [_number(each, key, _FARTHEST) for each in value]


def _list(message: Mapping[object, object], key: str) -> list[object]:
    value = message.get(key)
    if value is not None and not isinstance(value, list):
        raise VisionError(f"{key} must be a list")
    return value or []


def _pose(value: object) -> Pose:
    """The heading stays as it was sent: only `[drivers.conventions]` knows its unit."""
    if not (isinstance(value, list) and len(value) == 3):
        raise VisionError("pose must be [x, y, heading]")
    x, y = (_number(each, "pose", _FARTHEST) for each in value[:2])
    return Pose(x, y, _number(value[2], "pose", _LARGEST_HEADING))


def _ball(value: object) -> BallSighting:
    x, y, *more = _numbers(value, "balls", "a list of [x, y, height, confidence]", 2, 4)
    height, confidence = more + [0.0, 1.0][len(more) :]
    if not 0 <= confidence <= 1:
        raise VisionError("a ball's confidence must be from 0 to 1")
    return BallSighting(Vec(x, y), max(height, 0.0), confidence)


def _points(message: Mapping[object, object], key: str, most: int) -> tuple[Vec, ...]:
    points = _list(message, key)[:most]
    return tuple(Vec(*_numbers(each, key, "a list of [x, y]", 2, 2)) for each in points)
