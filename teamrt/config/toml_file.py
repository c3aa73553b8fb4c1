"""Reads a TOML file as people really save it, and explains what is wrong with one."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from teamrt import limits
from teamrt.errors import InputError

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UNREADABLE = "\ufffd"
_STRING_OR_COMMENT = re.compile(r"""#.*|"(?:\\.|[^"\\])*+"?|'[^']*'""")
_LONG_STRING = r'''"""(?:\\[\s\S]|"(?!"")|[^"\\])*+"{0,5}|''' r"""'''(?:'(?!'')|[^'])*+'{0,5}"""
_NO_KEY = re.compile(rf"""{_LONG_STRING}|#.*|"(?:\\.|[^"\\\n])*+"?|'[^'\n]*+'?""")
# tomllib's time grows with the square of a key's parts.
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{limits.DEPTH}}}")
_DECIMAL_COMMA = re.compile(r"(?<![\d.])(-?\d+),(\d+)(?![\d.])")
# [3,5, 1,0] is valid TOML for four integers, but its author meant two numbers.
_COMMA_LIST = re.compile(r"\[\s*-?\d+(?:,\d+)?(?:,\s+-?\d+(?:,\d+)?)+\s*\]")
_REMEDIES = (
    (r"[“”„\u2018\u2019]", 'use straight quotes (")'),
    (r"[\u2212\u2013]", "use a plain minus sign (-)"),
    (r"[\u00a0\u202f\u200b\ufeff]", "the line holds an invisible character; type it again"),
    (r"(?i)=\s*(true|false|yes|no|on|off)\s*$", "write true or false, in lower case"),
    (r"(?i)=\s*[+-]?(nan|inf|infinity)\s*$", "give a finite number"),
    (r"=\s*$", "give a value, or remove the line"),
    (r"[=\[,]\s*-?\.\d|\d\.\s*($|[,\]])", "put a digit on both sides of the point, as in 0.5"),
    (r"=\s*-?0\d", "leave out the leading zero"),
    (r"=\s*-?[\d.]+\s*[^\d\s.,:]", "give the number alone, in the setting's unit"),
    (r'=\s*([A-Za-z/]|\d+\.\d+\.)[^"]*$', "put text in double quotes"),
    (r"^\s*[\w.]+\s*:", "write key = value"),
)


def read_toml(path: Path | str) -> dict[str, Any]:
    """The file's tables. Any Unicode encoding and line end will do, and any bytes in comments."""
    try:
        raw = limits.read_limited(Path(path), limits.TOML_FILE)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file; check the path") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; name a readable TOML file") from None
    text = _decode(raw)
    lines = text.split("\n")
    limits.check_count(len(lines), limits.TOML_LINES, "lines", path)
    _refuse_unreadable(lines, path)
    try:
        data = parse_toml(text, path)
    except ValueError as error:
        raise InputError(_explain(str(error), lines, path)) from None
    for number, line in enumerate(lines, 1):
        for listed in _COMMA_LIST.findall(_code(line)):
            if comma := _DECIMAL_COMMA.search(listed):
                raise InputError(
                    f"{_at(path, number, line)}: {_use_a_point(comma)}, "
                    "or a space after every comma if these are separate numbers"
                )
    return data


def parse_toml(text: str, where: object) -> dict[str, Any]:
    """Raises ValueError for bad TOML, and InputError past the limits."""
    bare = _NO_KEY.sub("_", text)
    if _DEEP_KEY.search(bare):
        raise limits.too_deep(where)
    limits.check_count(bare.count(",") // 2, limits.VALUES, "values", where)  # spares the parsing
    try:
        data = tomllib.loads(text)
    except RecursionError:
        raise limits.too_deep(where) from None
    limits.check_shape(data, where)
    return data


def _decode(raw: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in raw[:200]:
        encoding = "utf-16-be" if raw[0::2].count(0) > raw[1::2].count(0) else "utf-16-le"
    text = raw.decode(encoding, errors="replace").lstrip("\ufeff").rstrip("\x1a")
    return re.sub(r"(?<!\r)\r++\n", "\n", text).replace("\r", "\n")


def _refuse_unreadable(lines: list[str], path: Path | str) -> None:
    """A file does not say which code page it uses, so outside comments we do not guess."""
    for number, line in enumerate(lines, 1):
        bare = _STRING_OR_COMMENT.sub(lambda found: "" if found[0][0] == "#" else found[0], line)
        if _UNREADABLE in bare:
            raise InputError(f"{_at(path, number, line)}: unknown encoding; save the file as UTF-8")


def _code(line: str) -> str:
    """The line without its comment and with its strings emptied."""
    return _STRING_OR_COMMENT.sub(lambda found: "" if found[0][0] == "#" else '""', line)


def _at(path: Path | str, number: int, line: str) -> str:
    shown = "".join(letter if letter.isprintable() else " " for letter in line).strip()
    return f"{path}, line {number}: `{shown[:80]}`"


def _use_a_point(comma: re.Match[str]) -> str:
    return f"{comma[0]} has a decimal comma; write {comma[1]}.{comma[2]}"


def _explain(error: str, lines: list[str], path: Path | str) -> str:
    found = re.fullmatch(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", error, re.S)
    if not found:
        return f"{path}: not a TOML file; write [table] and key = value lines"
    number = int(found[2]) if found[2] else len("\n".join(lines).rstrip().split("\n"))
    line = lines[number - 1]
    return f"{_at(path, number, line)}: {_remedy(found[1], line)}"


def _remedy(problem: str, line: str) -> str:
    if "twice" in problem or "overwrite" in problem:
        return "this is given twice; keep one, with all of a table's keys under one heading"
    if "\\" in line and re.search("(?i)escape|hex", problem):
        return "put text with backslashes in single quotes"
    code = _code(line)[:1000]  # some of the patterns are slow on more
    if comma := _DECIMAL_COMMA.search(code):
        return _use_a_point(comma)
    general = f"not valid TOML ({problem}); check its quotes, brackets and commas"
    return next((remedy for pattern, remedy in _REMEDIES if re.search(pattern, code)), general)
