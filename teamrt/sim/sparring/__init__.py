"""Built-in opponents. They use their robots' sensors and motors, and no code from `roles`."""

from collections.abc import Callable, Sequence
from typing import Protocol

from teamrt.config.settings import Settings
from teamrt.game.commands import Call
from teamrt.sim.robot import Robot
from teamrt.sim.sparring.chaser import Chaser


class SparringTeam(Protocol):
    def step(self, now: float, calls: Sequence[Call]) -> None:
        """Hear this tick's calls, in which the team is "them", and drive the robots."""


class Idle:
    """Stands where it was put down, with its wheels braked."""

    def step(self, now: float, calls: Sequence[Call]) -> None:
        pass


SPARRING_TEAMS: dict[str, Callable[[Sequence[Robot], Settings], SparringTeam]] = {
    "idle": lambda _robots, _settings: Idle(),
    "chaser": Chaser,
}
