"""The tables of a drill file: its ball, robots, calls and moves."""

from math import pi

from attrs import frozen

from teamrt.config.tunable import tunable
from teamrt.decide.role import Task, TaskName
from teamrt.game.commands import Call, Command, Side
from teamrt.geometry import ZERO, Pose, Vec, wrap

FASTEST = 30.0  # m/s; anything faster could pass through a robot within one tick
_NEEDS_TEAM = (
    Command.KICKOFF,
    Command.FREEKICK,
    Command.GOALKICK,
    Command.THROWIN,
    Command.CORNER,
    Command.PENALTY,
    Command.GOAL,
    Command.SUBGOAL,
    Command.REPAIR,
    Command.REPAIR_END,
    Command.YELLOW_CARD,
    Command.DOUBLE_YELLOW,
    Command.RED_CARD,
)


@frozen
class DrillBall:
    position: Vec
    velocity: Vec = ZERO
    deceleration: float | None = tunable(None, "m/s²", "of this carpet", minimum=0, maximum=10)
    height: float = tunable(0.0, "m", "above the ground", minimum=0, maximum=20)
    climb: float = tunable(0.0, "m/s", "upward speed", minimum=-FASTEST, maximum=FASTEST)
    #: It has its velocity from a kick, so it slides before it rolls.
    kicked: bool = False


@frozen
class DrillRobot:
    id: int
    pose: Pose
    team: Side = "us"
    task: TaskName = "play"
    target: tuple[float, ...] | None = None

    def __attrs_post_init__(self) -> None:
        if not 1 <= self.id <= 99:
            raise ValueError(f"id: {self.id} is not a shirt number; give one from 1 to 99")
        if self.target is not None and len(self.target) not in (2, 3):
            raise ValueError("target: give [x, y] or [x, y, heading]")
        if self.target is None and self.task in ("goto", "dribble", "push"):
            shape = "[x, y, heading]" if self.task == "goto" else "[x, y]"
            raise ValueError(f'target: task "{self.task}" needs one; add `target = {shape}`')

    def own_task(self) -> Task:
        """The task in this robot's own team's frame."""
        if self.target is None:
            return Task(self.task)
        x, y, *rest = self.target
        if self.team == "us":
            return Task(self.task, Vec(x, y), rest[0] if rest else None)
        return Task(self.task, Vec(-x, -y), wrap(rest[0] + pi) if rest else None)


@frozen
class DrillCall:
    at: float
    command: Command
    team: Side | None = None
    robot: int | None = None

    def __attrs_post_init__(self) -> None:
        if self.at < 0:
            raise ValueError(f"at: {self.at} is before the start; give 0 s or more")
        if self.team is None and self.command in _NEEDS_TEAM:
            raise ValueError(f'team: {self.command} goes to one team; add team = "us" or "them"')

    @property
    def call(self) -> Call:
        return Call(self.command, self.team, self.robot)


@frozen
class DrillMove:
    """A person puts the ball or a robot down somewhere else. The ball may be sent rolling."""

    at: float = tunable(0.0, "s", "when it happens", minimum=0)
    ball: Vec | None = None
    velocity: Vec = ZERO
    robot: int | None = None
    pose: Pose | None = None
    team: Side = "us"

    def __attrs_post_init__(self) -> None:
        of_ball = self.ball is not None
        if (self.robot is None, self.pose is None) != (of_ball, of_ball):
            raise ValueError("give either ball = [x, y], or `robot` and pose = [x, y, heading]")
        if self.velocity != ZERO and not of_ball:
            raise ValueError("velocity: a robot is put down at rest; leave this out")


@frozen
class SpareBall:
    """Seen by cameras, and not in play."""

    position: Vec
