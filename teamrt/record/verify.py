"""Feeds a recording's inputs to today's code, and compares the decisions."""

from collections.abc import Callable, Iterator
from typing import Any

import orjson
from attrs import Factory, define, frozen

from teamrt.agent.cycle import CycleInput
from teamrt.errors import InputError
from teamrt.record.codec import encode
from teamrt.record.entries import CoachInput, Member, Outcome
from teamrt.record.folder import part_path
from teamrt.record.reader import Recording, open_recording

__all__ = ["Verification", "verify"]

#: Turns a robot's CycleInput into an Outcome, or the coach's CoachInput into its orders.
Core = Callable[[Any], object]

#: The rest of an outcome explains it, and may change without the robot doing anything else.
_DECISION = ("role", "skill", "intent", "setpoint")


@frozen
class Difference:
    file: str
    member: str
    time: float
    cycle: int
    field: str
    recorded: Any
    now: Any


@define
class Coverage:
    """How much of one member's entries could be run again."""

    checked: int = 0
    unchecked: int = 0
    #: Why the unchecked ones could not.
    reason: str | None = None


@define
class Verification:
    members: dict[str, Coverage]
    files: list[str] = Factory(list)
    difference: Difference | None = None

    @property
    def checked(self) -> int:
        return sum(each.checked for each in self.members.values())

    @property
    def complete(self) -> bool:
        return not any(each.unchecked for each in self.members.values())


def verify(
    recording: Recording, make_core: Callable[[Member], Core], tolerance: float = 0.0
) -> Verification:
    """Stops at the first difference.

    A core's state comes from every input since its start. So the earlier parts of the run are
    fed first, and nothing after a missing entry is compared: a difference would prove nothing.
    """
    members = recording.run.members
    cores = {member.name: make_core(member) for member in members}
    result = Verification({member.name: Coverage() for member in members})
    for part in _parts(recording):
        result.files.append(str(part.path))
        for member, given, recorded in part.pairs(members):
            coverage, time = result.members[member.name], part.time_of(given)
            if coverage.unchecked or given.sequence != coverage.checked:
                coverage.unchecked += 1
                missing = given.sequence - coverage.checked
                coverage.reason = coverage.reason or _gap(part, time, missing)
                continue
            inputs = part.decoded(given, CoachInput if member.is_coach else CycleInput)
            now = cores[member.name](inputs)
            if found := _compare(recorded.data, now, tolerance):
                where = str(part.path), member.name, time, given.sequence
                result.difference = Difference(*where, *found)
                return result
            coverage.checked += 1
    return result


def _parts(recording: Recording) -> Iterator[Recording]:
    for number in range(1, recording.run.part):
        try:
            with open_recording(part_path(recording.path, number)) as earlier:
                if earlier.run.started == recording.run.started and earlier.run.part == number:
                    yield earlier
        except InputError:
            continue  # the gap that it leaves is reported
    yield recording


def _gap(part: Recording, time: float, missing: int) -> str:
    if time == 0 and part.run.part > 1:
        before = part_path(part.path, part.run.part - 1).name
        return f"the {missing} entries before {part.path.name} are not here ({before} and earlier)"
    return f"{missing} entries before {time:.3f} s of {part.path.name} were dropped or are damaged"


def _compare(recorded: bytes, result: object, tolerance: float) -> tuple[str, Any, Any] | None:
    written = encode(result)
    if written == recorded:
        return None
    old, new = orjson.loads(recorded), orjson.loads(written)
    if isinstance(result, Outcome):
        old = {name: old[name] for name in _DECISION if name in old}
    return next(_differences(old, new, "", tolerance), None)


def _differences(old: Any, new: Any, at: str, tolerance: float) -> Iterator[tuple[str, Any, Any]]:
    """A field that only one side has dates from another release, and is no difference."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name in filter(new.__contains__, old):
            yield from _differences(old[name], new[name], f"{at}.{name}".lstrip("."), tolerance)
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, (before, after) in enumerate(zip(old, new, strict=True)):
            yield from _differences(before, after, f"{at}[{index}]", tolerance)
    elif old != new and not (type(old) is type(new) is float and abs(old - new) <= tolerance):
        yield at, old, new
