"""Writes mu-field weights into `team.toml`, and leaves every other byte as it is."""

import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from difflib import SequenceMatcher
from pathlib import Path

import tomlkit
from tomlkit.exceptions import TOMLKitError

from coach.whole_file import replace_file
from teamrt.config.toml_file import read_toml
from teamrt.errors import InputError

_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")  # UTF-32's mark holds UTF-16's
_LINE = re.compile(r"([^\r\n]*)(\r*\n|\r)")
_MARK, _DOS_END = "\ufeff", "\x1a"


def save_weights(path: Path, field: str, weights: Mapping[str, float]) -> None:
    """Set keys of `[mu.FIELD]`. The file is replaced whole or not at all, and made if missing."""
    path = path.resolve()
    try:
        raw = b""
        if path.exists():
            read_toml(path)  # explains a file that has been broken since the start
            raw = path.read_bytes()
        encoding = _encoding(raw)
        errors = "surrogateescape" if encoding == "utf-8" else "surrogatepass"
        text = _edited(raw.decode(encoding, errors), field, weights)
        replace_file(path, text.encode(encoding, errors))
    except OSError as error:
        raise InputError(
            f"{path}: {error.strerror}; nothing was saved. Make the file and its folder writable"
        ) from None
    except (TOMLKitError, ValueError, TypeError, AttributeError):
        raise InputError(
            f"{path}: mu.{field}: cannot be changed safely, so nothing was saved. "
            f"Put its weights under one heading, [mu.{field}]"
        ) from None


def _encoding(raw: bytes) -> str:
    """Comments in a code page pass through UTF-8 as escaped bytes."""
    marked = next((name for name in _ENCODINGS if raw.startswith(_MARK.encode(name))), None)
    if marked or b"\0" not in raw[:200]:
        return marked or "utf-8"
    return "utf-16-be" if raw[0::2].count(0) > raw[1::2].count(0) else "utf-16-le"


def _edited(text: str, field: str, weights: Mapping[str, float]) -> str:
    body = text.lstrip(_MARK)
    head, body, tail = text[: len(text) - len(body)], body.rstrip(_DOS_END), body
    tail = tail[len(body) :]
    usual = Counter(end for _, end in _LINE.findall(body)).most_common(1)
    newline = usual[0][0] if usual else "\n"
    if body and not body.endswith(("\n", "\r")):
        body += newline
    lines, ends = [line for line, _ in _LINE.findall(body)], [e for _, e in _LINE.findall(body)]
    changed = _set("".join(f"{line}\n" for line in lines), field, weights).split("\n")[:-1]
    new_ends = [newline] * len(changed)
    for old, new, count in SequenceMatcher(None, lines, changed, False).get_matching_blocks():
        new_ends[new : new + count] = ends[old : old + count]
    return head + "".join(line + end for line, end in zip(changed, new_ends, strict=True)) + tail


def _set(text: str, field: str, weights: Mapping[str, float]) -> str:
    wanted = tomllib.loads(text)
    if field in wanted.get("mu", {}):
        document = tomlkit.parse(text)
        document["mu"][field].update(weights)
        text = _lift_new_lines(text, tomlkit.dumps(document))
    else:
        text += "\n" * bool(text) + tomlkit.dumps({"mu": {field: dict(weights)}})
    wanted.setdefault("mu", {}).setdefault(field, {}).update(weights)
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
