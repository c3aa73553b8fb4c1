"""JSON schemas of recorded values, in the narrow form that Lichtblick and Foxglove parse.

They want one plain type for each field, `properties` in each object, and no array of arrays. A
field that has no such form is left out of the schema, and is in the messages all the same.
"""

from enum import Enum
from functools import reduce
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from teamrt.config.schema import alternatives
from teamrt.record.codec import MAPPINGS, SEQUENCES, TAG, is_class, is_optional, item_kinds, stored

Schema = dict[str, Any]

_PLAIN = {
    bool: "boolean",
    int: "integer",
    float: "number",
    str: "string",
    bytes: "string",
    Path: "string",
}


def json_schema(cls: type) -> Schema:
    return {"title": cls.__name__, **(_schema(cls, ()) or {})}


def _schema(kind: Any, within: tuple[type, ...]) -> Schema | None:
    options, origin = alternatives(kind), get_origin(kind)
    if len(options) > 1 or is_optional(kind):
        merged = reduce(_merged, (_schema(option, within) for option in options))
        if merged and len(options) > 1 and "properties" in merged:
            merged["properties"][TAG] = {"type": "string"}
        # OpenAPI's word, which the viewers pass over; they refuse a type of [X, "null"].
        return merged | {"nullable": True} if merged and is_optional(kind) else merged
    if is_class(kind) and kind not in within:
        fields = {field.name: _schema(each, (*within, kind)) for field, each in stored(kind)}
        return {"type": "object", "properties": {k: v for k, v in fields.items() if v}}
    if origin is Literal or (isinstance(kind, type) and issubclass(kind, Enum)):
        values = get_args(kind) or [member.value for member in kind]
        return reduce(_merged, (_schema(type(value), within) for value in values))
    if origin in MAPPINGS:
        each = _schema(get_args(kind)[1], within)
        return {"type": "object", "properties": {}, "additionalProperties": each or True}
    if origin in SEQUENCES:
        items = reduce(_merged, (_schema(each, within) for each in item_kinds(kind)))
        # Lichtblick would also look inside a null in an array of objects.
        if (
            items
            and items["type"] != "array"
            and not ("properties" in items and "nullable" in items)
        ):
            return {"type": "array", "items": items}
    return {"type": _PLAIN[kind]} if kind in _PLAIN else None


def _merged(one: Schema | None, other: Schema | None) -> Schema | None:
    """One schema for values of either; an object gets the fields of both."""
    if one is None or other is None:
        return None
    if {one["type"], other["type"]} == {"integer", "number"}:
        return one | other | {"type": "number"}
    if one["type"] != other["type"]:
        return None
    merged = one | other
    if "items" in merged:
        merged["items"] = _merged(one["items"], other["items"])
        return merged if merged["items"] else None
    if "properties" in merged:
        ours, theirs = one["properties"], other["properties"]
        fields = ours | theirs | {k: _merged(ours[k], theirs[k]) for k in ours if k in theirs}
        return merged | {"properties": {k: v for k, v in fields.items() if v}}
    return merged
