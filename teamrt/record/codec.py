"""Values as JSON and back, by field name, derived from their attrs classes.

Floats come back exactly. A field that a file lacks takes its default, and one that the class
lacks is ignored, so classes may gain fields without a new format.
"""

from collections.abc import Callable, Mapping, Sequence, Set
from enum import Enum
from functools import cache
from pathlib import Path
from types import NoneType
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

import attrs
import orjson

from teamrt.config.schema import alternatives

__all__ = ["decode", "encode", "revive"]

T = TypeVar("T")

#: Tells which of several possible classes a value has.
TAG = "$type"
_SECRETS = ("key", "token", "secret", "password")
_OPTIONS = orjson.OPT_NON_STR_KEYS
SEQUENCES = (tuple, list, frozenset, Sequence)
MAPPINGS = (dict, Mapping)


def encode(value: object) -> bytes:
    return orjson.dumps(value, _flatten, _OPTIONS)


def decode(data: bytes, cls: type[T]) -> T:
    """Raises ValueError if the data is no such value."""
    try:
        return cast(T, _reader(cls)(orjson.loads(data)))  # type: ignore[arg-type]
    except (TypeError, KeyError, AttributeError, OverflowError, RecursionError) as error:
        raise ValueError(f"not a {cls.__name__}: {error}") from None


def revive(plain: Any, kind: Any) -> Any:
    """The value behind a field of type Any, for whoever knows its type."""
    return _reader(kind)(plain)


@cache
def stored(cls: type) -> list[tuple["attrs.Attribute[Any]", Any]]:
    """The fields that are written, with their types. Secrets never are."""
    kinds = get_type_hints(cls)
    return [
        (field, kinds[field.name])
        for field in attrs.fields(cls)
        if field.init and field.repr and field.name.rpartition("_")[2] not in _SECRETS
    ]


def is_class(kind: Any) -> bool:
    return isinstance(kind, type) and attrs.has(kind)


def is_optional(kind: Any) -> bool:
    return NoneType in get_args(kind) and kind not in alternatives(kind)


def item_kinds(kind: Any) -> tuple[Any, ...]:
    """One type for a sequence of any length, or one for each place of a fixed tuple."""
    return tuple(each for each in get_args(kind) if each is not ...) or (Any,)


def _flatten(value: Any) -> Any:
    return _writer(type(value))(value)  # type: ignore[arg-type]


def _tagged(value: Any) -> Any:
    return {TAG: type(value).__name__, **_flatten(value)} if attrs.has(type(value)) else value


@cache
def _writer(cls: type) -> Callable[[Any], Any]:
    """Generated, as attrs generates its methods: a loop over the fields takes thrice as long."""
    if attrs.has(cls):
        items = (f"{f.name!r}: {_source(kind, f'value.{f.name}')}" for f, kind in stored(cls))
        source = f"lambda value: {{{', '.join(items)}}}"
        return cast(Callable[[Any], Any], eval(source, {"tagged": _tagged}))
    if hasattr(cls, "tolist"):  # NumPy's numbers and arrays
        return cast(Callable[[Any], Any], cls.tolist)
    for family, plain in ((Mapping, dict), (Set, sorted), (tuple, list), (float, float)):
        if issubclass(cls, family):
            return plain
    return str


def _source(kind: Any, name: str) -> str:
    """An expression for what orjson must be given in place of `name`; it does the rest itself."""
    options, origin = alternatives(kind), get_origin(kind)
    if len(options) > 1:
        return f"tagged({name})"
    if is_optional(kind):
        return f"(None if {name} is None else {_source(options[0], name)})"
    if kind is float:
        return f"({name} if {name} - {name} == 0 else str({name}))"
    if kind is bool:
        return f"bool({name})"
    if kind is bytes:
        return f"{name}.hex()"
    if origin in MAPPINGS and (inner := _source(get_args(kind)[1], "each")) != "each":
        return f"{{name: {inner} for name, each in {name}.items()}}"
    if origin in SEQUENCES:
        items = item_kinds(kind)
        if len(items) > 1:
            return f"[{', '.join(_source(each, f'{name}[{i}]') for i, each in enumerate(items))}]"
        if (inner := _source(items[0], "each")) != "each":
            return f"[{inner} for each in {name}]"
    return name


@cache
def _reader(kind: Any) -> Callable[[Any], Any]:
    options, origin = alternatives(kind), get_origin(kind)
    if len(options) > 1:
        return _union_reader(options)
    if is_optional(kind):
        read = _reader(options[0])
        return lambda data: None if data is None else read(data)
    if is_class(kind):
        return _class_reader(kind)
    if kind is float:
        return lambda data: data if type(data) in (float, int) else float(data)
    if kind is int:
        return lambda data: data if isinstance(data, int | float) else int(data)
    if kind is str:
        return str
    if kind is bytes:
        return bytes.fromhex
    if kind is Path or (isinstance(kind, type) and issubclass(kind, Enum)):
        return cast(Callable[[Any], Any], kind)
    if origin in MAPPINGS:
        keys, values = get_args(kind)
        key, value = int if keys is int else _reader(keys), _reader(values)
        return lambda data: {key(name): value(each) for name, each in data.items()}
    if origin in SEQUENCES:
        make, reads = tuple if origin is Sequence else origin, [*map(_reader, item_kinds(kind))]
        if len(reads) == 1:
            return lambda data: make(map(reads[0], data))
        return lambda data: tuple(read(each) for read, each in zip(reads, data, strict=True))
    return lambda data: data


def _class_reader(cls: type) -> Callable[[Any], Any]:
    fields: list[tuple[str, str, Callable[[Any], Any]]] = []

    def read(data: Any) -> Any:
        if not fields:  # late, because a class may hold its own kind
            fields[:] = [(f.name, f.alias or f.name, _reader(kind)) for f, kind in stored(cls)]
        return cls(**{alias: each(data[name]) for name, alias, each in fields if name in data})

    return read


def _union_reader(options: tuple[Any, ...]) -> Callable[[Any], Any]:
    classes = {each.__name__: _reader(each) for each in options if is_class(each)}

    def read(data: Any) -> Any:
        if not (classes and isinstance(data, dict)):
            return tuple(data) if isinstance(data, list) else data
        # Without a tag it dates from when the field had one class, which stays the first.
        return classes[data.get(TAG) or next(iter(classes))](data)

    return read
