"""Finds users' own skills, plays, roles and mu-field terms."""

from functools import cache
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from traceback import walk_tb
from typing import Any, Literal

from teamrt.errors import InputError

Kind = Literal["skills", "roles", "terms", "plays"]


@cache
def extensions(kind: Kind, named: tuple[str, ...]) -> tuple[Any, ...]:
    """What is installed under the entry point `teamrt.KIND`, then what `team.toml` names."""
    installed = sorted(entry.value for entry in entry_points(group=f"teamrt.{kind}"))
    return tuple(_load(kind, reference) for reference in (*installed, *named))


def _load(kind: Kind, reference: str) -> Any:
    if ":" not in reference:
        raise InputError(f"tactics.{kind}: {reference!r} names no object; write module:object")
    try:
        return EntryPoint(reference, reference, kind).load()
    except Exception as error:  # Importing runs the user's code, which may raise anything.
        raise InputError(
            f"tactics.{kind}: cannot load {reference!r} ({type(error).__name__}: {error}); "
            + _remedy(reference, error)
        ) from None


def _remedy(reference: str, error: Exception) -> str:
    module = reference.partition(":")[0]
    for frame, line in reversed(list(walk_tb(error.__traceback__))):
        if frame.f_globals.get("__name__") == module:
            return f"see {Path(frame.f_code.co_filename).name}:{line}"
    return "check the spelling, and put the module beside this file or install it"
