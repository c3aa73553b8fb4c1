"""The ball as a robot believes it to be, in the field frame."""

from attrs import frozen

from teamrt.geometry import ZERO, Vec
from teamrt.value import quick


@quick
@frozen
class Ball:
    """The ball, as the team's cameras together have it."""

    position: Vec
    velocity: Vec = ZERO
    #: 0 on the ground.
    height: float = 0.0
    vertical_speed: float = 0.0
    #: One standard deviation of the position, in metres.
    uncertainty: float = 0.0
    #: Seconds since any of our cameras saw it.
    age: float = 0.0
    #: The part of its velocity that it will lose by sliding; zero once it rolls.
    slip: Vec = ZERO

    @property
    def linear_velocity(self) -> Vec:
        """In m/s, as the ball and every robot give it."""
        return self.velocity

    @property
    def rolling_velocity(self) -> Vec:
        """The velocity with which it will roll on."""
        return self.velocity - self.slip
