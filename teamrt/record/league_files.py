"""The referee box's logs: NAME.msl with its calls, NAME.A.msl and NAME.B.msl with world states.

They are searched rather than parsed, because many are not valid JSON and a match is 130 MB.
"""

import json
import re
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice, pairwise
from pathlib import Path
from shutil import copyfileobj
from statistics import median_low
from tempfile import TemporaryFile
from typing import IO, Any
from zipfile import ZIP_BZIP2, ZIP_LZMA, ZipFile

from attrs import frozen

from teamrt import limits
from teamrt.errors import InputError
from teamrt.game.commands import Call
from teamrt.record.league_calls import find_lines, read_calls
from teamrt.record.reader import open_input

_BLOCK = 2**20
_LZMA_PIECE = 4096  # this much may unpack to 30 MB at once
_ZIP_TAIL = 22 + 2**16  # its end record, and the longest comment
_TRIES = 50  # broken states that are passed over for one moment
_LONGEST_STATE = 2**16
_SAME_MATCH = 6 * 3600 * 1000  # ms
_NAME = re.compile(r"(?P<stem>.*?)(?:\.(?P<team>[AB]))?\.msl", re.IGNORECASE)
_STAMP = re.compile(rb'"timestamp"\s{0,9}:\s{0,9}(\d{1,15})\D')
_STATE = re.compile(r'"worldstate"\s*:\s*')
_TEAM_NAME = re.compile(rb'"teamName"\s*:\s*"([^"]{1,60})"')
_OVERLAP = 64


class WorldStates:
    """One team's world states in order of time, in Unix milliseconds. Only the index is kept."""

    def __init__(self, file: IO[bytes], where: str) -> None:
        self._file = file
        limits.check_size(file.seek(0, 2), limits.LOG_FILE, where)
        file.seek(0)
        name = _TEAM_NAME.search(file.read(_LONGEST_STATE))
        self.team = name[1].decode(errors="replace") if name else ""
        stamps, offsets = array("q"), array("q")
        for stamp, offset in islice(self._scan(), limits.LOG_STATES + 1):
            stamps.append(stamp)
            offsets.append(offset)
        limits.check_count(len(stamps), limits.LOG_STATES, "world states", where)
        self.backwards = sum(after < before for before, after in pairwise(stamps))
        middle = median_low(stamps or [0])
        near = (index for index, stamp in enumerate(stamps) if abs(stamp - middle) < _SAME_MATCH)
        order = sorted(near, key=stamps.__getitem__)
        self.strays = len(stamps) - len(order)
        self.stamps = array("q", map(stamps.__getitem__, order))
        self._offsets = array("q", map(offsets.__getitem__, order))

    def at(self, stamp: int, within: int) -> tuple[int, dict[str, Any]] | None:
        """The newest that can be read, with its own time."""
        for index in reversed(range(bisect_right(self.stamps, stamp))[-_TRIES:]):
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
        states = {
            side: WorldStates(file, f"{path}: team {side}") for side, file in files.items() if side
        }
        states = {side: each for side, each in states.items() if each.stamps}
        team = team or min(states, default="A")
        text = _call_log(files[""], f"{path}: the referee's log") if "" in files else ""
        names = {side: each.team for side, each in states.items()}
        found = read_calls(text, team, names)
        if not states and not found.calls:
            raise InputError(f"{path}: holds no world state and no call; name a referee box's log")
        ours = states.pop(team, None)
        yield LeagueLog(ours, next(iter(states.values()), None), found.calls, found.doubt)


def _call_log(file: IO[bytes], where: str) -> str:
    limits.check_size(file.seek(0, 2), limits.CALL_FILE, where)
    file.seek(0)
    text = file.read().decode(errors="replace")
    count = sum(1 for _ in islice(find_lines(text), limits.CALLS + 1))
    limits.check_count(count, limits.CALLS, "calls", where)
    return text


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
    several = InputError(f"{path}: holds several matches; unzip it and name one file")
    try:
        file = stack.enter_context(open_input(path))
        limits.check_size(_listing_size(file), limits.ZIP_LISTING, f"{path}: its list of files")
        archive = stack.enter_context(ZipFile(file))
        named = ((Path(member.filename).name, member) for member in archive.infolist())
        logs = [(name, each) for name, each in named if _NAME.fullmatch(name) and name[0] != "."]
        if len(logs) > 3:
            raise several
        for name, member in logs:
            limits.check_size(member.file_size, limits.LOG_FILE, f"{path}: {name}")
            if member.compress_type == ZIP_BZIP2:  # Python unpacks it with no bound on memory
                raise InputError(f"{path}: is packed with bzip2; unzip it and name one file")
        unpacked = sum(each.file_size for _, each in logs)
        limits.check_packing(unpacked, path.stat().st_size, limits.ZIP_PACKING, path)
        for name, member in logs:
            copy = stack.enter_context(TemporaryFile())  # noqa: SIM115
            with archive.open(member) as packed:
                copyfileobj(
                    packed, copy, _LZMA_PIECE if member.compress_type == ZIP_LZMA else _BLOCK
                )
            if files.setdefault(_side(name, copy), copy) is not copy:
                raise several
    except InputError:
        raise
    except Exception as error:  # each way of packing has its own
        raise InputError(f"{path}: cannot be unzipped ({error}); fetch it again") from None
    return files


def _listing_size(file: IO[bytes]) -> int:
    """Of the zip's central directory, which `ZipFile` reads whole before anything can be asked."""
    file.seek(max(0, file.seek(0, 2) - _ZIP_TAIL))
    _, found, end_record = file.read().rpartition(b"PK\5\6")
    return int.from_bytes(end_record[8:12], "little") if found else 0
