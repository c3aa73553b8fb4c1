"""Declares a setting: its default, unit, meaning and possible values, in one place."""

from typing import Any, TypeVar, cast

import attrs

T = TypeVar("T")

_KEY = "teamrt.tunable"
DERIVED = "teamrt.derived"


@attrs.frozen
class Tunable:
    """What a setting means. The bounds of a list hold for each of its numbers."""

    unit: str
    meaning: str
    above: float | None = None
    minimum: float | None = None
    maximum: float | None = None


def tunable(
    default: T,
    unit: str,
    meaning: str,
    *,
    above: float | None = None,
    minimum: float | None = None,
    maximum: float | None = None,
) -> T:
    """A field of an attrs class that users can set in `team.toml`."""
    about = Tunable(unit, meaning, above, minimum, maximum)
    return attrs.field(default=default, metadata={_KEY: about})


def derived(default: T) -> T:
    """A field that loading works out, and that no file can give."""
    return attrs.field(default=default, eq=False, metadata={DERIVED: True})


def about(field: "attrs.Attribute[Any]") -> Tunable | None:
    """The description of a field, if `tunable` declared it."""
    return cast(Tunable | None, field.metadata.get(_KEY))
