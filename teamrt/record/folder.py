"""The recordings' folder: the names in it, and the cap on its size."""

import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from errno import ENOSPC
from itertools import count
from pathlib import Path
from time import localtime, strftime
from typing import BinaryIO

from teamrt.config.tables.record import RecordSettings
from teamrt.record.entries import Run

MB = 1_000_000

#: Only files with such a name are ever deleted, so renaming one keeps it.
_OUR_NAME = re.compile(r"\d{8}-\d{6}-(coach|robot-\d+)(-\d+)?(\.part\d+)?\.mcap")
_PART = re.compile(r"(\.part\d+)?\.mcap$")


def part_path(path: Path, part: int) -> Path:
    """The name of another part of the same run."""
    stem = _PART.sub("", path.name)
    return path.with_name(f"{stem}.mcap" if part == 1 else f"{stem}.part{part}.mcap")


def first_path(folder: Path, run: Run) -> Path:
    """A name that no file has."""
    when = strftime("%Y%m%d-%H%M%S", localtime(run.started))
    stem = f"{when}-{run.members[0].name.replace(' ', '-')}"
    paths = (folder / f"{stem}{f'-{n}' if n > 1 else ''}.mcap" for n in count(1))
    return next(path for path in paths if not path.exists())


def create(path: Path) -> BinaryIO:
    """A new file, locked against other members' pruning, whose name survives a power cut."""
    file = path.open("xb")
    with suppress(OSError):  # not every file system can
        _lock(file, wait=True)
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
    return file


def prune(settings: RecordSettings) -> bool:
    """Deletes the oldest recordings beyond the cap. False if those being written exceed it."""
    files = sorted(_recordings(settings.path))
    excess = sum(size for _, size, _ in files) - settings.max_size * MB
    for _, size, path in files:
        if excess > 0 and _delete_unless_in_use(path):
            excess -= size
    return excess <= 0


def check_free_space(settings: RecordSettings) -> None:
    if shutil.disk_usage(settings.path).free < settings.min_free * MB:
        raise OSError(ENOSPC, f"the disk has less than record.min_free ({settings.min_free:g} MB)")


def _recordings(folder: Path) -> Iterator[tuple[float, int, Path]]:
    for path in folder.iterdir():
        if _OUR_NAME.fullmatch(path.name):
            with suppress(FileNotFoundError):  # another member prunes too
                status = path.stat()
                yield status.st_mtime, status.st_size, path


def _delete_unless_in_use(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            _lock(file, wait=False)
        path.unlink()
    except OSError as error:
        return isinstance(error, FileNotFoundError)
    return True


def _lock(file: BinaryIO, *, wait: bool) -> None:
    """Windows needs none: it does not delete an open file."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX if wait else fcntl.LOCK_SH | fcntl.LOCK_NB)
