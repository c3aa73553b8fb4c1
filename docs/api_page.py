"""Writes docs/api.md from the docstrings: `python -m docs.api_page`."""

import inspect
import re
from collections.abc import Iterator
from enum import Enum
from pathlib import Path
from typing import Any, get_args

import attrs

from teamrt import api, testing
from teamrt.world.situation import Situation
from tests.surface.listing import RECEIVED

PAGE = Path("docs/api.md")

_HEAD = """# API

<!-- `make docs` writes this page from the docstrings. -->

All of this comes from `teamrt.api`, and the last section from `teamrt.testing`. Units are metres,
seconds and radians. +x points at their goal, and +y to the left. The
[tutorial](tutorial.md) shows it in use."""
#: Each name goes to the first section that has the start of its module's name.
_SECTIONS = {
    "Skills": ("teamrt.decide.skill", "teamrt.decide.intent", "teamrt.config.tunable"),
    "Plays": ("teamrt.decide.plays",),
    "Queries": ("teamrt.decide.queries",),
    "The world": ("teamrt.world", "teamrt.ball", "teamrt.config"),
    "Geometry": ("teamrt.geometry",),
    "Moves": ("teamrt.motion", "teamrt.decide.passes", "types"),
    "Roles and messages": ("teamrt.decide.role", "teamrt.rules", "teamrt.link"),
    "Mu-fields": ("teamrt.decide.mu", "numpy", "collections"),
    "Testing": ("teamrt.testing",),
}
_WITHOUT_DOCSTRINGS = {
    "ZERO": "`Vec(0, 0)`.",
    "Move": "Any of " + ", ".join(f"`{kind.__name__}`" for kind in get_args(api.Move)) + ".",
    "mu.Array": "A NumPy array of floats.",
    "mu.Term": "A function from arrays of x and y to values from 0 to 1.",
    "mu.PASS": "The `MuField` by which `best_pass` chooses.",
}
_COMMENTED_FIELD = re.compile(r"((?:^ +#: .*\n)+) +(\w+):", re.MULTILINE)
_MODULE = re.compile(r"\b(?:[a-z_]+\.)+(?=[A-Z])")
# The long unions behind these names say less than the names do.
_ALIASES = {
    r"RunTo \| PassTo \| Shoot \| Use \| Callable\[\[World, Cast\], Intent\]": "Action",
    r"Callable\[\[World, Cast\], bool\]": "Condition",
    r"Vec \| Callable\[\[World, Cast\], Vec\]": "Place",
    r"Halt \| GoTo[\w |]*": "Move",
    r"<factory>|NOTHING": "...",
}


def entries() -> dict[str, Any]:
    named = {name: getattr(api, name) for name in api.__all__ if name != "mu"}
    named |= {f"mu.{name}": getattr(api.mu, name) for name in api.mu.__all__}
    named |= {name: getattr(testing, name) for name in testing.__all__}
    return named | {"Situation": Situation}


def page() -> str:
    left, blocks = entries(), [_HEAD]
    for title, starts in _SECTIONS.items():
        blocks.append(f"## {title}")
        for name in [name for name, thing in left.items() if _home(name, thing).startswith(starts)]:
            blocks += _entry(name, left.pop(name))
    assert not left, f"no section for {list(left)}"
    return "\n\n".join(blocks) + "\n"


def description(name: str, thing: Any) -> str:
    return _WITHOUT_DOCSTRINGS.get(name) or inspect.cleandoc(thing.__doc__ or "")


def _home(name: str, thing: Any) -> str:
    return "teamrt.decide.mu" if name.startswith("mu.") else getattr(thing, "__module__", "types")


def _entry(name: str, thing: Any) -> Iterator[str]:
    yield f"### {name}"
    plain = name in _WITHOUT_DOCSTRINGS
    is_enum = inspect.isclass(thing) and issubclass(thing, Enum)
    handed = name.removeprefix("mu.") in RECEIVED or getattr(thing, "_is_protocol", False)
    if not (plain or is_enum or handed):
        yield f"`{name}{_signature(thing)}`"
    yield description(name, thing)
    if is_enum:
        yield ", ".join(f"`{member}`" for member in thing.__members__)
    elif inspect.isclass(thing) and not plain and (members := list(_members(thing))):
        yield "\n".join(members)


def _members(cls: type) -> Iterator[str]:
    fields = attrs.fields_dict(cls) if attrs.has(cls) else {}
    found = _COMMENTED_FIELD.findall(inspect.getsource(cls))
    comments = {name: comment.replace("#:", "") for comment, name in found}
    promised = RECEIVED.get(cls.__name__)
    own = [name for name in {**fields, **vars(cls)} if name[0] != "_"]
    for name in own if promised is None else promised.split():
        member = getattr(cls, name, None)
        if name in fields:
            head, text = f"{name}: {_type(fields[name].type)}", comments.get(name, "")
            if promised is None and not text:
                continue  # the signature says it all
        elif isinstance(member, property):
            head = f"{name}: {_type(member.fget.__annotations__['return'])}"
            text = member.__doc__ or ""
        else:
            head, text = f"{name}{_signature(member)}", member.__doc__ or ""
        yield f"- `{head}` {' '.join(text.split())}".rstrip()


def _signature(thing: Any) -> str:
    signature = inspect.signature(thing)
    given = [each for each in signature.parameters.values() if each.name != "self"]
    signature = signature.replace(parameters=given)
    if inspect.isclass(thing):
        signature = signature.replace(return_annotation=signature.empty)
    return _type(re.sub(r"(: |-> )'([^']*)'", r"\1\2", str(signature)))


def _type(kind: Any) -> str:
    text = kind.__name__ if type(kind) is type else str(kind)
    text = _MODULE.sub("", re.sub(r"<(\w+\.\w+): [^>]*>", r"\1", text))
    for pattern, alias in _ALIASES.items():
        text = re.sub(pattern, alias, text)
    return text


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
