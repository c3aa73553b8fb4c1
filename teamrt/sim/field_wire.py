"""The datagrams between `teamrt field` and its clients. Needs no physics library."""

from attrs import frozen

from teamrt.agent.commands import Kick
from teamrt.game.commands import Call, Side
from teamrt.geometry import Pose, Twist, Vec
from teamrt.link.codec import Codec
from teamrt.world.percepts import KickerReading, VisionFrame, WheelReading

MAX_DATAGRAM = 16384

SILENCE = 0.25
"""Seconds after which either end takes the other for gone, and the wheels stop."""


@frozen
class Actuate:
    """What one of our robots does. The field answers with a stream of `Sensed`."""

    robot: int
    speeds: tuple[float, ...]
    grip: bool = False
    kick: Kick | None = None


@frozen
class Look:
    """Asks for one `Truth`."""


@frozen
class Give:
    """Has the referee give a command. The answer is the `Truth` at that moment."""

    call: Call


@frozen
class Sensed:
    """One robot's sensors. A frame's `captured` counts from the sending, so it is negative."""

    wheels: WheelReading
    kicker: KickerReading
    frames: tuple[VisionFrame, ...] = ()


@frozen
class TrueRobot:
    team: Side
    number: int
    pose: Pose
    velocity: Twist


@frozen
class Truth:
    """The field as it really is, in our team's frame and on the field's own clock."""

    time: float
    ball: Vec | None
    robots: tuple[TrueRobot, ...]
    our_goals: int
    their_goals: int


@frozen
class Request:
    body: Actuate | Look | Give


@frozen
class Reply:
    body: Sensed | Truth


REQUESTS = Codec(Request)
REPLIES = Codec(Reply)
