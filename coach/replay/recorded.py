"""One of our recordings, as the page sees it."""

from functools import lru_cache
from typing import Any

from attrs import evolve
from mcap.writer import Writer

from coach.dashboard.moment import Moment
from coach.replay.source import Source
from teamrt.agent.cycle import CycleInput
from teamrt.link.messages import COACH, CoachOrders, Heard, RobotReport
from teamrt.record.chunks import Entry
from teamrt.record.entries import METADATA, TRUTH, CoachInput, Member, Outcome
from teamrt.record.reader import Recording
from teamrt.record.truth import Truth
from teamrt.record.writer import register_channels

_SAME_MOMENT = 1e-6


class RecordedSource(Source):
    """A member that is in the file is shown by its own outputs, any other as it was heard."""

    def __init__(self, recording: Recording) -> None:
        self._recording, self.first_stamp = recording, recording.first_stamp
        self._ours = [member for member in recording.run.members if member.side == "us"]
        super().__init__(
            recording.path.name, recording.run.settings, recording.duration, recording.events
        )
        self._by_output = {member.outputs: member for member in self._ours}
        self._by_input = {member.inputs: member for member in self._ours}
        robots = tuple(member.number for member in self._ours if not member.is_coach)
        self._line_up = robots if recording.run.simulated else None
        self._heard_in = lru_cache(256)(self._decode_heard)

    def moment(self, time: float) -> Moment:
        oldest = time - self.settings.agent.mate_timeout
        entries = self._recording.between(oldest, time + _SAME_MOMENT)
        newest = {entry.topic: entry for entry in entries}
        said: dict[int, Heard] = {}
        if not self._recording.run.simulated:
            for entry in filter(lambda each: each.topic in self._by_input, entries):
                said.update((_sender(heard), heard) for heard in self._heard_in(entry))
        for topic, member in self._by_output.items():
            if topic in newest:
                said[member.number] = self._own(member, newest[topic])
        orders = said.pop(COACH).message if COACH in said else None
        return Moment(
            time,
            orders if isinstance(orders, CoachOrders) else CoachOrders(),
            tuple(heard for _, heard in sorted(said.items())),
            self._recording.decoded(newest[TRUTH], Truth) if TRUTH in newest else None,
            self._latest_calls(time),
            self._yellow_cards(time),
            self._line_up,
        )

    def step(self, time: float, forward: bool) -> float:
        recording, reach = self._recording, 0.1
        while True:
            near, far = (_SAME_MOMENT, reach) if forward else (-reach, -_SAME_MOMENT)
            entries = recording.between(time + near, time + far)
            times = [recording.time_of(each) for each in entries if self._is_step(each)]
            if times:
                return times[0 if forward else -1]
            if reach > self.duration:
                return time
            reach *= 2

    def about(self) -> dict[str, Any]:
        recording, run = self._recording, self._recording.run
        warnings = [event.text for event in self.events if event.text.startswith("The recording")]
        if not recording.finished:
            warnings.append("It was cut short, or is still being written")
        if recording.damaged:
            warnings.append(f"At least {recording.damaged} of its chunks are damaged, and left out")
        return {
            "kind": "recording",
            "format": recording.format,
            "version": run.version,
            "started": run.started or None,
            "part": run.part,
            "members": [member.name for member in run.members],
            "warnings": warnings,
        }

    def copy_to(self, mcap: Writer) -> None:
        """Every entry as it is, but under today's schemas; the copy is a recording too."""
        recording = self._recording
        about = {"format": str(recording.format), "version": recording.run.version}
        mcap.add_metadata(METADATA, about)
        channels = register_channels(mcap, recording.run.topics())
        for topic, stamp, sequence, data in recording.entries(channels):
            mcap.add_message(channels[topic], stamp, data, stamp, sequence)

    def _is_step(self, entry: Entry) -> bool:
        return entry.topic == TRUTH or (
            entry.topic in self._by_output and not self._recording.run.simulated
        )

    def _own(self, member: Member, entry: Entry) -> Heard:
        time = self._recording.time_of(entry)
        if member.is_coach:
            return Heard(self._recording.decoded(entry, CoachOrders), time)
        outcome = self._recording.decoded(entry, Outcome)
        return Heard(evolve(outcome.report, detail=outcome.why, path=outcome.path), time)

    def _decode_heard(self, entry: Entry) -> list[Heard]:
        cls = CoachInput if self._by_input[entry.topic].is_coach else CycleInput
        given: Any = self._recording.decoded(entry, cls)
        shift = self._recording.time_of(entry) - given.now
        return [evolve(each, time=each.time + shift) for each in given.heard]


def _sender(heard: Heard) -> int:
    return heard.message.robot if isinstance(heard.message, RobotReport) else COACH
