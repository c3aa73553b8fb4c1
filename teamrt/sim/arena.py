"""The field with ball, robots, sparring team and referee, but without our team's software."""

from collections.abc import Mapping, Sequence

from teamrt.config.settings import Settings
from teamrt.config.tables.platform import Platform
from teamrt.errors import InputError
from teamrt.game.commands import Call, Command, Side
from teamrt.geometry import ZERO, Pose
from teamrt.record.truth import TICK, BallExit, BallTruth, Contact, RobotId, Truth
from teamrt.sim.faults.breakable import BreakableRobot
from teamrt.sim.faults.injector import Injector
from teamrt.sim.judge import Judge
from teamrt.sim.physics.robot import Placement, Robot
from teamrt.sim.physics.space import Physics
from teamrt.sim.random_streams import stream
from teamrt.sim.referee.automatic import Referee
from teamrt.sim.sparring import SPARRING_TEAMS, SparringTeam

__all__ = ["TICK", "Arena", "Robot"]

_LOOK_TICKS = 4  # from one look of the judge to the next

# Shares of the half length and half width at which the field players are put down.
_LINE_UP = ((-0.32, 0.0), (-0.4, 0.4), (-0.6, -0.15), (-0.45, -0.45))


class Arena:
    """Both the lockstep runner and the live field server drive this, one tick at a time."""

    def __init__(self, physics: Physics, settings: Settings) -> None:
        self.physics = physics
        platforms = {robot.id: robot.platform for robot in physics.robots}
        self.judge = Judge(settings, platforms, physics.truth())
        self.referee: Referee | None = None
        self._sparring: SparringTeam | None = None
        self._unjudged: list[Contact] = []
        self._ball_was_out = False
        self._robots = {robot.id: robot for robot in physics.robots}
        self.faults = Injector(self._robots)
        self._unheard: tuple[Call, ...] = ()
        self._given: tuple[Call, ...] = ()
        self._overruled = False

    @classmethod
    def for_match(
        cls,
        settings: Settings,
        seed: int,
        opponent: str | None,
        duration: float | None = None,
        platforms: Mapping[RobotId, Platform] | None = None,
        *,
        play_off: bool = False,
    ) -> "Arena":
        """Two teams lined up. With no `opponent`, the caller drives their robots too.

        `platforms` gives single robots other hardware; it names all of theirs, or none.
        """
        if opponent is not None and opponent not in SPARRING_TEAMS:
            choices = " or ".join(SPARRING_TEAMS)
            raise InputError(f"--opponent: there is no opponent '{opponent}'; use {choices}")
        platforms = platforms or {}
        ours = settings.team.robots
        theirs = [number for side, number in platforms if side == "them"] or ours
        teams: dict[Side, Sequence[int]] = {"us": ours, "them": theirs}
        placements = [
            Placement(
                side,
                number,
                pose,
                platforms.get((side, number), settings.platform),
                sparring=side == "them" and opponent is not None,
            )
            for side, numbers in teams.items()
            for number, pose in zip(
                numbers, _line_up(side, len(numbers), settings, seed), strict=True
            )
        ]
        physics = Physics(settings, seed, placements, BallTruth(ZERO, ZERO))
        arena = cls(physics, settings)
        duration = duration or 2 * settings.rules.half_duration
        arena.referee = Referee(physics, arena.judge, settings, duration, play_off=play_off)
        if opponent is not None:
            arena.spar(opponent)
        return arena

    def spar(self, opponent: str) -> None:
        """Hand their robots to the sparring team of that name."""
        theirs = [robot for robot in self.physics.robots if robot.id[0] == "them"]
        self._sparring = SPARRING_TEAMS[opponent](theirs, self.physics.true_settings())

    @property
    def time(self) -> float:
        return self.physics.tick * TICK

    @property
    def over(self) -> bool:
        """Whether the referee has ended the match."""
        return self.referee is not None and self.referee.over

    @property
    def contacts(self) -> Sequence[Contact]:
        """Those that began in the latest tick."""
        return self.physics.contacts

    def robot(self, side: Side, number: int) -> BreakableRobot:
        return self._robots[side, number]

    def truth(self) -> Truth:
        return self.physics.truth()

    def start_match(self) -> None:
        """Have the referee call the kick-off; a second call changes nothing."""
        if self.referee is not None:
            self.referee.start()

    def overrule(self, call: Call) -> None:
        """Make a call by hand in the next tick. The referee then rests until one is START."""
        self._given += (call,)
        self._overruled = call.command is not Command.START

    def step(self) -> tuple[Call, ...]:
        """Advance by one tick, and return the referee's calls in it."""
        self.physics.step()
        self.faults.step(self.time)
        self._show_the_judge()
        calls, self._given = self._given, ()
        if self.referee is not None and self._overruled:
            self.referee.rest()
        elif self.referee is not None:
            calls += self.referee.step()
        self.tell_the_judge(calls)
        if self._sparring is not None:
            self._sparring.step(self.time, self._unheard + calls)
        self._unheard = ()
        return calls

    def announce(self, calls: Sequence[Call]) -> None:
        """Make a drill's calls, between two ticks."""
        self.tell_the_judge(calls)
        self._unheard += tuple(calls)

    def tell_the_judge(self, calls: Sequence[Call]) -> None:
        """Of calls made now; `step` tells it those that it returns."""
        if calls:
            self._look(None)
            for call in calls:
                self.judge.hear(call)

    def _show_the_judge(self) -> None:
        self._unjudged += self.physics.contacts
        left = self.physics.ball_exit()
        just_left, self._ball_was_out = None if self._ball_was_out else left, left is not None
        if just_left or self.physics.tick % _LOOK_TICKS == 0:
            self._look(just_left)

    def _look(self, left: BallExit | None) -> None:
        self.judge.look(self.physics.truth(), self._unjudged, left)
        self._unjudged = []


def _line_up(side: Side, count: int, settings: Settings, seed: int) -> list[Pose]:
    """The keeper first. People put robots down only roughly where they belong."""
    chance = stream(seed, "line-up", side)
    field, keeper = settings.field, settings.team.keeper or side == "them"
    poses = [Pose(0.5 - field.length / 2, 0.0, 0.0)] if keeper else []
    for index in range(count - len(poses)):
        row, place = divmod(index, len(_LINE_UP))
        x, y = _LINE_UP[place]
        poses.append(
            Pose(
                x * field.length / 2 + chance.uniform(-0.1, 0.1),
                y * field.width / 2 + 0.75 * row + chance.uniform(-0.1, 0.1),
                chance.uniform(-0.2, 0.2),
            )
        )
    return poses if side == "us" else [pose.mirrored() for pose in poses]
