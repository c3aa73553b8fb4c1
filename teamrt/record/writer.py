"""Writes one MCAP file. It blocks, so a live member reaches it through `Recorder`."""

import os
from collections import Counter
from collections.abc import Iterable
from importlib.metadata import version
from typing import BinaryIO

from attrs import evolve
from mcap.writer import Writer

from teamrt.agent.cycle import CycleInput, CycleOutput
from teamrt.game.commands import Call
from teamrt.link.messages import CoachOrders, RobotReport
from teamrt.record.codec import encode
from teamrt.record.entries import (
    EVENTS,
    FORMAT,
    METADATA,
    RUN,
    TRUTH,
    CoachInput,
    Event,
    Member,
    Outcome,
    Run,
)
from teamrt.record.events import EventFinder, call_event
from teamrt.record.schemas import json_schema
from teamrt.record.truth import Truth

FLUSH_PERIOD = 0.5

_ONLY_WHEN_FLUSHED = 2**40


def register_channels(
    mcap: Writer, topics: Iterable[tuple[str, type]], package: str = "teamrt"
) -> dict[str, int]:
    """Each topic's channel. Its schema is named after the package and its class."""
    schemas: dict[type, int] = {}
    channels = {}
    for topic, cls in topics:
        if cls not in schemas:
            name, schema = f"{package}.{cls.__name__}", encode(json_schema(cls))
            schemas[cls] = mcap.register_schema(name, "jsonschema", schema)
        channels[topic] = mcap.register_channel(topic, "json", schemas[cls])
    return channels


class RecordingWriter:
    """Each flush writes a chunk of entries, and a small one of events that is quick to find.

    `sequence` counts a member's entries from 0, lost ones included, so that a reader sees gaps.
    """

    def __init__(self, file: BinaryIO, run: Run) -> None:
        self._file = file
        self._run = run = evolve(run, version=version("teamrt"))
        self._mcap = Writer(file, chunk_size=_ONLY_WHEN_FLUSHED)
        self._finder = EventFinder()
        self._events: list[Event] = []
        self._counts: Counter[str] = Counter()
        ours = [member for member in run.members if member.side == "us"]
        self._has_coach = any(member.is_coach for member in ours)
        self._has_robots = not all(member.is_coach for member in ours)
        self._mcap.start(library=f"teamrt {run.version}")
        self._mcap.add_metadata(METADATA, {"format": str(FORMAT), "version": run.version})
        self._channels = register_channels(self._mcap, run.topics())
        self._begun = False

    @property
    def size(self) -> int:
        return self._file.tell()

    def cycle(self, member: Member, sequence: int, given: CycleInput, output: CycleOutput) -> None:
        outcome = Outcome.of(output)
        self._add_pair(member, sequence, given.now, given, outcome)
        if member.side == "us":
            self._events += self._finder.in_outcome(given.now, outcome)
            if not self._has_coach:
                self._events += self._finder.in_orders(given.now, output.world.orders)

    def orders(self, member: Member, sequence: int, given: CoachInput, orders: CoachOrders) -> None:
        self._add_pair(member, sequence, given.now, given, orders)
        if member.side != "us":
            return
        for action in given.actions:
            calls = (each for each in action.arguments.values() if isinstance(each, Call))
            self._events += (call_event(given.now, call) for call in calls)
        self._events += self._finder.in_orders(given.now, orders)
        for heard in () if self._has_robots else given.heard:
            if isinstance(heard.message, RobotReport):
                self._events += self._finder.in_report(given.now, heard.message)

    def truth(self, truth: Truth) -> None:
        self._add(TRUTH, truth.time, encode(truth))

    def note(self, event: Event) -> None:
        self._events.append(event)

    def flush(self) -> None:
        """From here on, the end of this process loses nothing written so far."""
        self._mcap.flush()  # type: ignore[no-untyped-call]
        events, self._events = self._events, []
        for event in events:
            self._add(EVENTS, event.time, encode(event))
        self._mcap.flush()  # type: ignore[no-untyped-call]

    def sync(self) -> None:
        """Nor does a power cut."""
        self.flush()
        os.fsync(self._file.fileno())

    def finish(self) -> None:
        """Adds MCAP's index. The file stays open."""
        self._begin(self._run.origin)
        self.flush()
        self._mcap.finish()  # type: ignore[no-untyped-call]
        self._file.flush()

    def _begin(self, time: float) -> None:
        """The run bears the time of the first entry, so that a later part starts where it does."""
        if not self._begun:
            self._begun = True
            self._add(RUN, time, encode(self._run))
            self._mcap.flush()  # type: ignore[no-untyped-call]

    def _add_pair(
        self, member: Member, sequence: int, time: float, given: object, result: object
    ) -> None:
        inputs, outputs = encode(given), encode(result)  # both or neither
        self._add(member.inputs, time, inputs, sequence)
        self._add(member.outputs, time, outputs, sequence)

    def _add(self, topic: str, time: float, data: bytes, sequence: int | None = None) -> None:
        self._begin(time)
        if sequence is None:
            sequence = self._counts[topic]
            self._counts[topic] += 1
        stamp = self._run.stamp(time)
        self._mcap.add_message(self._channels[topic], stamp, data, stamp, sequence)
