"""The ways a skill can ask the robot to move. Everything is in the field frame.

Each move refuses a wrong argument when it is made.
"""

from attrs import frozen

from teamrt.arguments import check_kind, check_number, check_vector
from teamrt.geometry import ZERO, Twist, Vec
from teamrt.motion.commands import Kick
from teamrt.value import quick


@frozen
class Halt:
    """Brake and stand."""


@quick
@frozen
class GoTo:
    """Drive to a point, round whatever is in the way."""

    target: Vec
    #: None keeps the present heading.
    heading: float | None = None
    #: To have on arrival.
    velocity: Vec = ZERO
    max_speed: float | None = None
    avoid_ball: bool = True
    #: Seconds from now at which to be there; None is as soon as possible.
    arrive_in: float | None = None
    max_acceleration: float | None = None
    max_turn_rate: float | None = None
    #: Metres of air to keep to other robots; None takes `motion.margin`. A robot given less
    #: also gives way less to robots that come at it, and with 0 it stands its ground.
    margin: float | None = None
    #: True if the target itself moves on at `velocity`, as a point beside a rolling ball does.
    moving: bool = False
    #: Rad/s at which `heading` itself turns, as the direction to a passing ball does.
    heading_rate: float = 0.0

    def __attrs_post_init__(self) -> None:
        check_vector("GoTo.target", self.target)
        check_vector("GoTo.velocity", self.velocity)
        check_number("GoTo.heading_rate", self.heading_rate)
        _check_options(self, ("heading", "arrive_in", "margin"))
        _check_options(self, ("max_speed", "max_acceleration", "max_turn_rate"), unlimited=True)


@frozen
class Drive:
    """Hold a velocity. Only the rule and safety guard stands between this and the wheels."""

    velocity: Twist
    #: Run the handler, to catch a ball that comes into the mouth.
    grip: bool = False

    def __attrs_post_init__(self) -> None:
        check_vector("Drive.velocity", self.velocity, Twist)


@frozen
class Accelerate:
    """Change the velocity at this rate, in m/s² and rad/s².

    Like `Drive` it avoids nothing, unless `motion.avoidance` is "tangent".
    """

    acceleration: Twist

    def __attrs_post_init__(self) -> None:
        check_vector("Accelerate.acceleration", self.acceleration, Twist)


@frozen
class FetchBall:
    """Get the ball into the mouth, however it is rolling, and come to rest with it."""

    #: Where the ball is to be played next. A still ball is approached along that line.
    facing: Vec | None = None
    #: Exactly on that line, and so slowly that the ball stays put: for restarts.
    careful: bool = False

    def __attrs_post_init__(self) -> None:
        if self.facing is not None:
            check_vector("FetchBall.facing", self.facing)


@frozen
class Dribble:
    """Bring the held ball to a point."""

    target: Vec
    #: Kept all the way, if the robot has an active handler. None faces the way ahead.
    heading: float | None = None
    max_speed: float | None = None

    def __attrs_post_init__(self) -> None:
        check_vector("Dribble.target", self.target)
        _check_options(self, ("heading",))
        _check_options(self, ("max_speed",), unlimited=True)


@frozen
class Aim:
    """Turn the held ball towards a point, and kick once it would go there."""

    target: Vec
    #: Its speed is the one wanted over the ground, whatever the robot's own. None only aims.
    kick: Kick | None = None
    #: Radians off the target at which the kick may go.
    tolerance: float = 0.03
    #: Circle the ball, so that it stays put: for restarts and penalties.
    pivot: bool = False
    #: To drive at meanwhile, avoiding nothing; None brakes. It takes omni wheels and a handler.
    velocity: Vec | None = None

    def __attrs_post_init__(self) -> None:
        check_vector("Aim.target", self.target)
        if self.velocity is not None:
            check_vector("Aim.velocity", self.velocity)
        check_number("Aim.tolerance", self.tolerance)
        if self.kick is not None:
            check_kind("Aim.kick", self.kick, Kick)
            check_number("Kick.speed", self.kick.speed)


Move = Halt | GoTo | Drive | Accelerate | FetchBall | Dribble | Aim


def _check_options(move: Move, names: tuple[str, ...], *, unlimited: bool = False) -> None:
    for name in names:
        if (value := getattr(move, name)) is not None:
            check_number(f"{type(move).__name__}.{name}", value, unlimited=unlimited)
