"""What a control law is asked, and what it answers. Vectors are in the field frame."""

from typing import Protocol

from attrs import define

from teamrt.motion.trajectory import Limits


@define
class Reference:
    """The way to the target, laid out straight in the direction to take now."""

    time: float
    offset: complex
    velocity: complex
    #: To have at the end; of a moving target, its own.
    arrival: complex
    moving: bool
    arrive_in: float | None
    limits: Limits
    heading: float
    #: The angle still to turn.
    turn: float
    omega: float
    #: How far to each side of the straight line nothing is in the way.
    room: float = 0.0


@define
class ControlOutput:
    velocity: complex
    #: None turns as fast as the driving allows.
    omega: float | None = None
    arrival: float | None = None
    on_time: bool = True
    #: True if the law has itself fitted this cycle's change to the wheels, or leaves that to them.
    as_given: bool = False


class ControlLaw(Protocol):
    #: Whether it reads `Reference.room`, which is dear to find.
    may_curve: bool

    def control(self, reference: Reference) -> ControlOutput: ...
