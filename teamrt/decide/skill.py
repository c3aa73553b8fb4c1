"""What a skill is, and how it says how much it wants to run."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Protocol

from attrs import Factory, frozen

from teamrt.decide.intent import Intent
from teamrt.geometry import clamp
from teamrt.value import quick
from teamrt.world.world import World


@quick
@frozen
class Ranking:
    """Named conditions and parts, so that every choice can be explained."""

    #: Must all hold for the skill to run; a running skill aborts when one fails.
    requires: Mapping[str, bool] = Factory(dict)
    #: Each at least 0; their sum, at most 1, is the skill's rank.
    parts: Mapping[str, float] = Factory(dict)
    #: Must also hold for the skill to start, but not for it to go on.
    to_start: Mapping[str, bool] = Factory(dict)
    #: A running skill that says so is not replaced by a better one until it ends or aborts.
    committed: bool = False
    #: A running skill that says so has done its job, and hands over.
    finished: bool = False


class Skill(Protocol):
    """One thing a robot can do. Each robot has its own instance.

    A skill that keeps state between cycles may also define `begin(world)`, which is called
    whenever it takes over. Its name is that of its class in snake case.
    """

    def rank(self, world: World) -> Ranking:
        """How much it wants to run. Asked in every cycle, unless the class sets `calm = True`."""

    def act(self, world: World) -> Intent:
        """What to do in this cycle. Asked right after `rank`, if the skill is chosen."""


def skill_name(skill: object) -> str:
    """`GetBall`, or an instance of it, is `get_ball`."""
    return _snake_case((skill if isinstance(skill, type) else type(skill)).__name__)


@cache
def _snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", name).lower()


def rising(value: float, *, full_at: float, weight: float, zero_at: float = 0.0) -> float:
    """A part that climbs in a straight line from 0 to `weight`."""
    return weight * clamp((value - zero_at) / (full_at - zero_at), 0.0, 1.0)


def falling(value: float, *, zero_at: float, weight: float, full_at: float = 0.0) -> float:
    """A part that sinks in a straight line from `weight` to 0."""
    return rising(value, full_at=full_at, zero_at=zero_at, weight=weight)
