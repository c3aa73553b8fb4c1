"""Every reason to slow or stop a robot, and what each one does."""

from collections.abc import Mapping
from enum import Enum, StrEnum, auto
from math import inf
from typing import NamedTuple

from attrs import frozen

from teamrt.link.safety import SafetyStatus


class Event(Enum):
    """What the state machine is told."""

    CLEAR = auto()  # no reason holds
    LIMIT = auto()
    STOP = auto()
    WITHDRAW = auto()
    LOCK = auto()
    RELEASE = auto()  # a person pressed Release
    PUT_DOWN = auto()  # the robot was put on the field and left standing


class Reason(StrEnum):
    """The gravest first: of several that hold, the first is reported."""

    WRONG_MOTION = auto()
    OFF_FIELD = auto()
    SET_ASIDE = auto()
    WHEEL_FAULT = auto()
    VISION_SILENT = auto()
    VISION_FROZEN = auto()
    NO_POSE = auto()
    WRONG_POSE = auto()
    POSE_LOST = auto()
    NO_COACH = auto()
    CUT_OFF = auto()
    HOLD = auto()
    REFEREE = auto()
    LET_GO = auto()
    ODD_MOTION = auto()
    PUSHED = auto()
    DRIVE_TEST = auto()
    DEAD_DRIVE = auto()
    BY_HAND = auto()
    POSE_DOUBT = auto()
    RETURNING = auto()
    UNPROVEN = auto()


class Effect(NamedTuple):
    event: Event
    #: "{}" stands for the cause's detail. Without it, a detail follows after a colon.
    #: "{robot}" stands for the shirt number.
    words: str
    #: The robot is unfit to play, so the team gives its role to another.
    fault: bool = False
    #: A person may still drive the robot by hand, at a crawl.
    crawl: bool = False
    #: The kicker may fire.
    kicks: bool = False


EFFECTS: Mapping[Reason, Effect] = {
    Reason.WRONG_MOTION: Effect(
        Event.LOCK,
        "it does not move as told: {}; run teamrt check --robot {robot} --floor-test",
        fault=True,
    ),
    Reason.OFF_FIELD: Effect(Event.WITHDRAW, "it is off for a repair, a card or a substitution"),
    Reason.SET_ASIDE: Effect(Event.WITHDRAW, "it waits to be released, or put down on the field"),
    Reason.WHEEL_FAULT: Effect(Event.STOP, "{}", fault=True),
    Reason.VISION_SILENT: Effect(Event.STOP, "vision is silent", fault=True, crawl=True),
    Reason.VISION_FROZEN: Effect(Event.STOP, "vision repeats one picture", fault=True, crawl=True),
    Reason.NO_POSE: Effect(
        Event.STOP, "vision has not found the robot's pose", fault=True, crawl=True
    ),
    Reason.POSE_LOST: Effect(
        Event.STOP, "vision has lost the robot's pose", fault=True, crawl=True
    ),
    Reason.WRONG_POSE: Effect(Event.STOP, "vision gives it a wrong pose", fault=True, crawl=True),
    Reason.DEAD_DRIVE: Effect(Event.LIMIT, "its wheels do not turn", fault=True),
    Reason.NO_COACH: Effect(Event.STOP, "no coach is heard"),
    Reason.CUT_OFF: Effect(Event.STOP, "cut off from the team"),
    Reason.HOLD: Effect(Event.STOP, "{}"),
    Reason.REFEREE: Effect(Event.STOP, "the referee has stopped play"),
    Reason.LET_GO: Effect(Event.STOP, "it is driven by hand, and nobody holds the control"),
    Reason.BY_HAND: Effect(Event.LIMIT, "it is driven by hand", kicks=True),
    Reason.ODD_MOTION: Effect(Event.STOP, "it did not move as told", fault=True, crawl=True),
    Reason.PUSHED: Effect(Event.STOP, "it is being pushed or carried", fault=True),
    Reason.DRIVE_TEST: Effect(Event.LIMIT, "it tests its wheels", fault=True),
    Reason.POSE_DOUBT: Effect(Event.LIMIT, "vision does not confirm its pose"),
    Reason.RETURNING: Effect(Event.LIMIT, "it is coming back into service"),
    Reason.UNPROVEN: Effect(Event.LIMIT, "it has not yet been seen to move as told", kicks=True),
}


@frozen
class Cause:
    """A reason that holds in this cycle."""

    reason: Reason
    detail: str = ""
    #: The caps of a reason that limits, in m/s and rad/s.
    speed: float = inf
    turn_rate: float = inf

    @property
    def words(self) -> str:
        return self.words_for(None)

    def words_for(self, robot: int | None) -> str:
        words = EFFECTS[self.reason].words.replace("{robot}", "N" if robot is None else str(robot))
        if "{}" in words:
            return words.replace("{}", self.detail)
        return f"{words}: {self.detail}" if self.detail else words


def in_words(status: SafetyStatus, robot: int | None = None) -> str:
    """Why a robot is not free, from its report; empty if it is."""
    try:
        return Cause(Reason(status.reason), status.detail).words_for(robot)
    except ValueError:  # none, or one of a later release
        return ": ".join(filter(None, (status.reason, status.detail)))
