"""Roles, and the playbook through which the runtime meets the football."""

from collections.abc import Mapping
from typing import Literal, Protocol

from attrs import frozen

from teamrt.decide.plays.steps import Play
from teamrt.decide.skill import Skill
from teamrt.geometry import Vec
from teamrt.link.messages import Assignment
from teamrt.rules.restrictions import Duty
from teamrt.world.world import World

TaskName = Literal["play", "goto", "intercept", "dribble", "keep", "pass", "push", "calibrate"]


@frozen
class Role:
    """The skills that a robot chooses from while it has this part in the team."""

    name: str
    skills: tuple[Skill, ...]
    duty: Duty = Duty.FIELD_PLAYER
    #: A drill's task: it obeys the referee, but may dribble, shoot and enter areas as it likes.
    practice: bool = False
    #: It takes no part in play, so nobody passes to it.
    sidelined: bool = False
    #: The plays that it can have a part in, and every skill that one of them may `use`.
    plays: tuple[Play, ...] = ()
    repertoire: Mapping[str, Skill] = {}
    #: Its skills and plays need not be asked in every cycle.
    calm: bool = False


@frozen
class RoleSpec:
    """A role as it is declared: its skills by name, so that each robot makes its own."""

    name: str
    skills: tuple[str, ...]
    duty: Duty = Duty.FIELD_PLAYER


@frozen
class Task:
    """What a drill asks of one robot; `play` is a normal match."""

    name: TaskName = "play"
    target: Vec | None = None
    heading: float | None = None


class Playbook(Protocol):
    """One robot's tactics."""

    def role(self, world: World) -> Role: ...

    def assign(self, world: World) -> tuple[Assignment, ...]:
        """Everybody's roles. Asked of the lowest live robot while the coach is silent."""
