"""The things on the field as a robot believes them to be, all in the field frame."""

from attrs import frozen

from teamrt.ball.state import Ball
from teamrt.geometry import STILL, ZERO, Pose, Twist, Vec
from teamrt.link.defects import Defect
from teamrt.link.messages import RobotReport, SeenBall, SeenOpponent
from teamrt.value import quick


@quick
@frozen
class Me:
    """This robot."""

    robot: int
    pose: Pose
    velocity: Twist = STILL
    has_ball: bool = False
    can_kick: bool = True
    stuck: bool = False
    #: False while the pose is a guess that vision has not confirmed.
    localised: bool = True
    #: One standard deviation of the position, in metres; large while pose fixes contradict it.
    uncertainty: float = 0.0
    #: False while the kicker recharges.
    kicker_ready: bool = True
    #: False while the handler keeps losing the ball.
    can_grip: bool = True

    @property
    def position(self) -> Vec:
        return self.pose.position

    @property
    def linear_velocity(self) -> Vec:
        """In m/s, as the ball and every robot give it."""
        return self.velocity.linear


@quick
@frozen
class Mate:
    """A team-mate: where it is now, and the newest thing it said."""

    robot: int
    pose: Pose
    velocity: Twist
    report: RobotReport
    #: Where our camera has it, less where it says that it is; zero unless that is clearly no noise.
    offset: Vec = ZERO

    @property
    def position(self) -> Vec:
        return self.pose.position

    @property
    def has_ball(self) -> bool:
        return self.report.has_ball

    @property
    def linear_velocity(self) -> Vec:
        """In m/s, as the ball and every robot give it."""
        return self.velocity.linear

    @property
    def is_keeper(self) -> bool:
        """Whether it keeps our goal."""
        return self.report.keeper

    @property
    def is_field_player(self) -> bool:
        """Whether it can be passed to or cast in a play: fit, in play and not the keeper."""
        report = self.report
        return not (report.keeper or report.sidelined or report.health.faults)


@quick
@frozen
class Opponent:
    """Anything robot-sized that is not a team-mate."""

    position: Vec
    velocity: Vec = ZERO
    #: Stays the same for as long as it is tracked.
    track: int = 0
    has_ball: bool = False

    @property
    def linear_velocity(self) -> Vec:
        """In m/s, as the ball and every robot give it."""
        return self.velocity


@quick
@frozen
class Senses:
    """How well the robot is served by its camera and wheels. `teamrt.safety` acts on it."""

    #: Seconds since the newest frame, and the newest accepted pose fix, were captured.
    frame_age: float = 0.0
    fix_age: float = 0.0
    #: Whether there has ever been a fix.
    found: bool = True
    #: What keeps the robot from its pose, if that is known.
    hindrance: str = ""
    odometry_usable: bool = True
    #: The sensors that others have shown to be wrong.
    defects: tuple[Defect, ...] = ()
    #: Whether the pose may as well be its own mirror image.
    ambiguous: bool = False


_SOUND = Senses()


@quick
@frozen
class Estimate:
    """Everything on the field at one moment."""

    me: Me
    ball: Ball | None = None
    mates: tuple[Mate, ...] = ()
    opponents: tuple[Opponent, ...] = ()
    #: Only what this robot saw itself is shared, or a lost ball would live on as an echo.
    own_ball: SeenBall | None = None
    own_opponents: tuple[SeenOpponent, ...] = ()
    senses: Senses = _SOUND
    #: Sightings dropped since the start: impossible ones, and the farthest of a crowded frame.
    ignored_sightings: int = 0
