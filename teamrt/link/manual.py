"""What the coach tells a robot that a person drives by hand.

Every deadline is on the robot's own clock, so an order that was held up anywhere is simply too old.
"""

from attrs import frozen

from teamrt.geometry import STILL, Twist

LEASE = 0.25
"""Seconds for which one sign of life from the page lets a robot drive. The rest of 0.3 s is for the
wheel driver and the motors."""


def milliseconds(time: float) -> int:
    """A time as it travels: the link's floats are too coarse for a clock."""
    return int(1000 * time)


@frozen
class ManualKick:
    """Repeated until its deadline, and fired once."""

    #: Tells it from the kicks before.
    number: int
    lob: bool = False
    #: The deadline, like the order's.
    until: int = 0


@frozen
class ManualOrder:
    """A robot that has one does not play. After `until` it stands still."""

    robot: int
    #: Milliseconds on the clock of the robot's report.
    until: int = 0
    velocity: Twist = STILL
    #: Whether `velocity` is in the field frame, rather than the robot's.
    field_frame: bool = False
    handler: bool = False
    kick: ManualKick | None = None
