"""What the user can do to the running team. All of it runs on the coach's own loop."""

from collections.abc import Mapping
from math import degrees, tau
from typing import Protocol

from attrs import Factory, frozen

from coach.core import Coach
from coach.dashboard.driving import DriveRequest, Driving, RefusedError
from coach.dashboard.rehearsal import BreakableField, Rehearsal
from coach.dashboard.safety import RobotRequest, release_robot
from coach.dashboard.weights import WeightBook
from coach.manual import MANUAL
from coach.referee_link import LinkState, RefereeLink
from roles.catalogue import role_specs
from teamrt.config.schema import nearest
from teamrt.config.tunable import tunable
from teamrt.errors import InputError
from teamrt.game.commands import Call, Command
from teamrt.game.state import Phase
from teamrt.geometry import Vec
from teamrt.link.safety import SafetyState
from teamrt.record.truth import Truth
from teamrt.safety.reasons import in_words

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


class SimulatedField(BreakableField, Protocol):
    def look(self, now: float) -> Truth | None:
        """None while it does not answer."""

    def give(self, call: Call) -> None: ...

    def place_ball(self, point: Vec) -> None: ...


class LockedError(RefusedError):
    """The rules allow no human input while a real referee box is in charge."""


@frozen
class Nothing:
    pass


@frozen
class RoleRequest:
    robot: int
    #: None hands the robot back to the coach.
    role: str | None = None


@frozen
class PlaceRequest:
    robot: int
    point: Vec
    heading: float | None = tunable(None, "rad", "to face there", minimum=-tau, maximum=tau)


@frozen
class BallRequest:
    point: Vec


@frozen
class WeightsRequest:
    field: str
    weights: Mapping[str, float] = Factory(dict)


class Controls:
    """Each control takes its request and the time, and says what it has done."""

    def __init__(
        self, coach: Coach, referee: RefereeLink, book: WeightBook, field: SimulatedField | None
    ) -> None:
        self._coach, self._referee, self._book, self._field = coach, referee, book, field
        self._driving = Driving(coach)
        self.truth: Truth | None = None
        self.rehearsal = Rehearsal(field, coach.settings, self._check_free_to_use)

    def look(self, now: float) -> None:
        self.truth = self._field.look(now) if self._field else None

    @property
    def roles(self) -> list[str]:
        return [name for name in role_specs(self._coach.settings) if name != MANUAL]

    @property
    def locked(self) -> str | None:
        """Why only the safety controls work. A box that is down may be back at any moment."""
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
        self._driving.interrupt("Stop all was pressed")
        return "Stop all is on."

    def release(self, _: Nothing, now: float) -> str:
        self._coach.stop_all(False)
        return "The robots follow the referee again."

    def release_robot(self, asked: RobotRequest, now: float) -> str:
        """Like Stop all it concerns safety and not play, so no referee box locks it."""
        return release_robot(self._coach, asked.robot, now)

    def referee(self, asked: Call, now: float) -> str:
        self._check_unlocked()
        call = self._complete(asked)
        if call.command is Command.STOP:
            self._driving.interrupt("STOP was called")
        if self._field is not None:
            self._field.give(call)
        else:
            self._referee.pass_on(call, now)
            if call.command is Command.RESET:  # a real box follows it by hanging up
                self._coach.referee_lost(now)
        return f"Called {call.command}{f' for {call.team}' if call.team else ''}."

    def role(self, asked: RoleRequest, now: float) -> str:
        self._check_unlocked()
        self._check_robot(asked.robot)
        if asked.role is not None and asked.role not in self.roles:
            raise InputError(
                f"There is no role {asked.role!r}; try {nearest(asked.role, self.roles)}."
            )
        self._driving.interrupt("the robot was handed back, or given a role", asked.robot)
        self._coach.force(asked.robot, asked.role, None)
        if asked.role is None:
            return f"The coach chooses robot {asked.robot}'s role again."
        return f"Robot {asked.robot} is {asked.role} until you choose Automatic."

    def send(self, asked: PlaceRequest, now: float) -> str:
        self._check_unlocked()
        self._check_robot(asked.robot)
        self._check_point(asked.point, self._book.settings_of(asked.robot).platform.radius)
        self._driving.interrupt("the robot was sent to a point", asked.robot)
        self._coach.force(asked.robot, MANUAL, asked.point, asked.heading)
        orders = self._coach.situation(now).orders
        when = " once play starts" if orders.game.phase is Phase.STOPPED else ""
        when = " once it is released" if self._coach.stopped else when
        facing = "" if asked.heading is None else f" facing {degrees(asked.heading):.0f}°"
        place = f"({asked.point.x:.1f}, {asked.point.y:.1f})"
        return f"Robot {asked.robot} goes to {place}{facing}{when}."

    def drive(self, asked: DriveRequest, now: float) -> str:
        """Any refusal ends the session, so that nothing moves when its cause goes away."""
        if asked.end:
            self._driving.end(asked.session)
            return f"Robot {asked.robot} is let go."
        try:
            self._check_drivable(asked, now)
            return self._driving.follow(asked, now)
        except (InputError, RefusedError):
            self._driving.end(asked.session)
            raise

    def ball(self, asked: BallRequest, now: float) -> str:
        self._check_unlocked()
        if self._field is None:
            raise InputError("Only a simulated ball can be moved from here.")
        self._check_point(asked.point, self._coach.settings.ball.radius)
        self._field.place_ball(asked.point)
        return f"The ball is put at ({asked.point.x:.1f}, {asked.point.y:.1f})."

    def weights(self, asked: WeightsRequest, now: float) -> str:
        self._check_unlocked()
        situation = self._coach.situation(now)
        reports = [report for report, _ in situation.reports]
        weights = self._book.sending(asked.field, asked.weights, situation.orders, reports)
        self._coach.set_weights(weights)
        return "The weights are on their way."

    def _complete(self, asked: Call) -> Call:
        """Without the team and the robot where the command has none."""
        if asked.command in _FOR_BOTH_TEAMS:
            return Call(asked.command)
        if asked.team is None:
            raise InputError(f'{asked.command} needs a team: "us" or "them".')
        if asked.command not in _NAME_A_ROBOT:
            return Call(asked.command, asked.team)
        if asked.robot is None:
            raise InputError(f"{asked.command} needs a robot.")
        self._check_robot(asked.robot)
        return asked

    def _check_drivable(self, asked: DriveRequest, now: float) -> None:
        """The robot decides for itself too; this tells the user why it will not move."""
        self._check_unlocked()
        self._check_robot(robot := asked.robot)
        situation = self._coach.situation(now)
        report = next((each for each, _ in situation.reports if each.robot == robot), None)
        if situation.orders.hold:
            raise RefusedError(f"The robots stand still: {situation.orders.hold}.")
        if report is None:
            raise RefusedError(f"Robot {robot} is not heard.")
        if report.health.safety.state in (SafetyState.LOCKED, SafetyState.OUT_OF_SERVICE):
            why = in_words(report.health.safety, robot)
            raise RefusedError(f"Release robot {robot} first: {why}.")
        if asked.kicks and asked.lob and not self._book.settings_of(robot).platform.lob_angle:
            raise RefusedError(f"Robot {robot} cannot lob: its platform.lob_angle is 0.")

    def _check_free_to_use(self, robot: int) -> None:
        self._check_unlocked()
        self._check_robot(robot)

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
