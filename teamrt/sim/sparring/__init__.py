"""Built-in opponents. They use their robots' sensors and motors, and no code from `roles`."""

from collections.abc import Callable, Sequence
from typing import Protocol

from teamrt.config.settings import Settings
from teamrt.game.commands import Call
from teamrt.sim.physics.robot import Robot
from teamrt.sim.sparring.chaser import Chaser
from teamrt.sim.sparring.rusher import Rusher
from teamrt.sim.sparring.wall import Wall


class SparringTeam(Protocol):
    def step(self, now: float, calls: Sequence[Call]) -> None:
        """Hear this tick's calls and drive the robots."""


class Idle:
    """Stands switched off where it was put down."""

    def __init__(self, robots: Sequence[Robot], _settings: Settings) -> None:
        for robot in robots:
            robot.switch(on=False)

    def step(self, now: float, calls: Sequence[Call]) -> None:
        pass


SPARRING_TEAMS: dict[str, Callable[[Sequence[Robot], Settings], SparringTeam]] = {
    "idle": Idle,
    "chaser": Chaser,
    "wall": Wall,
    "rusher": Rusher,
}
