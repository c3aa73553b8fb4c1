"""What a skill wants done in this cycle."""

from __future__ import annotations

from attrs import evolve, frozen

from teamrt.geometry import Twist, Vec
from teamrt.link.messages import PassPlan, SharedValue
from teamrt.motion.commands import Kick
from teamrt.motion.moves import Aim, Dribble, Drive, FetchBall, GoTo, Halt, Move
from teamrt.value import quick

_HARDEST = 1000.0  # the cycle cuts every kick down to what the kicker can do


@quick
@frozen
class Intent:
    """A move, and what to tell the team about it. The constructors cover the usual cases."""

    move: Move
    pass_plan: PassPlan | None = None
    shared: tuple[SharedValue, ...] = ()
    #: Run the ball handler although the move does not need it, in case the ball comes.
    grip: bool = False

    def sharing(self, *values: SharedValue) -> Intent:
        """The same intent, also telling team-mates these values, each made by `Topic.of`."""
        return evolve(self, shared=(*self.shared, *values))

    @staticmethod
    def halt() -> Intent:
        return Intent(Halt())

    @staticmethod
    def go_to(target: Vec, heading: float | None = None) -> Intent:
        return Intent(GoTo(target, heading))

    @staticmethod
    def drive(velocity: Twist) -> Intent:
        return Intent(Drive(velocity))

    @staticmethod
    def get_ball() -> Intent:
        return Intent(FetchBall())

    @staticmethod
    def dribble(target: Vec, heading: float | None = None) -> Intent:
        return Intent(Dribble(target, heading))

    @staticmethod
    def kick_at(
        target: Vec, speed: float = _HARDEST, *, lob: bool = False, tolerance: float = 0.03
    ) -> Intent:
        """Turn to the target and kick, by default as hard as the robot can."""
        return Intent(Aim(target, Kick(speed, lob), tolerance))
