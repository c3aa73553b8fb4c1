"""What the robots of a play tell each other, and what the coach tells them of past plays."""

from typing import Literal

from attrs import frozen

Outcome = Literal["completed", "failed", "called off"]


@frozen
class PlayState:
    """A play as one of its robots sees it. The furthest step wins, and an end beats any step."""

    name: str
    #: The robot that started it, and that robot's count of plays: together they name this run.
    starter: int
    serial: int
    #: Each part with its robot.
    cast: tuple[tuple[str, int], ...]
    #: Counted from 0.
    step: int = 0
    #: What the sender has done in this step: reached its place, had the ball, kicked or pushed it.
    arrived: bool = False
    has_ball: bool = False
    kicked: bool = False
    #: None while it runs. One that is called off, as by a whistle, counts neither way.
    outcome: Outcome | None = None
    #: Why it was not completed.
    reason: str = ""

    @property
    def run(self) -> tuple[int, int]:
        return self.starter, self.serial


@frozen
class PlayRecord:
    """How a play has fared in this match."""

    name: str
    tried: int = 0
    completed: int = 0
