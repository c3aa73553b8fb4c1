"""Finds an MCAP file's chunks without its index, which a crash leaves unwritten."""

import struct
import zlib
from collections.abc import Iterator
from io import BytesIO
from typing import BinaryIO, NamedTuple

import lz4.frame
import zstandard
from attrs import Factory, define
from mcap.data_stream import ReadDataStream
from mcap.exceptions import McapError
from mcap.opcode import Opcode
from mcap.records import Channel, Chunk, Metadata

from teamrt.limits import (
    CHUNK_RECORDS,
    RECORDING,
    RECORDING_CHUNK,
    RECORDING_PACKING,
    check_packing,
    check_size,
)

MAGIC = b"\x89MCAP0\r\n"

_RECORD = struct.Struct("<BQ")
_SPAN = struct.Struct("<QQQ")
_MESSAGE = struct.Struct("<HIQQ")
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


def _unpacked(chunk: Chunk) -> bytes:
    """No more than the chunk declares; mcap's own code would believe the packed data instead."""
    size, data = min(chunk.uncompressed_size, RECORDING_CHUNK), chunk.data
    if chunk.compression == "zstd":
        data = zstandard.ZstdDecompressor().stream_reader(data, read_across_frames=True).read(size)
    elif chunk.compression == "lz4":  # as other MCAP tools may write it again
        data = lz4.frame.LZ4FrameDecompressor().decompress(data, size)
    if len(data) != size or chunk.uncompressed_crc not in (0, zlib.crc32(data)):
        raise ValueError("damaged")
    return data


class Chunks:
    def __init__(self, file: BinaryIO, where: object) -> None:
        self._file, self._unpacked = file, 0
        size = file.seek(0, 2)
        check_size(size, RECORDING, where)
        self.places: list[ChunkIndex] = []
        self.metadata: dict[str, dict[str, str]] = {}
        self.topics: dict[int, str] = {}
        #: Whether its writer got to close the file.
        self.finished = False
        #: The offsets of the chunks that turned out to be unreadable.
        self.damaged: set[int] = set()
        self._scan()
        check_packing(self._unpacked, size, RECORDING_PACKING, where)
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
            return list(self._entries(_unpacked(chunk)))
        except (*_UNREADABLE, OverflowError, MemoryError):
            self.damaged.add(place.offset)
            return []

    def _entries(self, data: bytes) -> Iterator[Entry]:
        end = records = 0
        while end < len(data):
            if (records := records + 1) > CHUNK_RECORDS:
                raise ValueError("too many records")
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
                if not opcode or offset > size or length > RECORDING_CHUNK:
                    return  # cut short, or the zeros that a power cut leaves
                self._take(opcode, start, length)
            except (*_UNREADABLE, OverflowError, MemoryError):
                return

    def _take(self, opcode: int, start: int, length: int) -> None:
        if opcode == Opcode.CHUNK:
            first, last, unpacked = _SPAN.unpack(self._file.read(_SPAN.size))
            if unpacked <= RECORDING_CHUNK:
                self.places.append(ChunkIndex(start, length, first, last))
                self._unpacked += unpacked
            else:
                self.damaged.add(start)
        elif opcode == Opcode.MESSAGE_INDEX and self.places:
            self.places[-1].channels.add(int.from_bytes(self._file.read(2), "little"))
        elif opcode == Opcode.CHANNEL:
            self._learn(self._file.read(length))
        elif opcode == Opcode.METADATA:
            metadata = Metadata.read(ReadDataStream(BytesIO(self._file.read(length))))
            self.metadata[metadata.name] = metadata.metadata
        elif opcode == Opcode.DATA_END:
            self.finished = True
