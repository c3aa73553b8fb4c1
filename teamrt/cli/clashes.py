"""A user's `roles.py`, `coach.py` or `drivers.py` has the name of one of teamrt's own packages."""

import logging
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from teamrt.errors import InputError

_log = logging.getLogger(__name__)

_PACKAGES = ("roles", "coach", "drivers")


def refuse_shadowing() -> None:
    """Under `python -m` and pytest the working folder comes first, so such a file wins."""
    for name in _PACKAGES:
        spec = find_spec(name)
        if spec and spec.origin and not spec.submodule_search_locations:
            raise InputError(_in_words(Path(spec.origin)))


def name_clashes(folder: Path, references: tuple[str, ...]) -> None:
    """An error if a `module:object` means such a file, since it cannot be had; else a warning."""
    if (folder / "teamrt" / "api.py").is_file():  # a checkout: these are our own
        return
    meant = {each.partition(":")[0].partition(".")[0] for each in references if ":" in each}
    for name in _PACKAGES:
        for path in (folder / f"{name}.py", folder / name / "__init__.py"):
            if path.is_file() and name in meant:
                raise InputError(_in_words(path))
            if path.is_file():
                _warn_once(path)


@cache
def _warn_once(path: Path) -> None:
    _log.warning(_in_words(path))


def _in_words(path: Path) -> str:
    clash = path.parent if path.name == "__init__.py" else path
    return (
        f"{clash} clashes with teamrt's own package {clash.stem!r}, so only one can be imported; "
        f"rename it, for example to my_{clash.name}"
    )
