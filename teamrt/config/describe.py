"""Writes the commented `team.toml` and the reference page, both from the tunables."""

import inspect
import json
import re
from collections.abc import Iterator, Mapping
from enum import Enum
from pathlib import Path
from typing import Any, get_args, get_origin

import attrs

from teamrt.config import schema
from teamrt.config.load import FORMAT
from teamrt.config.settings import Settings
from teamrt.config.tables.platform import PLATFORMS, Platform
from teamrt.config.tunable import tunable

_TEMPLATE_HEAD = f"""\
## The settings of the whole team: copy this file to every robot and to the base station.
## Each line shows a default. To change one, remove its "# " and edit the value.
## Units are SI, angles are radians. `teamrt check` finds mistakes.
##
## To set something for one robot only, repeat its table at the end under robot.N:
##
##     [robot.3.platform]
##     preset = "omni4"
##     max_speed = 2.5

format = {FORMAT}
"""
_REFERENCE_HEAD = """\
# Settings

Every key of `team.toml`; [configuration.md](configuration.md) explains the file.
`make docs` writes this page from the declarations in the source.
"""


@attrs.frozen
class Table:
    """A table of the file. An `optional` one means something merely by being there."""

    heading: str
    summary: str
    keys: tuple[schema.Key, ...]
    optional: bool


def tables(
    skills: Mapping[str, type],
    root: type = Settings,
    fields: Mapping[str, tuple[str, Mapping[str, float]]] | None = None,
) -> list[Table]:
    """Every table that has keys, with its defaults. A mu-field is its meaning and weights."""
    found = list(_inside(root, "", None, optional=False))
    for name, skill in skills.items():
        found += _table(skill, f"skills.{name}", None, optional=False)
    for name, (meaning, weights) in (fields or {}).items():
        terms = {term: tunable(weight, "", "weight") for term, weight in weights.items()}
        kind = attrs.make_class(name, terms, class_body={"__doc__": meaning})
        kind.__annotations__ = dict.fromkeys(terms, float)
        found += _table(kind, f"mu.{name}", None, optional=False)
    return [table for table in found if table.keys]


def _table(
    cls: type, name: str, default: Any, *, optional: bool, repeated: bool = False
) -> Iterator[Table]:
    keys = tuple(key for key in _keys(cls, default) if _table_class(key.kind) is None)
    summary = " ".join(inspect.cleandoc(cls.__doc__ or "").split("\n\n")[0].split())
    yield Table(f"[[{name}]]" if repeated else f"[{name}]", summary, keys, optional)
    yield from _inside(cls, f"{name}.", default, optional=optional)


def _inside(cls: type, prefix: str, default: Any, *, optional: bool) -> Iterator[Table]:
    for key in _keys(cls, default):
        inner, name = _table_class(key.kind), prefix + key.name
        if inner is None:
            continue
        if inner is key.kind:
            yield from _table(inner, name, key.default, optional=optional)
        elif inner in schema.alternatives(key.kind):
            yield from _table(inner, name, key.default, optional=True)
        elif get_origin(key.kind) in (Mapping, dict):
            yield from _table(inner, f"{name}.NAME", None, optional=True)
        else:
            yield from _table(inner, name, None, optional=True, repeated=True)


def _keys(cls: type, default: Any) -> Iterator[schema.Key]:
    for key in schema.keys_of(cls).values():
        yield attrs.evolve(key, default=getattr(default, key.name)) if type(default) is cls else key


def _table_class(kind: Any) -> type | None:
    return next((each for each in (kind, *get_args(kind)) if schema.is_table(each)), None)


def template(described: list[Table]) -> str:
    """A `team.toml` that changes nothing. Lines that start with "##" are not for uncommenting."""
    lines = [_TEMPLATE_HEAD]
    for table in described:
        lines += [f"## {table.summary}", f"## {table.heading}" if table.optional else table.heading]
        for key in table.keys:
            is_set = _has_default(key)
            mark = "#" if is_set and not table.optional else "##"
            setting = f"{mark} {key.name} = {_toml(key.default) if is_set else '...'}"
            unit = f"[{key.about.unit}] " if key.about and key.about.unit else ""
            possible = f" ({words})" if (words := _possible(key)) else ""
            lines.append(f"{setting:<35} # {unit}{_meaning(key)}{possible}")
        lines.append("")
    return "\n".join(lines)


def reference(described: list[Table]) -> str:
    """The page docs/settings.md."""
    lines = [_REFERENCE_HEAD]
    for table in described:
        lines += [f"## `{table.heading}`", "", table.summary, ""]
        lines += _grid(["Key", "Default", "Unit", "Meaning", "Possible"], map(_row, table.keys))
    presets = (
        [f"`{name}`", *(_code(getattr(platform, name)) for platform in PLATFORMS.values())]
        for name in schema.keys_of(Platform)
        if name != "preset"
    )
    lines += ["## Platform presets", "", *_grid(["Key", *PLATFORMS], presets)]
    return "\n".join(lines)


def _row(key: schema.Key) -> list[str]:
    default = _code(key.default) if _has_default(key) else "required" if key.required else "none"
    unit = key.about.unit if key.about else ""
    return [f"`{key.name}`", default, unit, _meaning(key), _possible(key)]


def _grid(header: list[str], rows: Iterator[list[str]]) -> list[str]:
    cells = ([cell.replace("|", "\\|") for cell in row] for row in rows)
    return [*(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *cells)), ""]


def _code(value: Any) -> str:
    """Long fractions, such as those of pi, are rounded for reading."""
    return "`" + re.sub(r"\d+\.\d{8,}", lambda long: f"{float(long[0]):.4f}", _toml(value)) + "`"


def _has_default(key: schema.Key) -> bool:
    return not key.required and key.default is not None


def _meaning(key: schema.Key) -> str:
    return key.about.meaning if key.about else ""


def _possible(key: schema.Key) -> str:
    names = [name for kind in (key.kind, *get_args(key.kind)) for name in schema.choices(kind)]
    return ", ".join(names) or schema.bounds(key.about)


def _toml(value: Any) -> str:
    if isinstance(value, schema.WRITTEN_AS_LISTS):
        value = attrs.astuple(value)
    if isinstance(value, Mapping):
        pairs = (f"{_toml(schema.spelling(key))} = {_toml(each)}" for key, each in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, tuple | list | frozenset):
        return "[" + ", ".join(map(_toml, value)) + "]"
    plain = schema.spelling(value) if isinstance(value, Enum | Path) else value
    return json.dumps(plain, ensure_ascii=False)
