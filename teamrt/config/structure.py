"""Turns the tables of a file into attrs classes, or names the first mistake and its remedy."""

import json
import re
from collections.abc import Mapping, Sequence
from math import isfinite
from pathlib import Path
from typing import Any, TypeVar, cast, get_args, get_origin
from unicodedata import normalize

import attrs

from teamrt.config import schema
from teamrt.config.tunable import Tunable
from teamrt.errors import InputError
from teamrt.limits import check_shape

__all__ = ["structure"]

T = TypeVar("T")


@attrs.frozen
class _Place:
    """Where a value stands in its file."""

    where: str
    table: str
    root: type
    path: tuple[str, ...] = ()
    about: Tunable | None = None

    def key(self, name: str, about: Tunable | None) -> "_Place":
        return attrs.evolve(self, path=(*self.path, name), about=about)

    def item(self, index: int) -> "_Place":
        return self.key(f"[{index + 1}]", self.about)

    def dotted(self, path: tuple[str, ...]) -> str:
        return ".".join(filter(None, (self.table, *path))).replace(".[", "[")

    def error(self, problem: str) -> InputError:
        return InputError(": ".join(filter(None, (self.where, self.dotted(self.path), problem))))


def structure(data: Mapping[str, Any], cls: type[T], where: str, table: str = "") -> T:
    """An instance of an attrs class from the tables read from the file `where`.

    `table` is the dotted name of `data` in that file. Relative paths start at the file's folder.
    A class checks its keys against each other by raising ValueError in `__attrs_post_init__`.
    """
    check_shape({table: data} if table else data, where)
    return cast(T, _table(data, cls, _Place(str(where), table, cls), None))


def _value(value: Any, kind: Any, at: _Place, default: Any = None) -> Any:
    options = schema.alternatives(kind)
    if kind is Any or (value is None and type(None) in get_args(kind)):
        return value
    if len(options) > 1:
        return _one_of(value, options, at)
    kind = options[0]
    origin = get_origin(kind) or kind
    if choices := schema.choices(kind):
        return _choice(value, choices, at)
    if kind in schema.WRITTEN_AS_LISTS:
        return _coordinates(value, kind, at)
    if schema.is_table(kind):
        return _table(value, kind, at, default)
    if origin in (Mapping, dict):
        return _mapping(value, kind, at)
    if origin in (tuple, list, Sequence, frozenset):
        return (tuple if origin is Sequence else origin)(_items(value, kind, at))
    return _scalar(value, kind, at)


def _one_of(value: Any, options: tuple[Any, ...], at: _Place) -> Any:
    prefix = str(at.error("")) + ": "
    problems = []
    for option in options:
        try:
            return _value(value, option, at)
        except InputError as error:
            problems.append(str(error))
    others = (each.removeprefix(prefix) for each in dict.fromkeys(problems) if each != problems[0])
    raise InputError("; or: ".join((problems[0], *others)))


def _table(value: Any, cls: type, at: _Place, default: Any) -> Any:
    keys = schema.keys_of(cls)
    if not isinstance(value, Mapping):
        raise at.error(
            f"expected a table, not {_shown(value)}; "
            f"write [{at.dotted(at.path)}] and its keys below it ({', '.join(keys)})"
        )
    for name in value:
        if name not in keys:
            raise at.key(name, None).error(f"unknown key; {_instead(name, cls, at)}")
    given = {name: getattr(default, name) for name in keys} if type(default) is cls else {}
    for name, key in keys.items():
        place = at.key(name, key.about)
        fallback = given.get(name, key.default)
        if name in value:
            given[name] = _value(value[name], key.kind, place, fallback)
        elif fallback is attrs.NOTHING:
            raise place.error(f"missing; add `{name} = ...`")
        elif isinstance(fallback, Path):
            given[name] = _path(str(fallback), place)
        elif schema.is_table(type(fallback)):
            given[name] = _table({}, type(fallback), place, fallback)
    try:
        return cls(**given)
    except (ValueError, InputError) as error:
        raise at.error(str(error.args[0])) from None


def _instead(name: str, cls: type, at: _Place) -> str:
    keys = schema.keys_of(cls)
    if close := schema.nearest(name, keys, cutoff=0.85):
        return f"did you mean {close}?"
    homes = schema.homes(at.root)
    if elsewhere := schema.nearest(name, homes, cutoff=0.85):
        tables = (at.dotted(home) for home in homes[elsewhere])
        places = " or ".join(f"under [{t}]" if t else "above the first table" for t in tables)
        return (
            f"it belongs {places}" if elsewhere == name else f"did you mean {elsewhere} {places}?"
        )
    if close := schema.nearest(name, keys, cutoff=0.6):
        return f"did you mean {close}?"
    if not keys:
        return "remove it, this table has no keys"
    return f"remove it or use one of {', '.join(keys)} (nearest: {schema.nearest(name, keys)})"


def _mapping(value: Any, kind: Any, at: _Place) -> dict[Any, Any]:
    if not isinstance(value, Mapping):
        raise at.error(f"expected a table, not {_shown(value)}; write [{at.dotted(at.path)}]")
    key_kind, value_kind = get_args(kind) or (str, Any)
    result = {}
    for name, each in value.items():
        written = int(name) if key_kind is int and str(name).isdecimal() else name
        key = _value(written, key_kind, at.key(str(name), None))
        if key in result:
            raise at.key(str(name), None).error("given twice; keep one")
        result[key] = _value(each, value_kind, at.key(str(name), at.about))
    return result


def _items(value: Any, kind: Any, at: _Place) -> list[Any]:
    kinds = get_args(kind) or (Any, ...)
    if not isinstance(value, list | tuple):
        example = f"[[{at.dotted(at.path)}]]" if isinstance(value, dict) else f"[{_shown(value)}]"
        raise at.error(f"expected a list, not {_shown(value)}; write {example}")
    if get_origin(kind) is not tuple or kinds[-1] is ...:
        kinds = kinds[:1] * len(value)
    if len(value) != len(kinds):
        raise at.error(f"{_shown(value)} has {len(value)} values; give {len(kinds)}")
    return [_value(each, kinds[index], at.item(index)) for index, each in enumerate(value)]


def _coordinates(value: Any, cls: type, at: _Place) -> Any:
    names = list(schema.keys_of(cls))
    if not isinstance(value, list | tuple) or len(value) != len(names):
        raise at.error(
            f"expected [{', '.join(names)}], not {_shown(value)}; "
            f"give {len(names)} numbers, with decimal points"
        )
    return cls(*(_scalar(each, float, at.item(index)) for index, each in enumerate(value)))


def _choice(value: Any, choices: dict[str, Any], at: _Place) -> Any:
    written = schema.spelling(value).strip()
    for name, choice in choices.items():
        if name.casefold() == written.casefold():
            return choice
    close = schema.nearest(written, choices, cutoff=0.6)
    hint = f' (did you mean "{close}"?)' if close else ""
    raise at.error(f"{_shown(value)} is not a choice; use one of {', '.join(choices)}{hint}")


def _scalar(value: Any, kind: Any, at: _Place) -> Any:
    if kind in (int, float):
        return _number(value, kind, at)
    if kind is bool:
        if not isinstance(value, bool):
            raise at.error(
                f"{_shown(value)} is not allowed here; write true or false, without quotes"
            )
        return value
    if kind not in (str, Path):
        raise TypeError(f"{at.dotted(at.path)}: a file cannot hold a {kind}")
    if not isinstance(value, str):
        raise at.error(f"expected text, not {_shown(value)}; put one value in double quotes")
    if "\0" in value or (kind is Path and not value.strip()):
        raise at.error(f"{_shown(value)} is empty or unprintable; correct it or remove the line")
    # Text that looks the same must compare the same: a team's name is how its robots meet.
    return normalize("NFC", value.strip()) if kind is str else _path(value, at)


def _path(written: str, at: _Place) -> Path:
    try:
        return (Path(at.where).parent / Path(written).expanduser()).absolute()
    except RuntimeError:
        raise at.error(f"{_shown(written)} names no known user; write the full path") from None


def _number(value: Any, kind: type, at: _Place) -> Any:
    unit = f" {at.about.unit}" if at.about and at.about.unit else ""
    if isinstance(value, str) and re.fullmatch(r"\s*[+-]?\d*[.,]?\d+\s*", value):
        problem = "has a decimal comma" if "," in value else "is text, not a number"
        bare = value.strip().replace(",", ".")
        raise at.error(f"{_shown(value)} {problem}; write {bare} without quotes")
    if isinstance(value, bool) or not isinstance(value, int | float):
        remedy = f"give it in{unit}, without quotes" if unit else "write one without quotes"
        raise at.error(f"expected a number, not {_shown(value)}; {remedy}")
    if abs(value) >= 2**63 or not isfinite(value):
        raise at.error(f"{str(value)[:30]} is not usable; give a finite number of a sensible size")
    if kind is int and value != int(value):
        raise at.error(f"{value} has a fraction; give a whole number")
    if at.about and not _within(value, at.about):
        raise at.error(f"{value} is impossible; it must be {schema.bounds(at.about)}{unit}")
    return kind(value)


def _within(value: float, limits: Tunable) -> bool:
    return (
        (limits.above is None or value > limits.above)
        and (limits.minimum is None or value >= limits.minimum)
        and (limits.maximum is None or value <= limits.maximum)
    )


def _shown(value: Any) -> str:
    if isinstance(value, Mapping):
        return "a table"
    text = json.dumps(value, default=str, ensure_ascii=False)
    return text if len(text) <= 60 else text[:57] + "..."
