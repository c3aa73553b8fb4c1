"""Reads a recording, a few chunks at a time."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property, lru_cache
from itertools import accumulate
from pathlib import Path
from typing import BinaryIO, TypeVar

from attrs import evolve

from teamrt.agent.cycle import CycleInput
from teamrt.errors import InputError
from teamrt.limits import RECORDED_ENTRY, check_size
from teamrt.record.chunks import MAGIC, Chunks, Entry
from teamrt.record.codec import decode
from teamrt.record.entries import EVENTS, FORMAT, METADATA, RUN, Event, Member, Outcome, Run

__all__ = ["Recording", "open_recording"]

T = TypeVar("T")

_CHUNKS_KEPT = 8


@contextmanager
def open_recording(path: Path | str) -> Iterator["Recording"]:
    with open_input(Path(path)) as file:
        yield Recording(Path(path), file)


def open_input(path: Path) -> BinaryIO:
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: is not a file; name one recording, such as {path}/NAME.mcap")
    try:
        return path.open("rb")
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; name a recording that can be read") from None


class Recording:
    """One file. Its times are seconds since its first entry."""

    def __init__(self, path: Path, file: BinaryIO) -> None:
        self.path = path
        if file.read(len(MAGIC)) != MAGIC:
            raise InputError(f"{path}: is no MCAP file; name one that teamrt has recorded")
        self._chunks = Chunks(file, path)
        self._read = lru_cache(_CHUNKS_KEPT)(lambda i: self._chunks.read(self._chunks.places[i]))
        self.format = self._checked_format()
        first = next(self.entries([RUN]), None)
        if first is None:
            raise InputError(f"{path}: ends before its first entry; choose another recording")
        self.run = self.decoded(first, Run)
        #: In MCAP's nanoseconds.
        self.first_stamp = first.stamp
        places = self._chunks.places
        while not self._chunks.read(places[-1]):  # half written, and its times with it
            places.pop()
        # Chunks overlap in time, but these two rise, so that a jump need not look at all of them.
        self._latest_so_far = list(accumulate((place.last for place in places), max))
        self._earliest_to_come = list(accumulate((p.first for p in reversed(places)), min))[::-1]
        self.duration = self._seconds(self._latest_so_far[-1])

    @property
    def finished(self) -> bool:
        """False if it was cut short, or is still being written."""
        return self._chunks.finished

    @property
    def damaged(self) -> int:
        """How many of the chunks read so far failed their checksum."""
        return len(self._chunks.damaged)

    @cached_property
    def events(self) -> list[Event]:
        entries = self.entries([EVENTS])
        events = (evolve(self.decoded(each, Event), time=self.time_of(each)) for each in entries)
        return sorted(events, key=lambda event: event.time)

    def entries(self, topics: Iterable[str]) -> Iterator[Entry]:
        """All on these topics, as they were written."""
        wanted = set(topics)
        for place in self._chunks.holding(wanted):
            yield from (entry for entry in self._chunks.read(place) if entry.topic in wanted)

    def between(self, start: float, end: float) -> list[Entry]:
        """On every topic, both ends included, in order of time."""
        first, last = self.first_stamp + round(start * 1e9), self.first_stamp + round(end * 1e9)
        near = bisect_left(self._latest_so_far, first), bisect_right(self._earliest_to_come, last)
        places = self._chunks.places
        found = [
            entry
            for index in range(*near)
            if places[index].first <= last and places[index].last >= first
            for entry in self._read(index)
            if first <= entry.stamp <= last
        ]
        return sorted(found, key=lambda entry: entry.stamp)

    def cycles(self, robot: Member) -> Iterator[tuple[CycleInput, Outcome]]:
        for _, given, result in self.pairs([robot]):
            yield self.decoded(given, CycleInput), self.decoded(result, Outcome)

    def pairs(self, members: Iterable[Member]) -> Iterator[tuple[Member, Entry, Entry]]:
        """Each input with its output."""
        by_topic = {topic: each for each in members for topic in (each.inputs, each.outputs)}
        waiting: dict[str, Entry] = {}
        for entry in self.entries(by_topic):
            member = by_topic[entry.topic]
            waiting[entry.topic] = entry
            given, result = waiting.get(member.inputs), waiting.get(member.outputs)
            if given and result and given.sequence == result.sequence:
                yield member, given, result

    def time_of(self, entry: Entry) -> float:
        return self._seconds(entry.stamp)

    def decoded(self, entry: Entry, cls: type[T]) -> T:
        check_size(len(entry.data), RECORDED_ENTRY, f"{self.path}: an entry of {entry.topic}")
        try:
            return decode(entry.data, cls)
        except ValueError as error:
            raise InputError(
                f"{self.path}: {entry.topic}: entry {entry.sequence} cannot be read ({error}); "
                "use the teamrt that recorded it"
            ) from None

    def _seconds(self, stamp: int) -> float:
        return max(0, stamp - self.first_stamp) / 1e9

    def _checked_format(self) -> int:
        written = self._chunks.metadata.get(METADATA, {}).get("format", "")
        if not written.isdecimal() or len(written) > 9:
            raise InputError(f"{self.path}: holds no teamrt recording; name one that teamrt wrote")
        if int(written) > FORMAT:
            raise InputError(
                f"{self.path}: format: {written} is newer than this teamrt reads; upgrade it"
            )
        return int(written)
