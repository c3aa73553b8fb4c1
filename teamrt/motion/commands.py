"""What one cycle asks of the hardware."""

from attrs import frozen

from teamrt.geometry import STILL, Twist
from teamrt.value import quick


@frozen
class Kick:
    """`speed` is what the ball gains, in m/s: straight ahead, or upwards at the lob angle."""

    speed: float
    lob: bool = False


@quick
@frozen
class Setpoint:
    """A velocity, and the work of the ball handler and the kicker."""

    time: float
    #: In the robot's frame. Recordings store it under this name.
    velocity: Twist = STILL
    grip: bool = False
    kick: Kick | None = None
