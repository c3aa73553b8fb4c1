"""What the attrs classes behind a file say about its keys."""

from collections.abc import Iterable
from difflib import get_close_matches
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import attrs

from teamrt.config.tunable import DERIVED, Tunable, about
from teamrt.geometry import Pose, Twist, Vec

WRITTEN_AS_LISTS = (Vec, Pose, Twist)


@attrs.frozen
class Key:
    """One key of a table. `default` is attrs.NOTHING if the key must be given."""

    name: str
    kind: Any
    default: Any
    about: Tunable | None

    @property
    def required(self) -> bool:
        return self.default is attrs.NOTHING


@cache
def keys_of(cls: type) -> dict[str, Key]:
    kinds = get_type_hints(cls)
    return {
        field.alias: Key(field.alias, kinds[field.name], _default(field.default), about(field))
        for field in attrs.fields(cls)
        if field.init and DERIVED not in field.metadata
    }


def _default(declared: Any) -> Any:
    if not hasattr(declared, "factory"):
        return declared
    return None if declared.takes_self else declared.factory()


def is_table(kind: Any) -> bool:
    return isinstance(kind, type) and attrs.has(kind) and kind not in WRITTEN_AS_LISTS


def alternatives(kind: Any) -> tuple[Any, ...]:
    """The types that a file may give; TOML has no None."""
    if get_origin(kind) in (Union, UnionType):
        return tuple(each for each in get_args(kind) if each is not NoneType)
    return (kind,)


def choices(kind: Any) -> dict[str, Any]:
    """The spelling and value of each choice of a Literal or Enum; empty for other types."""
    if get_origin(kind) is Literal:
        return {spelling(value): value for value in get_args(kind)}
    if isinstance(kind, type) and issubclass(kind, Enum):
        return {spelling(member): member for member in kind}
    return {}


def spelling(choice: Any) -> str:
    if isinstance(choice, Enum):
        return choice.value if isinstance(choice.value, str) else choice.name
    return str(choice)


def bounds(tunable: Tunable | None) -> str:
    """The possible numbers in words, or nothing if any will do."""
    if tunable is None:
        return ""
    limits = {"above": tunable.above, "at least": tunable.minimum, "at most": tunable.maximum}
    if tunable.minimum is not None and tunable.maximum is not None:
        return f"from {tunable.minimum:g} to {tunable.maximum:g}"
    return " and ".join(f"{word} {at:g}" for word, at in limits.items() if at is not None)


def homes(cls: type, path: tuple[str, ...] = ()) -> dict[str, list[tuple[str, ...]]]:
    """For every key under `cls`, at any depth, the tables that have it."""
    found = {name: [path] for name in keys_of(cls)}
    for key in keys_of(cls).values():
        for kind in (key.kind, *get_args(key.kind)):
            if is_table(kind) and key.name not in path:
                for name, tables in homes(kind, (*path, key.name)).items():
                    found.setdefault(name, []).extend(tables)
    return found


def nearest(name: str, valid: Iterable[str], cutoff: float = 0.0) -> str | None:
    folded = {each.casefold(): each for each in valid}
    close = get_close_matches(name.casefold(), folded, n=1, cutoff=cutoff)
    return folded[close[0]] if close else None
