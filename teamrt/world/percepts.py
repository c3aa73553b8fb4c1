"""What a robot's own sensors report. Times are on this computer's monotonic clock."""

from attrs import frozen

from teamrt.geometry import ORIGIN, STILL, Pose, Twist, Vec


@frozen
class BallSighting:
    """Something that looks like the ball, in the robot's frame. Height is 0 on the ground."""

    position: Vec
    height: float = 0.0
    confidence: float = 1.0


@frozen
class VisionFrame:
    """One camera frame. `pose` is in the field frame, everything else in the robot's."""

    captured: float
    pose: Pose | None = None
    balls: tuple[BallSighting, ...] = ()
    #: Centres of anything robot-sized, team-mates included.
    obstacles: tuple[Vec, ...] = ()


@frozen
class WheelReading:
    """The wheels' measured speeds in rad/s. Any `fault` text stops the robot."""

    speeds: tuple[float, ...]
    #: From 0 (empty) to 1 (full); None if the hardware cannot tell.
    battery: float | None = None
    fault: str | None = None


@frozen
class KickerReading:
    """The kicker and the ball handler."""

    #: None if there is no sensor in the mouth; vision then decides.
    has_ball: bool | None = None
    ready: bool = True
    fault: str | None = None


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
