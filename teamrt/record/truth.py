"""What really happens on the simulated field, in our team's frame. No agent ever sees it."""

from typing import Literal

from attrs import frozen

from teamrt.config.tables.field import Field
from teamrt.game.commands import Command, Side
from teamrt.geometry import Pose, Twist, Vec
from teamrt.value import quick

TICK = 0.005
"""Seconds in one step of the simulation."""

RobotId = tuple[Side, int]
ContactKind = Literal["ball", "grip", "kick", "robot", "obstacle", "goal", "barrier"]
BALL_CONTACTS: tuple[ContactKind, ...] = ("ball", "grip", "kick")
SIDES: tuple[Side, ...] = ("us", "them")
RESTARTS = (
    Command.KICKOFF,
    Command.FREEKICK,
    Command.GOALKICK,
    Command.THROWIN,
    Command.CORNER,
    Command.PENALTY,
    Command.DROP_BALL,
)
STOPPAGES = (Command.STOP, Command.PARK, Command.HALF_TIME, Command.END_GAME, Command.GAMEOVER)


def other_side(side: Side) -> Side:
    return "them" if side == "us" else "us"


@quick
@frozen
class BallTruth:
    position: Vec
    velocity: Vec
    height: float = 0.0
    climb: float = 0.0


@quick
@frozen
class RobotTruth:
    team: Side
    number: int
    pose: Pose
    #: In the field frame.
    velocity: Twist
    has_ball: bool
    #: With any part of its body, or with the handler.
    touches_ball: bool = False
    powered: bool = True

    @property
    def id(self) -> RobotId:
        return self.team, self.number


@frozen
class Contact:
    """The moment at which a robot meets something, grips the ball or kicks it."""

    time: float
    robot: RobotId
    kind: ContactKind
    #: The closing speed; of a kick, the speed that the ball gained.
    speed: float
    #: The second robot, when the kind is "robot".
    other: RobotId | None = None


@quick
@frozen
class Truth:
    time: float
    ball: BallTruth | None
    robots: tuple[RobotTruth, ...]
    obstacles: tuple[Vec, ...]

    def robot(self, number: int, team: Side = "us") -> RobotTruth:
        for robot in self.robots:
            if robot.number == number and robot.team == team:
                return robot
        raise KeyError((team, number))


@frozen
class BallExit:
    """The whole ball has crossed an outer line."""

    time: float
    position: Vec
    #: The team credited, if it went into a goal.
    scorer: Side | None


def ball_exit(time: float, ball: BallTruth, field: Field, radius: float) -> BallExit | None:
    """How the ball has left the field, if it has. Only the first such tick tells a goal."""
    at = ball.position
    if field.contains(at, radius):
        return None
    if abs(at.y) < field.goal_width / 2 and ball.height < field.goal_height:
        return BallExit(time, at, "us" if at.x > 0 else "them")
    return BallExit(time, at, None)
