"""Checks on the files that a command is told to write."""

from pathlib import Path

from teamrt.errors import InputError


def unwritable(flag: str, path: Path | None, error: OSError) -> InputError:
    return InputError(f"{flag}: cannot write {path}: {error.strerror}; choose another place")


def refuse_overwriting(flag: str, output: Path | None, *inputs: Path | None) -> None:
    if output and any(path and path.resolve() == output.resolve() for path in inputs):
        raise InputError(f"{flag}: {output} is in use by this run; choose another file")


def check_writable(flag: str, path: Path | None) -> None:
    """Before the long run, not after it. Leaves no trace."""
    try:
        if path is None or path.is_fifo():  # whose reader would take the closing for the end
            return
        existed = path.exists()
        path.open("ab").close()
    except OSError as error:
        raise unwritable(flag, path, error) from None
    if not existed:
        path.resolve().unlink()
