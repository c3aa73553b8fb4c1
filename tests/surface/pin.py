"""Compares the public surface with surface.txt. Run as a module, it adds what is new."""

import sys
from pathlib import Path

from tests.surface.listing import surface

PINNED = Path(__file__).with_name("surface.txt")
UPDATE = "make surface"


def pinned() -> list[str]:
    return PINNED.read_text(encoding="utf-8").splitlines()


def broken(promised: list[str], present: list[str]) -> list[str]:
    signatures = dict(map(_split, (line for line in present if line.endswith(")"))))

    def extended(line: str) -> bool:
        name, old = _split(line)
        return line.endswith(")") and name in signatures and _accepts(signatures[name], old)

    return [line for line in promised if line not in present and not extended(line)]


def _split(line: str) -> tuple[str, list[str]]:
    name, _, parameters = line.removesuffix(")").partition("(")
    return name, parameters.replace(",", "").split()


def _accepts(new: list[str], old: list[str]) -> bool:
    """Whether every call of the old signature fits the new one."""

    def positional(words: list[str]) -> list[str]:
        return [word.rstrip("=") for word in words if word[0] != ":"]

    return (
        positional(new)[: len(positional(old))] == positional(old)
        and all(word in new or f"{word}=" in new for word in old)
        and all(word in old or word.endswith("=") for word in new)
    )


if __name__ == "__main__":
    present = surface()
    if lost := broken(pinned(), present):
        sys.exit("Released, but gone or changed:\n" + "\n".join(lost))
    PINNED.write_text("\n".join(present) + "\n", encoding="utf-8")
