"""The command that plays a failing match again."""

import shlex
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from teamrt.tournament.schedule import Fixture


def command_line(command: str, options: Mapping[str, object]) -> str:
    """Options that are off or empty are left out."""
    words = ["teamrt", command]
    for name, value in options.items():
        if value is True:
            words.append(f"--{name}")
        elif value or name == "seed":
            words += f"--{name}", f"{value:.12g}" if isinstance(value, float) else str(value)
    return shlex.join(words)


def match_command(fixture: "Fixture") -> str:
    """`sim` can neither sweep nor exchange the teams, so those take a small tournament."""
    pairing = fixture.pairing
    file, _, swept = pairing.team.partition(" with ")
    if "=" not in swept:
        file, swept = pairing.team, ""
    options: dict[str, object] = {
        "seed": fixture.seed,
        "duration": pairing.duration,
        "opponent": pairing.opponent,
        "config": file != "defaults" and file,
        "link-loss": pairing.link_loss,
        "conditions": pairing.conditions != "clean" and pairing.conditions,
        "faults": pairing.faults,
        "broken": pairing.broken,
    }
    if not (swept or fixture.swapped):
        return command_line("sim", options)
    if swept.startswith("simulator.conditions"):
        del options["conditions"]
    return command_line(
        "tournament", options | {"sweep": swept, "matches": 1, "results": "again.jsonl"}
    )


def failure_note(troubles: Sequence[str], command: str) -> str:
    return f"Failed: {'; '.join(troubles) or 'a skill raised'}. To repeat it: {command}"
