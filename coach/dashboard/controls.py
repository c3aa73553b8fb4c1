"""What the user can do to the running team. All of it runs on the coach's own loop."""

from collections.abc import Mapping
from typing import Protocol

from attrs import Factory, frozen

from coach.core import Coach
from coach.dashboard.weights import WeightBook
from coach.referee_link import LinkState, RefereeLink
from roles.catalogue import role_specs
from teamrt.config.schema import nearest
from teamrt.errors import InputError
from teamrt.game.commands import Call, Command
from teamrt.game.state import Phase
from teamrt.geometry import Vec
from teamrt.sim.truth import Truth

MANUAL = "manual"

_NAME_A_ROBOT = {Command.SUBSTITUTION, Command.IS_ALIVE}
_FOR_BOTH_TEAMS = {
    Command.START,
    Command.STOP,
    Command.DROP_BALL,
    Command.FIRST_HALF,
    Command.SECOND_HALF,
    Command.FIRST_HALF_OVERTIME,
    Command.SECOND_HALF_OVERTIME,
    Command.HALF_TIME,
    Command.END_GAME,
    Command.GAMEOVER,
    Command.PARK,
    Command.RESET,
}


class SimulatedField(Protocol):
    def look(self, now: float) -> Truth | None:
        """None while it does not answer."""

    def give(self, call: Call) -> None: ...

    def place_ball(self, point: Vec) -> None: ...


class LockedError(Exception):
    """The rules allow no human input while a real referee box is in charge."""


@frozen
class Nothing:
    pass


@frozen
class RoleWish:
    robot: int
    #: None hands the robot back to the coach.
    role: str | None = None


@frozen
class PlaceWish:
    robot: int
    point: Vec


@frozen
class BallWish:
    point: Vec


@frozen
class WeightsWish:
    field: str
    weights: Mapping[str, float] = Factory(dict)


class Controls:
    """Each control takes its wish and the time, and says what it has done."""

    def __init__(
        self, coach: Coach, referee: RefereeLink, book: WeightBook, field: SimulatedField | None
    ) -> None:
        self._coach, self._referee, self._book, self._field = coach, referee, book, field
        self.truth: Truth | None = None

    def look(self, now: float) -> None:
        self.truth = self._field.look(now) if self._field else None

    @property
    def roles(self) -> list[str]:
        return [name for name in role_specs(self._coach.settings) if name != MANUAL]

    @property
    def locked(self) -> str | None:
        """Why nothing but stop-all works. A box that is down may be back at any moment."""
        if self._referee.state is LinkState.NONE or self.truth is not None:
            return None
        if self._field is not None:
            return "Locked: the simulated field does not answer. Stop all still works."
        return (
            f"Locked: the referee box at {self._referee.address} is in charge, and the rules allow "
            "no human input. Stop all still works. To practise, start the coach without a box."
        )

    def stop(self, _: Nothing, now: float) -> str:
        self._coach.stop_all(True)
        return "Stop all is on."

    def release(self, _: Nothing, now: float) -> str:
        self._coach.stop_all(False)
        return "The robots follow the referee again."

    def referee(self, wish: Call, now: float) -> str:
        self._check_unlocked()
        call = self._complete(wish)
        if self._field is not None:
            self._field.give(call)
        else:
            self._referee.calls.append(call)
            self._coach.referee(call, now)
            if call.command is Command.RESET:  # a real box follows it by hanging up
                self._coach.referee_lost(now)
        return f"Called {call.command}{f' for {call.team}' if call.team else ''}."

    def role(self, wish: RoleWish, now: float) -> str:
        self._check_unlocked()
        self._check_robot(wish.robot)
        if wish.role is not None and wish.role not in self.roles:
            raise InputError(
                f"There is no role {wish.role!r}; try {nearest(wish.role, self.roles)}."
            )
        self._coach.force(wish.robot, wish.role, None)
        if wish.role is None:
            return f"The coach chooses robot {wish.robot}'s role again."
        return f"Robot {wish.robot} is {wish.role} until you choose Automatic."

    def send(self, wish: PlaceWish, now: float) -> str:
        self._check_unlocked()
        self._check_robot(wish.robot)
        self._check_point(wish.point, self._book.settings_of(wish.robot).platform.radius)
        self._coach.force(wish.robot, MANUAL, wish.point)
        orders = self._coach.situation(now).orders
        when = " once play starts" if orders.game.phase is Phase.STOPPED else ""
        when = " once it is released" if self._coach.stopped else when
        return f"Robot {wish.robot} goes to ({wish.point.x:.1f}, {wish.point.y:.1f}){when}."

    def ball(self, wish: BallWish, now: float) -> str:
        self._check_unlocked()
        if self._field is None:
            raise InputError("Only a simulated ball can be moved from here.")
        self._check_point(wish.point, self._coach.settings.ball.radius)
        self._field.place_ball(wish.point)
        return f"The ball is put at ({wish.point.x:.1f}, {wish.point.y:.1f})."

    def weights(self, wish: WeightsWish, now: float) -> str:
        self._check_unlocked()
        situation = self._coach.situation(now)
        reports = [report for report, _ in situation.reports]
        weights = self._book.sending(wish.field, wish.weights, situation.orders, reports)
        self._coach.set_weights(weights)
        return "The weights are on their way."

    def _complete(self, wish: Call) -> Call:
        """Without the team and the robot where the command has none."""
        if wish.command in _FOR_BOTH_TEAMS:
            return Call(wish.command)
        if wish.team is None:
            raise InputError(f'{wish.command} needs a team: "us" or "them".')
        if wish.command not in _NAME_A_ROBOT:
            return Call(wish.command, wish.team)
        if wish.robot is None:
            raise InputError(f"{wish.command} needs a robot.")
        self._check_robot(wish.robot)
        return wish

    def _check_unlocked(self) -> None:
        if self.locked:
            raise LockedError(self.locked)

    def _check_robot(self, robot: int) -> None:
        team = self._coach.settings.team.robots
        if robot not in team:
            raise InputError(f"Robot {robot} is not in the team; use one of {list(team)}.")

    def _check_point(self, point: Vec, radius: float) -> None:
        field = self._coach.settings.field
        if not field.contains(point, max(0.0, field.border - radius)):
            raise InputError(f"({point.x:.1f}, {point.y:.1f}) is at or beyond the barrier.")
