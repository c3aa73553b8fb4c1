"""What a drill file says must always, or eventually, hold."""

from math import hypot, inf
from typing import Literal

from attrs import fields, frozen

from teamrt.config.tunable import tunable
from teamrt.game.commands import Side
from teamrt.geometry import Vec

_OF_ROBOTS = ("has_ball", "skill", "role", "foul", "contact", "kick", "safety", "play", "completed")
_OF_THE_GAME = ("goal", "ball_out", "restart")
_CONDITIONS = ("within", "beyond", "speed_below", *_OF_THE_GAME, *_OF_ROBOTS)

_Safety = Literal["free", "limited", "stopped", "locked", "out_of_service"]


@frozen
class Expectation:
    """Every condition given must hold at one moment, of the ball or of a robot.

    With no `robot`, `always` speaks of each robot of the team and `eventually` of any.
    """

    robot: int | None = None
    team: Side = "us"
    ball: bool = False
    within: float | None = tunable(None, "m", "greatest distance from `of`", minimum=0)
    beyond: float | None = tunable(None, "m", "distance from `of` to exceed", minimum=0)
    #: The ball, a point, or a box by two opposite corners.
    of: Literal["ball"] | tuple[float, ...] | None = None
    speed_below: float | None = tunable(None, "m/s", "speed to stay under", above=0)
    has_ball: bool | None = None
    skill: str | None = None
    role: str | None = None
    #: Who has scored a valid goal so far.
    goal: Literal["us", "them", "none"] | None = None
    foul: bool | None = None
    #: With a robot, an obstacle, a goal or the barrier.
    contact: bool | None = None
    after: float = tunable(0.0, "s", "from when it is checked", minimum=0)
    before: float | None = tunable(None, "s", "until when it is checked", minimum=0)
    kick: bool | None = None
    #: Whether the ball has left the field so far, by a goal or any other way.
    ball_out: bool | None = None
    #: How the team's latest restart has ended.
    restart: Literal["taken", "expired", "foul", "none"] | None = None
    #: The robot's safety state, or several of which it is in one.
    safety: _Safety | tuple[_Safety, ...] | None = None
    #: The play that the robot has a part in, "" for none; and one that it has just completed.
    play: str | None = None
    completed: str | None = None

    def __attrs_post_init__(self) -> None:
        given = [name for name in _CONDITIONS if getattr(self, name) is not None]
        if not given:
            raise ValueError(f"expects nothing; add one of {', '.join(_CONDITIONS)}")
        if (self.of is None) != (self.within is None and self.beyond is None):
            raise ValueError('of: goes with `within` or `beyond`, as in within = 0.5, of = "ball"')
        if isinstance(self.of, tuple) and len(self.of) not in (2, 4):
            raise ValueError('of: give "ball", a point [x, y] or a box [x1, y1, x2, y2]')
        if self.ball and (self.robot is not None or set(given) & set(_OF_ROBOTS)):
            raise ValueError(
                "ball: the other keys are about a robot; give the ball a table of its own"
            )
        if self.ball and self.of == "ball":
            raise ValueError('of: with ball = true, this cannot be "ball"; give a point or a box')
        if self.before is not None and self.before < self.after:
            raise ValueError(f"before: is earlier than `after`; give {self.after:g} s or more")

    def __str__(self) -> str:
        given = ((f.name, getattr(self, f.name), f.default) for f in fields(Expectation))
        return ", ".join(f"{name} = {_shown(value)}" for name, value, no in given if value != no)

    @property
    def needs_ball(self) -> bool:
        given = (getattr(self, name) is not None for name in ("has_ball", "kick", *_OF_THE_GAME))
        return self.ball or self.of == "ball" or any(given)

    @property
    def needs_robot(self) -> bool:
        given = (name for name in _CONDITIONS if getattr(self, name) is not None)
        return not self.ball and any(name not in _OF_THE_GAME for name in given)

    def is_due(self, time: float) -> bool:
        return self.after - 1e-9 <= time <= (inf if self.before is None else self.before + 1e-9)

    def distance(self, point: Vec, ball: Vec) -> float:
        """From `of`; zero inside a box."""
        if not isinstance(self.of, tuple):
            return point.distance_to(ball)
        xs, ys = self.of[0::2], self.of[1::2]
        return hypot(
            max(min(xs) - point.x, 0.0, point.x - max(xs)),
            max(min(ys) - point.y, 0.0, point.y - max(ys)),
        )


def _shown(value: object) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_shown, value))}]"
    if isinstance(value, str):
        return f'"{value}"'
    return f"{value:g}" if isinstance(value, float) else str(value).lower()
