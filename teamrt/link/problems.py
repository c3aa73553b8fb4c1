"""What is wrong with the link, in words that name the member."""

import json
from hashlib import sha256

from attrs import asdict

from teamrt.config.settings import Settings
from teamrt.link.messages import COACH

_SHOWN_FOR = 3.0  # s after its last sign
_TABLES = ("[team]", "[field]", "[rules]", "[link] round, mode or group", "[ends]")


def name_of(member: int) -> str:
    return "the coach" if member == COACH else f"robot {member}"


def fingerprint(settings: Settings) -> bytes:
    """Two bytes for each table that all members must agree on."""
    link = settings.link
    tables = [asdict(table) for table in (settings.team, settings.field, settings.rules)]
    tables.append({"round": link.round, "mode": link.mode, "group": link.group})
    tables.append(asdict(settings.ends))
    texts = (json.dumps(table, sort_keys=True, separators=(",", ":")) for table in tables)
    return b"".join(sha256(text.encode()).digest()[:2] for text in texts)


def differences(ours: bytes, theirs: bytes) -> list[str]:
    """The tables in which two fingerprints differ, of those that both cover."""
    covered = _TABLES[: len(theirs) // 2]
    return [
        t for i, t in enumerate(covered) if ours[2 * i : 2 * i + 2] != theirs[2 * i : 2 * i + 2]
    ]


class Problems:
    """One line for each member and kind, so that no flood can make it grow."""

    def __init__(self) -> None:
        self._noted: dict[tuple[int, str], tuple[str, float]] = {}

    def note(self, member: int, kind: str, detail: str, now: float) -> None:
        self._noted[member, kind] = detail, now

    def current(self, now: float) -> dict[tuple[int, str], str]:
        return {
            key: f"{name_of(key[0])} {detail}"
            for key, (detail, time) in sorted(self._noted.items())
            if now - time < _SHOWN_FOR
        }
