"""A strict msgpack codec, derived from type annotations.

An attrs class travels as an array of its fields in order. A reader ignores fields beyond those
it knows and gives missing ones their defaults, so a format may grow by appending fields that have
defaults. A union of several types travels as `[index, value]` and may also grow at its end.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum
from functools import cache
from operator import attrgetter
from types import NoneType, UnionType
from typing import (
    Any,
    Generic,
    Literal,
    NamedTuple,
    TypeVar,
    Union,
    cast,
    get_args,
    get_origin,
    get_type_hints,
)

import attrs
import msgpack

T = TypeVar("T")

LARGEST = 1e12
"""No quantity of ours comes near it, and below it squares and sums cannot overflow."""


class WireError(ValueError):
    """A value that cannot travel, or bytes that are not such a value."""


class Codec(Generic[T]):
    """Packs and unpacks one class.

    `compact` sends floats in 4 bytes, good for 7 digits, zero in one, and leaves out the fields
    at a class's end that have their defaults.
    """

    def __init__(self, kind: type[T], *, compact: bool = False) -> None:
        self._form = _form_of(cast(Any, kind), compact)
        self._compact = compact

    def pack(self, value: T) -> bytes:
        try:
            return cast(
                bytes, msgpack.packb(self._form.write(value), use_single_float=self._compact)
            )
        except (TypeError, AttributeError, OverflowError, UnicodeError) as error:
            raise WireError(f"a value is not of its declared type: {error}") from error

    def unpack(self, data: bytes) -> T:
        try:
            plain = msgpack.unpackb(data, use_list=False)
        except (ValueError, TypeError, msgpack.UnpackException) as error:
            raise WireError(f"not msgpack: {error}") from error
        return cast(T, self._form.read(plain))


class _Form(NamedTuple):
    """Turns one type into what msgpack knows, and back."""

    write: Callable[[Any], Any]
    read: Callable[[Any], Any]


def _unexpected(wanted: str, found: object) -> WireError:
    shown = f"{found!r:.40}" if isinstance(found, int | float | str) else type(found).__name__
    return WireError(f"expected {wanted}, found {shown}")


def _form_of(kind: Any, compact: bool) -> _Form:
    origin, arguments = get_origin(kind), get_args(kind)
    if kind is float:
        return _Form(_write_short_float if compact else _write_float, _read_float)
    if kind in (bool, int, str, bytes):
        return _exact(kind)
    if origin is Literal:
        return _choice({value: value for value in arguments})
    if origin in (Union, UnionType):
        return _union(arguments, compact)
    if origin is tuple and arguments[-1] is not ...:
        return _row([_form_of(argument, compact) for argument in arguments])
    if origin in (tuple, Sequence):
        return _sequence(_form_of(arguments[0], compact))
    if origin in (dict, Mapping):
        pairs = _sequence(_row([_form_of(argument, compact) for argument in arguments]))
        return _Form(lambda value: pairs.write(value.items()), lambda raw: dict(pairs.read(raw)))
    if isinstance(kind, type) and issubclass(kind, Enum):
        return _choice({member.value: member for member in kind})
    if attrs.has(kind):
        return _record(kind, compact)
    raise TypeError(f"{kind} has no wire form: use numbers, text, enums, tuples or attrs classes")


def _write_float(value: float) -> float:
    if -LARGEST < value < LARGEST:
        return float(value)
    raise _unexpected("a finite number", value)


def _write_short_float(value: float) -> float:
    return _write_float(value) or 0


def _read_float(raw: Any) -> float:
    if (type(raw) is float or type(raw) is int) and -LARGEST < raw < LARGEST:
        return float(raw)
    raise _unexpected("a finite number", raw)


def _exact(kind: type) -> _Form:
    def read(raw: Any) -> Any:
        if type(raw) is kind:
            return raw
        raise _unexpected(kind.__name__, raw)

    def write(value: Any) -> Any:
        # NumPy's integers and booleans are no subclasses of Python's, but equal them.
        plain = kind(value)
        if plain == value:
            return plain
        raise _unexpected(kind.__name__, value)

    return _Form(write, read)


def _choice(by_raw: Mapping[Any, Any]) -> _Form:
    by_value = {value: raw for raw, value in by_raw.items()}
    raw_types = {type(raw) for raw in by_raw}
    wanted = f"one of {list(by_raw)}"

    def write(value: Any) -> Any:
        if value in by_value:
            return by_value[value]
        raise _unexpected(wanted, value)

    def read(raw: Any) -> Any:
        if type(raw) in raw_types and raw in by_raw:
            return by_raw[raw]
        raise _unexpected(wanted, raw)

    return _Form(write, read)


def _union(arguments: Sequence[Any], compact: bool) -> _Form:
    kinds = [argument for argument in arguments if argument is not NoneType]
    form = _form_of(kinds[0], compact) if len(kinds) == 1 else _tagged(kinds, compact)
    if len(kinds) == len(arguments):
        return form
    write, read = form
    return _Form(
        lambda value: None if value is None else write(value),
        lambda raw: None if raw is None else read(raw),
    )


def _tagged(kinds: Sequence[Any], compact: bool) -> _Form:
    forms = [_form_of(kind, compact) for kind in kinds]
    tags = {get_origin(kind) or kind: tag for tag, kind in enumerate(kinds)}

    def write(value: Any) -> Any:
        tag = tags.get(type(value))
        if tag is None:
            raise _unexpected(f"one of {kinds}", value)
        return tag, forms[tag].write(value)

    def read(raw: Any) -> Any:
        if type(raw) is tuple and len(raw) == 2 and type(raw[0]) is int:
            if 0 <= raw[0] < len(forms):
                return forms[raw[0]].read(raw[1])
            raise _unexpected("a known tag", raw[0])
        raise _unexpected("a tag and a value", raw)

    return _Form(write, read)


def _sequence(item: _Form) -> _Form:
    write_item, read_item = item

    def write(values: Iterable[Any]) -> Any:
        return tuple(map(write_item, values))

    def read(raw: Any) -> Any:
        if type(raw) is tuple:
            return tuple(map(read_item, raw))
        raise _unexpected("an array", raw)

    return _Form(write, read)


def _row(forms: Sequence[_Form]) -> _Form:
    def convert(functions: Sequence[Callable[[Any], Any]]) -> Callable[[Any], Any]:
        def row(values: Any) -> Any:
            if isinstance(values, tuple) and len(values) == len(functions):
                return tuple(f(value) for f, value in zip(functions, values, strict=True))
            raise _unexpected(f"an array of {len(functions)}", values)

        return row

    return _Form(convert([form.write for form in forms]), convert([form.read for form in forms]))


def default_of(field: "attrs.Attribute[Any]") -> Any:
    """attrs.NOTHING if it has none that is the same for every instance."""
    default: Any = field.default
    if not hasattr(default, "factory"):
        return default
    return attrs.NOTHING if default.takes_self else default.factory()


@cache
def _record(kind: Any, compact: bool) -> _Form:
    hints = get_type_hints(kind)
    fields = [field for field in attrs.fields(kind) if field.init]
    if any(field.kw_only for field in fields):
        raise TypeError(f"{kind} has no wire form: its fields must be positional")
    forms = [_form_of(hints[field.name], compact) for field in fields]
    writers = [(attrgetter(f.name), form.write) for f, form in zip(fields, forms, strict=True)]
    readers = [form.read for form in forms]
    required = sum(field.default is attrs.NOTHING for field in fields)

    last_first = [(attrgetter(f.name), default_of(f)) for f in reversed(fields)] if compact else []

    def write(value: Any) -> Any:
        count = len(writers)
        for get, default in last_first:
            if default is attrs.NOTHING or get(value) != default:
                break
            count -= 1
        return [write_field(get(value)) for get, write_field in writers[:count]]

    def read(raw: Any) -> Any:
        if type(raw) is not tuple or len(raw) < required:
            raise _unexpected(f"{required} or more fields of {kind.__name__}", raw)
        try:
            return kind(*[read(item) for read, item in zip(readers, raw, strict=False)])
        except ValueError as error:
            raise WireError(f"{kind.__name__}: {error}") from None

    return _Form(write, read)
