"""What a skill wants done in this cycle."""

from __future__ import annotations

from math import inf
from numbers import Integral
from typing import Literal

from attrs import evolve, frozen

from teamrt.arguments import check_kind, check_number, check_vector
from teamrt.geometry import Twist, Vec
from teamrt.link.messages import PassPlan, PushTarget, SharedValue
from teamrt.motion.commands import Kick
from teamrt.motion.moves import Aim, Dribble, Drive, FetchBall, GoTo, Halt, Move
from teamrt.value import quick

_HARDEST = 1000.0  # the cycle cuts every kick down to what the kicker can do


@frozen
class PassRequest:
    """The arguments of `Intent.pass_to`, for the runtime to carry out."""

    receiver: int
    point: Vec | None = None
    speed: float | None = None
    patience: float | None = None
    at_once: bool = False
    onward: PushTarget | None = None


@quick
@frozen
class Intent:
    """A move, and what to tell the team about it. The constructors cover the usual cases."""

    move: Move
    pass_plan: PassPlan | None = None
    shared: tuple[SharedValue, ...] = ()
    #: Run the ball handler although the move does not need it, in case the ball comes.
    grip: bool = False
    #: Set by `pass_to`.
    pass_request: PassRequest | None = None
    #: Set by `receive` and `answering`.
    answer: Literal["catch", "own move"] | None = None

    def __attrs_post_init__(self) -> None:
        if not isinstance(self.move, Move):
            raise TypeError(f"an Intent needs a move, such as GoTo(point), not {self.move!r:.60}")
        if self.pass_plan is not None:
            check_kind("Intent.pass_plan", self.pass_plan, PassPlan)
            _check_kick("PassPlan", self.pass_plan)
        if not isinstance(self.shared, tuple | list):
            raise TypeError("Intent.shared must be a tuple; use intent.sharing(topic.of(value))")
        for value in self.shared:
            check_kind("what is shared (see Topic.of)", value, SharedValue)

    def answering(self) -> Intent:
        """The same intent, also telling the passer that this move takes its pass."""
        return evolve(self, answer=self.answer or "own move")

    def sharing(self, *values: SharedValue) -> Intent:
        """The same intent, also telling team-mates these values, each made by `Topic.of`."""
        return evolve(self, shared=(*self.shared, *values))

    @staticmethod
    def halt() -> Intent:
        """Brake and stand."""
        return Intent(Halt())

    @staticmethod
    def go_to(target: Vec, heading: float | None = None) -> Intent:
        """Drive to a point, round whatever is in the way. None keeps the present heading."""
        return Intent(GoTo(target, heading))

    @staticmethod
    def drive(velocity: Twist) -> Intent:
        """Hold a velocity in the field frame. It avoids nothing, but the guard still applies."""
        return Intent(Drive(velocity))

    @staticmethod
    def get_ball() -> Intent:
        """Get the ball into the mouth, however it is rolling."""
        return Intent(FetchBall())

    @staticmethod
    def dribble(target: Vec, heading: float | None = None) -> Intent:
        """Bring the held ball to a point. With no heading the robot faces the way ahead."""
        return Intent(Dribble(target, heading))

    @staticmethod
    def kick_at(
        target: Vec, speed: float = _HARDEST, *, lob: bool = False, tolerance: float = 0.03
    ) -> Intent:
        """Turn to the target and kick, by default as hard as the robot can."""
        return Intent(Aim(target, Kick(speed, lob), tolerance))

    @staticmethod
    def pass_to(
        robot: int,
        point: Vec | None = None,
        *,
        speed: float | None = None,
        patience: float | None = None,
        at_once: bool = False,
        onward: PushTarget | None = None,
    ) -> Intent:
        """A whole pass to the team-mate with this shirt number: to its feet, or to `point`.

        Return it every cycle. The robot gets the ball, announces the pass and aims. It kicks once
        the team-mate has answered and will be in time, and no opponent stands in the lane. The
        team-mate's side runs by itself.

        `speed` is the kick's; by default the ball arrives at `tactics.pass_speed`. After
        `patience` seconds with the ball (`tactics.pass_patience`) the pass is given up, and the
        skill rests for `tactics.retry_after`. `at_once` kicks without waiting for anything.
        With `onward`, the team-mate pushes the ball on instead of catching it.
        """
        if not isinstance(robot, Integral):
            raise TypeError(f"pass_to takes a shirt number, such as mate.robot, not {robot!r:.60}")
        if point is not None:
            check_vector("pass_to: point", point)
        if onward is not None:
            check_kind("pass_to: onward", onward, PushTarget)
            _check_kick("PushTarget", onward)
        for name, value in (("speed", speed), ("patience", patience)):
            if value is not None and not 0 < value < inf:
                raise ValueError(f"pass_to: {name} must be a number above 0, not {value!r}")
        request = PassRequest(int(robot), point, speed, patience, at_once, onward)
        return Intent(Halt(), pass_request=request)

    @staticmethod
    def receive() -> Intent:
        """Answer `world.offered_pass`, go to its target and catch the ball."""
        return Intent(Halt(), answer="catch")


def _check_kick(name: str, kick: PassPlan | PushTarget) -> None:
    """Team-mates steer by it, so a mistake would strike their skills."""
    if not isinstance(kick.receiver, Integral):
        raise TypeError(f"{name}.receiver must be a shirt number, not {kick.receiver!r:.60}")
    check_vector(f"{name}.target", kick.target)
    check_number(f"{name}.speed", kick.speed)
    if isinstance(kick, PassPlan) and kick.onward is not None:
        check_kind("PassPlan.onward", kick.onward, PushTarget)
        _check_kick("PushTarget", kick.onward)
