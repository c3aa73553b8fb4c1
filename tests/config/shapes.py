"""A class with every kind of key that a file can hold."""

from collections.abc import Mapping
from enum import Enum, auto
from pathlib import Path
from typing import Literal

from attrs import Factory, frozen

from teamrt.config.tunable import tunable
from teamrt.geometry import Pose, Vec


class Side(Enum):
    US = auto()
    THEM = "them"


@frozen
class Motor:
    """One motor."""

    node: int = tunable(1, "", "on the bus", minimum=0, maximum=63)
    gain: float = tunable(1.0, "A", "of the loop", above=0)
    table: Path = tunable(Path("motor.csv"), "", "its calibration")


@frozen
class Runner:
    """A robot in a scenario."""

    id: int
    target: Vec | Pose | None = None

    def __attrs_post_init__(self):
        if self.id == 0:
            raise ValueError("id 0 is the coach; count from 1")


@frozen
class Rig:
    """All the kinds."""

    armed: bool = tunable(False, "", "may move")
    label: str = tunable('say "hé"', "", "shown")
    mode: Literal["fast", "slow"] = tunable("fast", "", "how")
    side: Side = tunable(Side.US, "", "whose")
    home: Vec = tunable(Vec(1.0, 2.0), "m", "where")
    span: tuple[float, float] = tunable((0.0, 1.0), "m", "from and to", minimum=0)
    limit: float | None = tunable(None, "m/s", "if any", above=0)
    offsets: Mapping[int, float] = tunable({1: 0.5}, "m", "by robot", maximum=1)
    main: Motor = Factory(lambda: Motor(node=7))
    spare: Motor | None = None
    runners: tuple[Runner, ...] = ()
    named: Mapping[str, Motor] = Factory(dict)


@frozen
class Workshop:
    rig: Rig = Factory(Rig)
