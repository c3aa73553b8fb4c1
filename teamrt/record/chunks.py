"""Finds an MCAP file's chunks without its index, which a crash leaves unwritten."""

import struct
import zlib
from collections.abc import Iterator
from io import BytesIO
from typing import BinaryIO, NamedTuple

import zstandard
from attrs import Factory, define
from mcap.data_stream import ReadDataStream
from mcap.exceptions import McapError
from mcap.opcode import Opcode
from mcap.records import Channel, Chunk, Metadata
from mcap.stream_reader import get_chunk_data_stream

MAGIC = b"\x89MCAP0\r\n"

_RECORD = struct.Struct("<BQ")
_SPAN = struct.Struct("<QQQ")
_MESSAGE = struct.Struct("<HIQQ")
_LARGEST_CHUNK = 2**28
_UNREADABLE = (McapError, ValueError, struct.error, zlib.error, zstandard.ZstdError, RuntimeError)


class Entry(NamedTuple):
    topic: str
    #: Nanoseconds.
    stamp: int
    sequence: int
    data: bytes


@define
class ChunkIndex:
    """Where a chunk is, and what it holds."""

    offset: int
    length: int
    first: int
    last: int
    channels: set[int] = Factory(set)


class Chunks:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self.places: list[ChunkIndex] = []
        self.metadata: dict[str, dict[str, str]] = {}
        self.topics: dict[int, str] = {}
        #: Whether its writer got to close the file.
        self.finished = False
        #: The offsets of the chunks that turned out to be unreadable.
        self.damaged: set[int] = set()
        self._scan()
        for place in self.places:
            if not place.channels or not place.channels <= self.topics.keys():
                found = {entry.topic for entry in self.read(place)}
                place.channels = {number for number, name in self.topics.items() if name in found}

    def holding(self, topics: set[str]) -> list[ChunkIndex]:
        channels = {number for number, name in self.topics.items() if name in topics}
        return [place for place in self.places if place.channels & channels]

    def read(self, place: ChunkIndex) -> list[Entry]:
        """Nothing, if the chunk fails its checksum."""
        self._file.seek(place.offset)
        try:
            chunk = Chunk.read(ReadDataStream(BytesIO(self._file.read(place.length))))
            stream, length = get_chunk_data_stream(chunk, validate_crc=True)
            return list(self._entries(stream.read(length)))
        except (*_UNREADABLE, OverflowError, MemoryError):
            self.damaged.add(place.offset)
            return []

    def _entries(self, data: bytes) -> Iterator[Entry]:
        end = 0
        while end < len(data):
            opcode, length = _RECORD.unpack_from(data, end)
            start = end + _RECORD.size
            end = start + length
            if opcode == Opcode.MESSAGE:
                channel, sequence, stamp, _ = _MESSAGE.unpack_from(data, start)
                topic = self.topics.get(channel, "")
                yield Entry(topic, stamp, sequence, data[start + _MESSAGE.size : end])
            elif opcode == Opcode.CHANNEL:
                self._learn(data[start:end])

    def _learn(self, record: bytes) -> None:
        channel = Channel.read(ReadDataStream(BytesIO(record)))
        self.topics[channel.id] = channel.topic

    def _scan(self) -> None:
        file, offset = self._file, len(MAGIC)
        size = file.seek(0, 2)
        while offset + _RECORD.size <= size and not self.finished:
            file.seek(offset)
            opcode, length = _RECORD.unpack(file.read(_RECORD.size))
            start = offset + _RECORD.size
            offset = start + length
            try:
                if not opcode or offset > size or length > _LARGEST_CHUNK:
                    return  # cut short, or the zeros that a power cut leaves
                self._take(opcode, start, length)
            except (*_UNREADABLE, OverflowError):
                return

    def _take(self, opcode: int, start: int, length: int) -> None:
        if opcode == Opcode.CHUNK:
            first, last, unpacked = _SPAN.unpack(self._file.read(_SPAN.size))
            if unpacked <= _LARGEST_CHUNK:
                self.places.append(ChunkIndex(start, length, first, last))
        elif opcode == Opcode.MESSAGE_INDEX and self.places:
            self.places[-1].channels.add(int.from_bytes(self._file.read(2), "little"))
        elif opcode == Opcode.CHANNEL:
            self._learn(self._file.read(length))
        elif opcode == Opcode.METADATA:
            metadata = Metadata.read(ReadDataStream(BytesIO(self._file.read(length))))
            self.metadata[metadata.name] = metadata.metadata
        elif opcode == Opcode.DATA_END:
            self.finished = True
