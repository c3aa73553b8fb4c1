"""What the judge decides."""

from typing import Literal

from attrs import frozen

from teamrt.game.commands import Command, Side
from teamrt.geometry import Vec

FoulKind = Literal[
    "restart_distance",
    "restart_position",
    "free_roll",
    "double_touch",
    "goal_area",
    "area_count",
    "area_time",
    "dribble_radius",
    "dribble_backwards",
    "pushing",
    "keeper_contact",
    "crash",
    "aimless_lob",
]
POSITION_FOULS: tuple[FoulKind, ...] = ("restart_distance", "restart_position")


@frozen
class Foul:
    time: float
    kind: FoulKind
    team: Side
    robot: int
    position: Vec
    #: The closing speed of a collision.
    speed: float | None = None

    def __str__(self) -> str:
        speed = "" if self.speed is None else f" at {self.speed:.1f} m/s"
        place = f"({self.position.x:.1f}, {self.position.y:.1f})"
        return f"{self.team} {self.robot}: foul, {self.kind}{speed}, {place}"


@frozen
class Goal:
    """The ball went into a goal. `team` is credited, unless `disallowed` says why not."""

    time: float
    team: Side
    disallowed: str | None = None
    shootout: bool = False

    def __str__(self) -> str:
        return f"goal for {self.team}" + (
            f", disallowed: {self.disallowed}" * bool(self.disallowed)
        )


@frozen
class RestartResult:
    """How a team took its restart. There is none if play stopped first through no fault of its."""

    time: float
    team: Side
    command: Command
    outcome: Literal["taken", "expired", "foul"]

    def __str__(self) -> str:
        return f"{self.team}: {self.command} {self.outcome}"


Ruling = Foul | Goal | RestartResult
