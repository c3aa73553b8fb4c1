"""Rewrites the field tables of docs/protocol.md: `python -m docs.protocol_page`."""

import inspect
import re
from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import attrs

from teamrt.link.codec import default_of
from teamrt.link.wire import Body

PAGE = Path("docs/protocol.md")

_MARK = "<!-- `make docs` writes everything below from the source. -->\n"
_PLAIN = {float: "float", int: "int", bool: "bool", str: "str", bytes: "bin", NoneType: "nil"}
_COMMENTED_FIELD = re.compile(r"((?:^ +#: .*\n)+) +(\w+):", re.MULTILINE)


def refreshed(page: str) -> str:
    classes = dict.fromkeys(_classes(Body))
    tables = (line for cls in classes for line in _table(cls))
    return page.partition(_MARK)[0] + _MARK + "".join(f"{line}\n" for line in tables)


def _classes(kind: Any) -> Iterator[type]:
    inner = get_args(kind)
    if isinstance(kind, type) and attrs.has(kind):
        yield kind
        inner = tuple(get_type_hints(kind).values())
    for each in inner:
        yield from _classes(each)


def _table(cls: type) -> Iterator[str]:
    kinds = get_type_hints(cls)
    meanings = {
        name: " ".join(comment.replace("#:", "").split())
        for comment, name in _COMMENTED_FIELD.findall(inspect.getsource(cls))
    }
    yield from ("", f"### {cls.__name__}", "")
    if cls.__doc__:
        yield from (" ".join(cls.__doc__.split("\n\n")[0].split()), "")
    yield from ("| # | Field | Type | Default | Meaning |", "| --- | --- | --- | --- | --- |")
    for index, field in enumerate(each for each in attrs.fields(cls) if each.init):
        kind, default = _type(kinds[field.name]), _value(default_of(field))
        meaning = re.sub(r"\bNone\b", "nil", meanings.get(field.name, ""))
        yield f"| {index} | `{field.name}` | {kind} | {default} | {meaning} |"


def _type(kind: Any) -> str:
    origin, arguments = get_origin(kind), get_args(kind)
    if kind in _PLAIN:
        return _PLAIN[kind]
    if origin in (Union, UnionType):
        names = [_type(each) for each in arguments if each is not NoneType]
        if len(names) > 1:
            names = [f"[{tag}, {name}]" for tag, name in enumerate(names)]
        return " or ".join(names + ["nil"] * (NoneType in arguments))
    if origin is Literal or (origin is None and issubclass(kind, Enum)):
        return "one of " + ", ".join(map(_value, arguments or kind))
    if origin is None:
        return f"[{kind.__name__}](#{kind.__name__.lower()})"
    if len(arguments) == 1 or arguments[-1] is ...:
        return f"array of {_type(arguments[0])}"
    row = f"[{', '.join(map(_type, arguments))}]"
    return row if origin is tuple else f"array of {row}"


def _value(value: Any) -> str:
    if value is attrs.NOTHING:
        return "required"
    if attrs.has(type(value)):
        fields = attrs.fields(type(value))
        if all(getattr(value, field.name) == default_of(field) for field in fields):
            return "all defaults"
        value = attrs.astuple(value, recurse=False)
    match value:
        case None:
            return "nil"
        case Enum():
            return _value(value.value)
        case bool():
            return str(value).lower()
        case str():
            return f'"{value}"'
        case tuple() | dict() | bytes():
            return f"[{', '.join(map(_value, value))}]" if value else "empty"
    return f"{value:g}"


if __name__ == "__main__":
    PAGE.write_text(refreshed(PAGE.read_text(encoding="utf-8")), encoding="utf-8")
