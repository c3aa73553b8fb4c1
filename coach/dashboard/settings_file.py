"""Writes numbers into `team.toml`, and leaves every other byte as it is."""

import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from difflib import SequenceMatcher
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from coach.whole_file import replace_file
from teamrt.config.toml_file import read_toml
from teamrt.errors import InputError

_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")  # UTF-32's mark holds UTF-16's
_LINE = re.compile(r"([^\r\n]*)(\r*\n|\r)")
_MARK, _DOS_END = "\ufeff", "\x1a"


#: Keys and their values, by the parts of their table's name.
Tables = Mapping[tuple[str, ...], Mapping[str, float]]


def save_weights(path: Path, field: str, weights: Mapping[str, float]) -> None:
    """Set keys of `[mu.FIELD]`."""
    save_tables(path, {("mu", field): weights})


def save_tables(path: Path, tables: Tables) -> None:
    """The file is replaced whole or not at all, and made if missing."""
    path, name = path.resolve(), ""
    try:
        raw = b""
        if path.exists():
            read_toml(path)  # explains a file that has been broken since the start
            raw = path.read_bytes()
        encoding = _encoding(raw)
        errors = "surrogateescape" if encoding == "utf-8" else "surrogatepass"
        text = raw.decode(encoding, errors)
        for table, values in tables.items():
            name = ".".join(table)
            text = _edited(text, table, values)
        replace_file(path, text.encode(encoding, errors))
    except OSError as error:
        raise InputError(
            f"{path}: {error.strerror}; nothing was saved. Make the file and its folder writable"
        ) from None
    except (TOMLKitError, ValueError, TypeError, AttributeError):
        raise InputError(
            f"{path}: {name}: cannot be changed safely, so nothing was saved. "
            f"Put its keys under one heading, [{name}]"
        ) from None


def _encoding(raw: bytes) -> str:
    """Comments in a code page pass through UTF-8 as escaped bytes."""
    marked = next((name for name in _ENCODINGS if raw.startswith(_MARK.encode(name))), None)
    if marked or b"\0" not in raw[:200]:
        return marked or "utf-8"
    return "utf-16-be" if raw[0::2].count(0) > raw[1::2].count(0) else "utf-16-le"


def _edited(text: str, table: tuple[str, ...], values: Mapping[str, float]) -> str:
    body = text.lstrip(_MARK)
    head, body, tail = text[: len(text) - len(body)], body.rstrip(_DOS_END), body
    tail = tail[len(body) :]
    usual = Counter(end for _, end in _LINE.findall(body)).most_common(1)
    newline = usual[0][0] if usual else "\n"
    if body and not body.endswith(("\n", "\r")):
        body += newline
    lines, ends = [line for line, _ in _LINE.findall(body)], [e for _, e in _LINE.findall(body)]
    changed = _set("".join(f"{line}\n" for line in lines), table, values).split("\n")[:-1]
    new_ends = [newline] * len(changed)
    for old, new, count in SequenceMatcher(None, lines, changed, False).get_matching_blocks():
        new_ends[new : new + count] = ends[old : old + count]
    return head + "".join(line + end for line, end in zip(changed, new_ends, strict=True)) + tail


def _set(text: str, table: tuple[str, ...], values: Mapping[str, float]) -> str:
    wanted = tomllib.loads(text)
    parent = reduce(lambda outer, name: outer.setdefault(name, {}), table[:-1], wanted)
    if table[-1] in parent:
        document: Any = tomlkit.parse(text)
        reduce(getitem, table, document).update(values)
        text = _lift_new_lines(text, tomlkit.dumps(document))
    else:
        nested: dict[str, Any] = dict(values)
        for name in reversed(table):
            nested = {name: nested}
        text += "\n" * bool(text) + tomlkit.dumps(nested)
    parent.setdefault(table[-1], {}).update(values)
    if tomllib.loads(text) != wanted:
        raise ValueError("the edit would change something else")
    return text if text.endswith("\n") else f"{text}\n"


def _lift_new_lines(before: str, after: str) -> str:
    """tomlkit puts a new key below a table's last comments, which are about the next table."""
    lines = after.split("\n")
    for change, _, _, start, end in SequenceMatcher(None, before.split("\n"), lines).get_opcodes():
        top = start
        while change == "insert" and top > 0 and lines[top - 1].lstrip()[:1] in ("", "#"):
            top -= 1
        lines[top:end] = lines[start:end] + lines[top:start]
    return "\n".join(lines)
