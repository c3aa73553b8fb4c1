"""What the navigator answers, and the way in for moves that are built on driving to a point."""

from typing import Protocol

from attrs import frozen

from teamrt.geometry import STILL, Pose, Twist, Vec
from teamrt.motion.commands import Kick
from teamrt.motion.moves import GoTo
from teamrt.motion.zones import Zone
from teamrt.value import quick
from teamrt.world.world import World


@quick
@frozen
class Steering:
    """A velocity in the field frame, the work of handler and kicker, and where it all leads."""

    #: To have one camera period after the moment that `World` shows; the wheels ramp to it.
    field_velocity: Twist = STILL
    grip: bool = False
    kick: Kick | None = None
    target: Pose | None = None
    #: Corners of the way to the target, for display.
    path: tuple[Vec, ...] = ()
    #: Seconds until the target is reached, if that is known.
    arrival: float | None = None
    #: False when `GoTo.arrive_in` cannot be kept; the robot then does its best.
    on_time: bool = True


class PointPlanner(Protocol):
    """Call `go_to` at most once a cycle: it remembers the side chosen round an obstacle."""

    def go_to(
        self, world: World, move: GoTo, zones: tuple[Zone, ...], grip: bool = False
    ) -> Steering: ...

    def turn_rate(self, world: World, heading: float) -> float:
        """The rate that reaches a heading soonest. May be called freely."""
