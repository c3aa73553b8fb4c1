"""Limits on what we read, each far above real use. docs/limits.md lists them.

Every TOML file and every request passes `check_shape`, so a new key or route needs nothing more.
Any other file is read through `read_limited`, or checked with `check_size` and read in pieces.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from teamrt.errors import InputError

KB, MB, GB = 10**3, 10**6, 10**9

TOML_FILE = 1 * MB  # `teamrt init` writes about 50 kB
TOML_LINES = 30_000
REQUEST = 16_384  # bytes

DEPTH = 16  # of tables and lists; [robot.3.drivers.camera.colours] with a list in it is 7
VALUES = 50_000  # in one file or request
ENTRIES = 1_000  # of one list or table
FEWER_ENTRIES = {"obstacles": 200, "spare_balls": 200}
"""By key. Each of these is a body that every camera looks at in every frame."""
KEY = 200  # characters
TEXT = 10_000  # characters
_NUMBER_BITS = 1024  # as much as a float holds

RUNS = 10_000  # seeds of one drill, study or pairing
MATCHES = 100_000  # in one tournament; weeks for one core
SWEPT = 100  # values of --sweep
WORKERS = 256
RESULTS_FILE, RESULTS_LINES, RESULT = 400 * MB, 200_000, 100 * KB  # a result is about 1 kB

ZIP_PACKING = 300  # times its packed size; the league's logs reach about 50
LOG_FILE = 2 * GB  # one team's world states; a whole match is 130 MB
LOG_STATES = 1_000_000  # a match at 50 Hz has 100,000
CALL_FILE, CALLS = 16 * MB, 20_000  # a match with a shoot-out has 130 calls in 6 kB
ZIP_LISTING = 1 * MB  # about 10,000 names
RECORDING = 100 * GB  # half an hour of a whole team is 0.4 GB
RECORDING_PACKING = 2000  # ours reach about 8, and no sound one may be refused
RECORDING_CHUNK, CHUNK_RECORDS = 64 * MB, 100_000  # half a second: about 1 MB in 500 records
RECORDED_ENTRY = 16 * MB

PICTURE = 8192 * 8192  # pixels; the most that drivers.camera.size allows


def in_bytes(size: int) -> str:
    unit, name = next(each for each in ((GB, "GB"), (MB, "MB"), (KB, "kB")) if size >= each[0])
    return f"{size / unit:g} {name}"


def check_size(size: int, most: int, where: object) -> None:
    if size > most:
        raise InputError(f"{where}: is over the limit of {in_bytes(most)}; is it the right file?")


def check_count(count: int, most: int, what: str, where: object) -> None:
    if count > most:
        raise InputError(f"{where}: has more {what} than the limit of {most:,}; give fewer")


def check_packing(unpacked: int, packed: int, most: int, where: object) -> None:
    """A small file must not be a large job."""
    if unpacked > max(most * packed, RECORDING_CHUNK):
        raise InputError(
            f"{where}: unpacks to over the limit of {most:,} times its size; is it the right file?"
        )


def read_limited(path: Path, most: int) -> bytes:
    """A whole file, also one with no end. Raises OSError as `open` does."""
    with path.open("rb") as file:
        data = file.read(most + 1)
    check_size(len(data), most, path)
    return data


def too_deep(where: object) -> InputError:
    return InputError(f"{where}: is nested deeper than the limit of {DEPTH}; remove some levels")


def check_shape(data: Mapping[str, Any], where: object) -> None:
    """Refuses tables and lists that are too deep, too long or too many, and overlong text."""
    count = 0

    def place(path: tuple[str, ...]) -> str:
        return ": ".join(filter(None, (str(where), ".".join(path)[:80]))) or "the request"

    def visit(value: Any, path: tuple[str, ...], depth: int) -> None:
        nonlocal count
        if (count := count + 1) > VALUES:
            check_count(count, VALUES, "values", place(()))
        if isinstance(value, str) and len(value) > TEXT:
            check_count(len(value), TEXT, "characters", place(path))
        elif isinstance(value, int) and value.bit_length() > _NUMBER_BITS:
            raise InputError(
                f"{place(path)}: is not usable; give a finite number of a sensible size"
            )
        elif isinstance(value, list | tuple | Mapping):
            if depth > DEPTH:
                raise too_deep(place(path))
            most = FEWER_ENTRIES.get(path[-1], ENTRIES) if path else ENTRIES
            check_count(len(value), most, "entries", place(path))
            if not isinstance(value, Mapping):
                for each in value:
                    visit(each, path, depth + 1)
                return
            for key, each in value.items():
                if len(name := str(key)) > KEY:
                    check_count(len(name), KEY, "characters in a key", place((*path, name)))
                visit(each, (*path, name), depth + 1)

    visit(data, (), 1)
