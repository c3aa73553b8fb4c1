"""What a robot has found to be wrong with itself, and which capability that costs it."""

from collections.abc import Iterable, Mapping
from enum import StrEnum, auto
from typing import NamedTuple


class Capability(StrEnum):
    DRIVE = auto()
    SEE = auto()
    LOCALISE = auto()
    GRIP = auto()
    KICK = auto()


class Defect(StrEnum):
    DEAD_DRIVE = auto()
    WRONG_MOTION = auto()
    NO_PICTURE = auto()
    BALL_UNSEEN = auto()
    NO_POSE = auto()
    WRONG_POSE = auto()
    MOUTH_ON = auto()
    MOUTH_OFF = auto()
    FUMBLES = auto()
    KICKER_FAULT = auto()
    UNCHARGED = auto()
    MISFIRES = auto()


class Meaning(NamedTuple):
    #: None if another sensor stands in.
    costs: Capability | None
    words: str


MEANINGS: Mapping[str, Meaning] = {
    Defect.DEAD_DRIVE: Meaning(Capability.DRIVE, "its wheels do not turn"),
    Defect.WRONG_MOTION: Meaning(Capability.DRIVE, "its motion cannot be trusted"),
    Defect.NO_PICTURE: Meaning(Capability.SEE, "its camera gives no new picture"),
    Defect.BALL_UNSEEN: Meaning(Capability.SEE, "it misses a ball that team-mates see beside it"),
    Defect.NO_POSE: Meaning(Capability.LOCALISE, "it cannot find its pose"),
    Defect.WRONG_POSE: Meaning(Capability.LOCALISE, "vision gives it a wrong pose"),
    Defect.MOUTH_ON: Meaning(None, "its mouth sensor reports a ball that is elsewhere"),
    Defect.MOUTH_OFF: Meaning(None, "its mouth sensor misses the ball"),
    Defect.FUMBLES: Meaning(Capability.GRIP, "its handler does not hold the ball"),
    Defect.KICKER_FAULT: Meaning(Capability.KICK, "its kicker reports a fault"),
    Defect.UNCHARGED: Meaning(Capability.KICK, "its kicker does not get ready"),
    Defect.MISFIRES: Meaning(Capability.KICK, "its kicks do not move the ball"),
}


def meaning(defect: str) -> Meaning:
    """Also of one that only a later release knows."""
    return MEANINGS.get(defect) or Meaning(None, defect)


def lost(defects: Iterable[str]) -> set[Capability]:
    return {costs for defect in defects if (costs := meaning(defect).costs)}
