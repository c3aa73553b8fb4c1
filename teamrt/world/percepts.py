"""What a robot's own sensors report. Times are on this computer's monotonic clock."""

from attrs import frozen

from teamrt.geometry import ORIGIN, STILL, Pose, Twist, Vec
from teamrt.value import quick


@quick
@frozen
class BallSighting:
    """Something that looks like the ball, in the robot's frame. Height is 0 on the ground."""

    position: Vec
    height: float = 0.0
    confidence: float = 1.0


@quick
@frozen
class VisionFrame:
    """One camera frame. `pose` and `compass` are in the field frame, the rest in the robot's."""

    captured: float
    pose: Pose | None = None
    balls: tuple[BallSighting, ...] = ()
    #: Centres of anything robot-sized, team-mates included.
    obstacles: tuple[Vec, ...] = ()
    #: Points on the field's white lines.
    line_points: tuple[Vec, ...] = ()
    #: A rough heading in the field frame, good enough to tell the two halves apart.
    compass: float | None = None
    #: Whether the sensor's field frame is fixed to the hall. The cycle then turns `pose` and
    #: `compass` into the team's frame, by `[ends]` and the period, before the world model.
    in_venue: bool = False


@quick
@frozen
class WheelReading:
    """The wheels' measured speeds in rad/s. Any `fault` text stops the robot."""

    speeds: tuple[float, ...]
    #: From 0 (empty) to 1 (full); None if the hardware cannot tell.
    battery: float | None = None
    fault: str | None = None


@quick
@frozen
class KickerReading:
    """The kicker and the ball handler."""

    #: None if there is no sensor in the mouth; vision then decides.
    has_ball: bool | None = None
    ready: bool = True
    fault: str | None = None


@quick
@frozen
class DriveReport:
    """The wheel driver's newest state.

    The odometers add up every step since the start, so a reader that skips reports loses nothing.
    Velocities are in the robot's frame.
    """

    time: float
    measured: Twist = STILL
    odometer: Pose = ORIGIN
    #: What was actually sent to the wheels, after the limits.
    commanded: Twist = STILL
    command_odometer: Pose = ORIGIN
    battery: float | None = None
    fault: str | None = None
