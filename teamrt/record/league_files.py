"""The referee box's logs: NAME.msl with its calls, NAME.A.msl and NAME.B.msl with world states.

They are searched rather than parsed, because many are not valid JSON and a match is 130 MB.
"""

import json
import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import pairwise
from pathlib import Path
from statistics import median_low
from tempfile import TemporaryFile
from typing import IO, Any
from zipfile import ZipFile

from attrs import frozen

from teamrt.errors import InputError
from teamrt.game.commands import Call
from teamrt.record.league_calls import read_calls
from teamrt.record.reader import open_input

_BLOCK = 2**20
_LARGEST_LOG = 2**31
_LONGEST_STATE = 2**16
_LONGEST_CALL_LOG = 2**24
_SAME_MATCH = 6 * 3600 * 1000  # ms
_NAME = re.compile(r"(?P<stem>.*?)(?:\.(?P<team>[AB]))?\.msl", re.IGNORECASE)
_STAMP = re.compile(rb'"timestamp"\s{0,9}:\s{0,9}(\d{1,15})\D')
_STATE = re.compile(r'"worldstate"\s*:\s*')
_TEAM_NAME = re.compile(rb'"teamName"\s*:\s*"([^"]{1,60})"')
_OVERLAP = 64


class WorldStates:
    """One team's world states in order of time, in Unix milliseconds. Only the index is kept."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        file.seek(0)
        name = _TEAM_NAME.search(file.read(_LONGEST_STATE))
        self.team = name[1].decode(errors="replace") if name else ""
        stamps, offsets = array("q"), array("q")
        for stamp, offset in self._scan():
            stamps.append(stamp)
            offsets.append(offset)
        self.backwards = sum(after < before for before, after in pairwise(stamps))
        middle = median_low(stamps or [0])
        near = (index for index, stamp in enumerate(stamps) if abs(stamp - middle) < _SAME_MATCH)
        order = sorted(near, key=stamps.__getitem__)
        self.strays = len(stamps) - len(order)
        self.stamps = array("q", map(stamps.__getitem__, order))
        self._offsets = array("q", map(offsets.__getitem__, order))

    def at(self, stamp: int, within: int) -> tuple[int, dict[str, Any]] | None:
        """The newest that can be read, with its own time."""
        for index in reversed(range(bisect_right(self.stamps, stamp))):
            if self.stamps[index] < stamp - within:
                break
            if (state := self._read(self._offsets[index])) is not None:
                return self.stamps[index], state
        return None

    def _read(self, offset: int) -> dict[str, Any] | None:
        self._file.seek(offset)
        text = self._file.read(_LONGEST_STATE).decode(errors="replace")
        with suppress(ValueError, RecursionError):
            if start := _STATE.search(text):
                state, _ = json.JSONDecoder(strict=False).raw_decode(text, start.end())
                return state if isinstance(state, dict) else None
        return None

    def _scan(self) -> Iterator[tuple[int, int]]:
        for start in range(0, self._file.seek(0, 2), _BLOCK):
            self._file.seek(start)
            for found in _STAMP.finditer(self._file.read(_BLOCK + _OVERLAP)):
                if found.start() < _BLOCK:
                    yield int(found[1]), start + found.start()


@frozen
class LeagueLog:
    ours: WorldStates | None
    theirs: WorldStates | None
    #: By Unix milliseconds, in order.
    calls: list[tuple[int, Call]]
    #: Why a call may count for the wrong team.
    doubt: str | None


@contextmanager
def open_league_log(path: Path, team: str | None = None) -> Iterator[LeagueLog]:
    """A zip, or any of its three files together with the others beside it. `team` is A or B."""
    with ExitStack() as stack:
        named = _NAME.fullmatch(path.name)
        team = (team or (named and named["team"]) or "").upper()
        files = _beside(path, named["stem"], stack) if named else _unzipped(path, stack)
        states = {side: WorldStates(file) for side, file in files.items() if side}
        states = {side: each for side, each in states.items() if each.stamps}
        team = team or min(states, default="A")
        text = files[""].read(_LONGEST_CALL_LOG) if "" in files else b""
        names = {side: each.team for side, each in states.items()}
        found = read_calls(text.decode(errors="replace"), team, names)
        if not states and not found.calls:
            raise InputError(f"{path}: holds no world state and no call; name a referee box's log")
        ours = states.pop(team, None)
        yield LeagueLog(ours, next(iter(states.values()), None), found.calls, found.doubt)


def _beside(path: Path, stem: str, stack: ExitStack) -> dict[str, IO[bytes]]:
    given = stack.enter_context(open_input(path))
    paths = {side: path.with_name(".".join(filter(None, (stem, side, "msl")))) for side in "AB"}
    paths[""] = path.with_name(f"{stem}.msl")
    others = {s: p for s, p in paths.items() if p.name.lower() != path.name.lower() and p.is_file()}
    files: dict[str, IO[bytes]] = {s: stack.enter_context(open_input(p)) for s, p in others.items()}
    return files | {_side(path.name, given): given}


def _side(name: str, file: IO[bytes]) -> str:
    """A or B for world states, also in a file that has been renamed; nothing for the calls."""
    named = _NAME.fullmatch(name)
    file.seek(0)
    has_states = _STAMP.search(file.read(4096))
    file.seek(0)
    return ((named and named["team"]) or ("A" if has_states else "")).upper()


def _unzipped(path: Path, stack: ExitStack) -> dict[str, IO[bytes]]:
    """Into nameless temporary files, since a compressed one cannot be read from the middle."""
    files: dict[str, IO[bytes]] = {}
    try:
        archive = stack.enter_context(ZipFile(stack.enter_context(open_input(path))))
        for member in archive.infolist():
            name = Path(member.filename).name
            if _NAME.fullmatch(name) and not name.startswith("."):
                if member.file_size > _LARGEST_LOG:
                    raise InputError(f"{path}: {name} is over 2 GB; unzip it and name the file")
                copy = stack.enter_context(TemporaryFile())  # noqa: SIM115
                with archive.open(member) as packed:
                    while block := packed.read(_BLOCK):
                        copy.write(block)
                if files.setdefault(_side(name, copy), copy) is not copy:
                    raise InputError(f"{path}: holds several matches; unzip it and name one file")
    except InputError:
        raise
    except Exception as error:  # each way of packing has its own
        raise InputError(f"{path}: cannot be unzipped ({error}); fetch it again") from None
    return files
