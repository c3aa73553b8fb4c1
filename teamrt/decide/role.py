"""Roles, and the playbook through which the runtime meets the football."""

from typing import Literal, Protocol

from attrs import frozen

from teamrt.decide.skill import Skill
from teamrt.game.restrictions import Duty
from teamrt.geometry import Vec
from teamrt.world.world import World

TaskName = Literal["play", "goto", "intercept", "dribble", "keep", "pass", "push"]


@frozen
class Role:
    """The skills that a robot chooses from while it has this part in the team."""

    name: str
    skills: tuple[Skill, ...]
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
