"""The datagrams between `teamrt field` and its clients. Needs no physics library."""

from attrs import frozen

from teamrt.game.commands import Call
from teamrt.geometry import Vec
from teamrt.link.codec import Codec
from teamrt.motion.commands import Kick
from teamrt.record.truth import Truth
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
    """Asks for one `View`."""


@frozen
class Give:
    """Overrules the referee with a command. The answer is the `View` at that moment."""

    call: Call


@frozen
class PlaceBall:
    """Puts the ball down at rest, inside the barrier. The answer is a `View`."""

    position: Vec


@frozen
class Break:
    """Gives our robot a fault; without a kind, ends those it has. The answer is a `View`."""

    robot: int
    kind: str | None = None
    #: Seconds; None is until it is mended.
    lasts: float | None = None
    wheel: int = 0


@frozen
class Ask:
    """Asks for one `Struck`."""

    robot: int


@frozen
class Struck:
    """The faults that only a robot's own agent can act out."""

    cut_off: bool = False
    down: bool = False


@frozen
class Sensed:
    """One robot's sensors. A frame's `captured` counts from the sending, so it is negative."""

    wheels: WheelReading
    kicker: KickerReading
    frames: tuple[VisionFrame, ...] = ()
    #: On any steady clock. By it the agent tells how long this waited for a busy computer.
    sent: float = 0.0


@frozen
class View:
    """The field as it really is, on its own clock."""

    truth: Truth
    our_goals: int
    their_goals: int
    #: Tells this field's referee from a real referee box on the same computer.
    referee_port: int = 0
    #: Those that robots have now, in words.
    faults: tuple[str, ...] = ()


@frozen
class Request:
    body: Actuate | Look | Give | PlaceBall | Break | Ask


@frozen
class Reply:
    body: Sensed | View | Struck


REQUESTS = Codec(Request)
REPLIES = Codec(Reply)
