"""The results file: a line of JSON for each finished match, which is only ever appended to."""

import json
import os
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from attrs import asdict, fields, frozen

from teamrt import limits
from teamrt.errors import InputError
from teamrt.sim.statistics import Statistics
from teamrt.tournament.schedule import Fixture, Pairing

FORMAT = 1
_LINE_START = b'{"tournament": '


@frozen
class Result:
    fixture: Fixture
    #: "us" is the pairing's team, whichever side it played on.
    statistics: Statistics
    skill_failures: tuple[str, ...] = ()
    cpu_seconds: float = 0.0
    #: Of its team in the command, from 0. The order of the lines is that in which matches ended.
    team_index: int = 0

    @property
    def margin(self) -> int:
        return self.statistics.goals["us"] - self.statistics.goals["them"]


def read_results(path: Path) -> dict[Fixture, Result]:
    """A line that an interruption has cut short is left out, so its match is played again."""
    try:
        lines = _lines(path) if path.exists() else []
    except OSError as error:
        raise InputError(f"--results: cannot read {path}: {error.strerror}") from None
    results = {}
    for number, line in enumerate(lines, 1):
        limits.check_size(len(line), limits.RESULT, f"--results: line {number} of {path}")
        try:
            if result := _result(line, path):
                results[result.fixture] = result
        except (KeyError, TypeError, ValueError, AttributeError, OverflowError, RecursionError):
            raise InputError(
                f"--results: line {number} of {path} is not a match result; choose another file"
            ) from None
    return results


def _lines(path: Path) -> list[bytes]:
    """Measured in pieces first, so that a refusal takes no memory."""
    where, size, ends = f"--results: {path}", 0, 0
    limits.check_size(path.stat().st_size, limits.RESULTS_FILE, where)
    with path.open("rb") as file:
        while piece := file.read(limits.MB):
            size, ends = size + len(piece), ends + max(piece.count(b"\n"), piece.count(b"\r"))
            limits.check_size(size, limits.RESULTS_FILE, where)
            limits.check_count(ends, limits.RESULTS_LINES, "lines", where)
            if b"\n" not in piece and b"\r" not in piece:
                limits.check_size(len(piece), limits.RESULT, f"{where}: a line")
    return path.read_bytes().splitlines()


@contextmanager
def appending(path: Path) -> Iterator[Callable[[Result], None]]:
    def unwritable(error: OSError) -> InputError:
        return InputError(f"--results: cannot write {path}: {error.strerror}; choose another place")

    def keep(result: Result) -> None:
        try:
            file.seek(max(0, file.seek(0, os.SEEK_END) - 1))
            cut_short = file.read(1) not in (b"", b"\n")
            file.write(b"\n" * cut_short + _line(result))
            os.fsync(file.fileno())
        except OSError as error:
            raise unwritable(error) from None

    try:
        file = path.open("a+b", buffering=0)
    except OSError as error:
        raise unwritable(error) from None
    with file:
        yield keep


def _line(result: Result) -> bytes:
    counts = {each.name: getattr(result.statistics, each.name) for each in fields(Statistics)}
    counts["fouls"] = {" ".join(key): count for key, count in result.statistics.fouls.items()}
    plain = {
        "tournament": FORMAT,
        **asdict(result.fixture),
        "statistics": counts,
        "skill_failures": result.skill_failures,
        "cpu_seconds": result.cpu_seconds,
        "team_index": result.team_index,
    }
    return json.dumps(plain).encode() + b"\n"


def _result(line: bytes, path: Path) -> Result | None:
    try:
        plain = json.loads(line)
    except ValueError:
        written = line.rstrip(b"\0")  # a power cut leaves zeros
        if _LINE_START.startswith(written[: len(_LINE_START)]):
            return None
        raise
    if plain["tournament"] > FORMAT:
        raise InputError(f"--results: {path} is newer than this teamrt reads; upgrade it")
    counts: dict[str, Any] = {
        name: Counter(value) if isinstance(value, dict) else value
        for name, value in plain["statistics"].items()
    }
    counts["fouls"] = Counter({tuple(key.split()): n for key, n in counts["fouls"].items()})
    fixture = Fixture(Pairing(**plain["pairing"]), plain["seed"], plain["swapped"])
    failures = tuple(plain["skill_failures"])
    index = int(plain.get("team_index", 0))
    return Result(fixture, Statistics(**counts), failures, plain["cpu_seconds"], index)
