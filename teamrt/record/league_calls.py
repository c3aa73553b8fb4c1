"""The calls in a referee box's log. A line is Unix ms, two clocks, the game's state, and the call.

    1467554852902,03:29(01:18),2nd Half,K,CYAN Kickoff                       version 1
    1798088068189,00:21(00:08),1st Half - STOP,Substitution,robotID:3,Water   version 2.2

Some builds between the two wrote the JSON that they sent in place of the character.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import permutations

from attrs import frozen

from teamrt.game.commands import Call, Command, Side
from teamrt.game.refbox_wire import JsonDecoder, LegacyDecoder

#: As in Comms.pde of RoboCup-MSL/RefBox, and in logs of version 2.2.
_TO_BOTH = {
    "START": Command.START,
    "STOP": Command.STOP,
    "Drop Ball": Command.DROP_BALL,
    "Park": Command.PARK,
    "1st half": Command.FIRST_HALF,
    "2nd half": Command.SECOND_HALF,
    "Overtime 1st half": Command.FIRST_HALF_OVERTIME,
    "Overtime 2nd half": Command.SECOND_HALF_OVERTIME,
    "Halftime": Command.HALF_TIME,
    "End Game": Command.END_GAME,
    "Game Over": Command.GAMEOVER,
    "Reset Game": Command.RESET,
}
_TO_A_TEAM = {
    "Welcome": Command.WELCOME,
    "Kickoff": Command.KICKOFF,
    "Freekick": Command.FREEKICK,
    "Goalkick": Command.GOALKICK,
    "Throw In": Command.THROWIN,
    "Corner": Command.CORNER,
    "Penalty": Command.PENALTY,
    "Goal+": Command.GOAL,
    "Goal-": Command.SUBGOAL,
    "Repair": Command.REPAIR,
    "Repair ended": Command.REPAIR_END,
    "Yellow Card": Command.YELLOW_CARD,
    "Double Yellow": Command.DOUBLE_YELLOW,
    "Red Card": Command.RED_CARD,
    "Substitution": Command.SUBSTITUTION,
    "Is Alive": Command.IS_ALIVE,
}
_LINE = re.compile(
    r"^\ufeff?(?P<stamp>[0-9]{10,15}),[^,\n]{0,60},[^,\n]{0,60},"
    r"(?P<call>\{[^{}]{0,200}\}|[^,\n]{1,30}),"
    r"(?:robotID:(?P<robot>[0-9]{1,2}),)?(?P<team>[^\r\n]{0,60})",
    re.MULTILINE,
)
_LABEL = re.compile(r'"targetTeam"\s{0,9}:\s{0,9}"([\w.:]{1,60})"')
#: "Left" proves nothing: one of the box's dialogs writes it for both sides.
_ON_THE_RIGHT = re.compile(
    r"accepted - Right\r?\n[^\n]{0,140},Welcome,([^\r\n]{1,60})", re.MULTILINE
)
_GUESSED = "The team that the referee names first is taken for A; the score may be reversed"
_NAMESAKES = "Both teams have one name in the referee's log, so all their calls count for A"


@frozen
class Calls:
    #: By Unix milliseconds, in order.
    calls: list[tuple[int, Call]]
    #: Why a call may count for the wrong team.
    doubt: str | None = None


def find_lines(text: str) -> Iterator[re.Match[str]]:
    return _LINE.finditer(text)


def read_calls(text: str, us: str, short_names: Mapping[str, str]) -> Calls:
    """`us` is A or B. `short_names` are those in the files of A and B, as far as they exist."""
    lines = list(find_lines(text))
    sides, doubt = _sides(text, lines, short_names)
    characters, messages = LegacyDecoder("cyan" if us == "A" else "magenta"), JsonDecoder()
    labels = list(dict.fromkeys(_LABEL.findall(text)))
    messages.label = (*labels, "", "")[us == "B"]
    calls = []
    for line in lines:
        written = line["call"]
        if written.startswith("{"):
            found = [] if "WELCOME" in written else messages.feed(written.encode() + b"\0")
        elif len(written) == 1:
            found = characters.feed(written.encode())
        else:
            found = _in_words(line, "us" if sides.get(line["team"]) == us else "them")
        calls += [(int(line["stamp"]), c) for c in found if c.command is not Command.WELCOME]
    return Calls(sorted(calls, key=lambda each: each[0]), _GUESSED if labels else doubt)


def _in_words(line: re.Match[str], side: Side) -> list[Call]:
    if command := _TO_BOTH.get(line["call"]):
        return [Call(command)]
    if command := _TO_A_TEAM.get(line["call"]):
        return [Call(command, side, int(line["robot"]) if line["robot"] else None)]
    return []  # such as "null", for a button that was clicked twice


def _sides(
    text: str, lines: list[re.Match[str]], short_names: Mapping[str, str]
) -> tuple[dict[str, str], str | None]:
    """A or B for each long name, and any doubt about that."""
    named = [line for line in lines if line["call"] in _TO_A_TEAM]
    welcomed = [line["team"] for line in named if line["call"] == "Welcome"]
    names = list(dict.fromkeys([*welcomed, *(line["team"] for line in named)]))
    if not names:
        return {}, None
    if len(short_names) == 2 and short_names["A"] == short_names["B"]:
        return {names[0]: "A"}, _NAMESAKES
    right = set(_ON_THE_RIGHT.findall(text))

    def evidence(order: tuple[str, ...]) -> tuple[int, int]:
        pairs = list(zip(names, order, strict=False))
        return (
            sum(_likeness(short_names.get(side, ""), name) for name, side in pairs),
            sum(side == "B" and name in right for name, side in pairs),
        )

    first, second = permutations("AB")
    sides = dict(zip(names, max(first, second, key=evidence), strict=False))
    doubt = _GUESSED if evidence(first) == evidence(second) else None
    if others := names[2:]:  # while nobody is connected, a side bears the box's own name for it
        sides |= {name: "B" if "right" in name.lower() else "A" for name in others}
        doubt = (
            doubt or f"The referee also names {others[0]!r}, which is taken for {sides[others[0]]}"
        )
    return sides, doubt


def _likeness(short: str, long: str) -> int:
    """The league's short names are a part of the long ones, or initials such as TU/e."""
    short, long = ("".join(filter(str.isalnum, name.lower())) for name in (short, long))
    letters = iter(long)
    return bool(short) * ((short == long) + (short in long) + all(c in letters for c in short))
