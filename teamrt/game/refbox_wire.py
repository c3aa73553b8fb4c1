"""The referee box's two wire formats, as bytes in and calls out."""

import json
from typing import Any, Literal

from teamrt.game.commands import Call, Command, Side

__all__ = ["JsonDecoder", "LegacyDecoder", "encode_call"]

Colour = Literal["cyan", "magenta"]

#: Each command that names a team, with its legacy character for cyan; magenta's is lower case.
_TEAM_RESTARTS = {
    Command.KICKOFF: "K",
    Command.FREEKICK: "F",
    Command.GOALKICK: "G",
    Command.THROWIN: "T",
    Command.CORNER: "C",
    Command.PENALTY: "P",
}
_TEAM_EVENTS = {
    Command.GOAL: "A",
    Command.SUBGOAL: "D",
    Command.REPAIR: "O",
    Command.YELLOW_CARD: "Y",
    Command.DOUBLE_YELLOW: "B",
    Command.RED_CARD: "R",
}
_LEGACY_TO_BOTH = {
    "S": Command.STOP,
    "s": Command.START,
    "Z": Command.RESET,
    "N": Command.DROP_BALL,
    "L": Command.PARK,
    "1": Command.FIRST_HALF,
    "2": Command.SECOND_HALF,
    "3": Command.FIRST_HALF_OVERTIME,
    "4": Command.SECOND_HALF_OVERTIME,
    "h": Command.HALF_TIME,
    "e": Command.END_GAME,
    "z": Command.GAMEOVER,
}
_TO_BOTH = frozenset(_LEGACY_TO_BOTH.values())
_NAMING_A_ROBOT = frozenset({Command.SUBSTITUTION, Command.IS_ALIVE})
# The league's own description spells GAMEOVER with an underscore.
_BY_NAME = {command.value: command for command in Command} | {"GAME_OVER": Command.GAMEOVER}
_LONGEST_MESSAGE = 4096


def encode_call(call: Call, our_label: str, their_label: str) -> bytes:
    """A call laid out as the referee box sends it."""
    fields: dict[str, Any] = {} if call.robot is None else {"robotID": call.robot}
    fields["command"] = call.command.value
    fields["targetTeam"] = {"us": our_label, "them": their_label, None: ""}[call.team]
    return json.dumps(fields, indent=2).encode("ascii") + b"\0"


class JsonDecoder:
    """Reads one connection to a referee box of version 2. What it cannot use, it skips."""

    def __init__(self) -> None:
        #: What the referee box calls us; None until it has welcomed us.
        self.label: str | None = None
        self._unfinished = b""

    def feed(self, data: bytes) -> list[Call]:
        *messages, rest = (self._unfinished + data).split(b"\0")
        self._unfinished = rest[: _LONGEST_MESSAGE + 1]
        calls = (self._decode(each) for each in messages if len(each) <= _LONGEST_MESSAGE)
        return [call for call in calls if call is not None]

    def _decode(self, message: bytes) -> Call | None:
        try:
            fields = json.loads(message.decode("latin-1"))
            command = _BY_NAME[fields["command"].strip()]
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            return None
        if command in _TO_BOTH:
            return Call(command)
        target = fields.get("targetTeam")
        target = target if isinstance(target, str) else ""
        if command is Command.WELCOME:
            self.label = target
            return Call(command, "us")
        if not target or self.label is None:
            # Keeping clear of the ball is legal whoever has the restart.
            return Call(command, "them") if command in _TEAM_RESTARTS else None
        team: Side = "us" if target == self.label else "them"
        if command not in _NAMING_A_ROBOT:
            return Call(command, team)
        robot = fields.get("robotID")
        return Call(command, team, robot) if type(robot) is int and 1 <= robot <= 99 else None


class LegacyDecoder:
    """Reads the one-character protocol of version 1, which never tells a team its colour."""

    def __init__(self, colour: Colour) -> None:
        self.label: str | None = colour
        cyan: Side = "us" if colour == "cyan" else "them"
        magenta: Side = "them" if colour == "cyan" else "us"
        self._calls = {key: Call(command) for key, command in _LEGACY_TO_BOTH.items()}
        self._calls["W"] = Call(Command.WELCOME, "us")
        for command, key in (_TEAM_RESTARTS | _TEAM_EVENTS).items():
            self._calls[key] = Call(command, cyan)
            self._calls[key.lower()] = Call(command, magenta)

    def feed(self, data: bytes) -> list[Call]:
        return [self._calls[key] for key in data.decode("latin-1") if key in self._calls]
