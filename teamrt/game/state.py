"""The state of the match as the referee's commands leave it. The coach repeats it every round."""

from enum import StrEnum

from attrs import frozen

from teamrt.config.restart import Restart
from teamrt.game.commands import Side
from teamrt.value import quick


class Phase(StrEnum):
    STOPPED = "stopped"
    POSITIONING = "positioning"  # a restart is announced, START is not given yet
    STARTED = "started"
    PARKING = "parking"


class Period(StrEnum):
    PRE_GAME = "pre_game"
    FIRST_HALF = "first_half"
    HALF_TIME = "half_time"
    SECOND_HALF = "second_half"
    FULL_TIME = "full_time"
    FIRST_OVERTIME = "first_overtime"
    OVERTIME_BREAK = "overtime_break"
    SECOND_OVERTIME = "second_overtime"
    SHOOTOUT = "shootout"
    OVER = "over"


@quick
@frozen
class GameState:
    """A snapshot; its times are durations, so it means the same on every machine."""

    phase: Phase = Phase.STOPPED
    phase_age: float = 0.0
    #: Changes with every change of phase or restart, so that two alike can be told apart.
    serial: int = 0
    #: Announced or started. Nothing says when the ball is played, so it stays until STOP.
    restart: Restart | None = None
    taker: Side | None = None
    period: Period = Period.PRE_GAME
    clock: float = 0.0
    our_goals: int = 0
    their_goals: int = 0
    #: How many of each team are off for repair or for a card; the referee box names none.
    our_robots_off: int = 0
    their_robots_off: int = 0
    #: Our robots that must leave in this stoppage, and those that must show they are alive.
    substituted: tuple[int, ...] = ()
    alive_checks: tuple[int, ...] = ()
