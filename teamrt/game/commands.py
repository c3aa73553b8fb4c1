"""What a referee can say, whatever the wire it comes over."""

from enum import StrEnum
from typing import Literal

from attrs import frozen

Side = Literal["us", "them"]


class Command(StrEnum):
    """The referee box's 28 commands, by its own names."""

    WELCOME = "WELCOME"
    START = "START"
    STOP = "STOP"
    KICKOFF = "KICKOFF"
    FREEKICK = "FREEKICK"
    GOALKICK = "GOALKICK"
    THROWIN = "THROWIN"
    CORNER = "CORNER"
    PENALTY = "PENALTY"
    DROP_BALL = "DROP_BALL"
    GOAL = "GOAL"
    SUBGOAL = "SUBGOAL"
    FIRST_HALF = "FIRST_HALF"
    SECOND_HALF = "SECOND_HALF"
    FIRST_HALF_OVERTIME = "FIRST_HALF_OVERTIME"
    SECOND_HALF_OVERTIME = "SECOND_HALF_OVERTIME"
    HALF_TIME = "HALF_TIME"
    END_GAME = "END_GAME"
    GAMEOVER = "GAMEOVER"
    PARK = "PARK"
    RESET = "RESET"
    REPAIR = "REPAIR"
    REPAIR_END = "REPAIR_END"
    YELLOW_CARD = "YELLOW_CARD"
    DOUBLE_YELLOW = "DOUBLE_YELLOW"
    RED_CARD = "RED_CARD"
    SUBSTITUTION = "SUBSTITUTION"
    IS_ALIVE = "IS_ALIVE"


@frozen
class Call:
    """One command. `team` is None when it goes to both; `robot` only where the command has one."""

    command: Command
    team: Side | None = None
    robot: int | None = None
