"""Matches and drills in lockstep: as fast as they go, and the same for the same seed."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence

from attrs import frozen

from teamrt.agent.cycle import CycleOutput
from teamrt.config.load import Configuration
from teamrt.config.settings import Settings
from teamrt.decide.role import Task
from teamrt.game.commands import Call, Side
from teamrt.sim.arena import Arena
from teamrt.sim.drill import Drill, DrillCall
from teamrt.sim.physics import Physics
from teamrt.sim.robot import Placement
from teamrt.sim.team import Agent, Observer, Software, Team
from teamrt.sim.truth import TICK, BallExit, BallTruth, Contact, RobotId, Truth, ball_exit

__all__ = ["Simulation", "Snapshot", "Software"]

_SNAPSHOT_TICKS = 4
_SIDES: tuple[Side, ...] = ("us", "them")


@frozen
class Snapshot:
    """The truth at one moment, and what has happened since the snapshot before."""

    truth: Truth
    calls: tuple[Call, ...]
    contacts: tuple[Contact, ...]
    #: The latest cycle of each robot that runs our software, in its own team's frame.
    outputs: Mapping[RobotId, CycleOutput]

    @property
    def time(self) -> float:
        return self.truth.time


class Simulation:
    """Iterate over it for a snapshot every 20 ms. After a `break`, iterating again goes on."""

    def __init__(
        self,
        arena: Arena,
        teams: Sequence[Team],
        settings: Settings,
        duration: float,
        script: Sequence[DrillCall] = (),
    ) -> None:
        self.arena, self.settings, self.duration = arena, settings, duration
        self.teams = {team.side: team for team in teams}
        self.observers: list[Observer] = []
        #: Where the ball first left the field, which in a drill tells a goal from a miss.
        self.ball_exit: BallExit | None = None
        self._agents = [agent for team in teams for agent in team.agents.values()]
        self._script = deque(sorted(script, key=lambda entry: entry.at))
        self._snapshots = self._run()

    @classmethod
    def of_match(
        cls,
        software: Software,
        ours: Configuration | Settings,
        opponent: str | Configuration | Settings = "chaser",
        *,
        seed: int = 1,
        duration: float = 600.0,
        link_loss: float = 0.0,
    ) -> "Simulation":
        """Against a sparring team by name, or against our software with other settings."""
        home = _configuration(ours)
        sides: dict[Side, Configuration] = {"us": home}
        if not isinstance(opponent, str):
            sides["them"] = _configuration(opponent)
        platforms = {
            (side, number): settings.platform
            for side, configuration in sides.items()
            for number, settings in configuration.robots.items()
        }
        sparring = opponent if isinstance(opponent, str) else None
        arena = Arena.for_match(home.common, seed, sparring, duration, platforms)
        teams = []
        for side, configuration in sides.items():
            agents = [
                Agent(arena.robot(side, number), settings, Task(), software)
                for number, settings in configuration.robots.items()
            ]
            common = configuration.common
            teams.append(Team(side, agents, common, software, seed=seed, link_loss=link_loss))
        arena.start_match()
        return cls(arena, teams, home.common, duration)

    @classmethod
    def of_drill(
        cls,
        software: Software,
        drill: Drill,
        ours: Configuration | Settings | None = None,
        *,
        seed: int = 1,
        link_loss: float = 0.0,
        source: str = "drill",
    ) -> "Simulation":
        """`source` names the drill in error messages."""
        home = _configuration(ours or Settings())
        common = drill.applied_to(home.common, source)
        own = {r.id: drill.applied_to(home.robots.get(r.id, home.common)) for r in drill.robots}
        placements = [Placement(r.team, r.id, r.pose, own[r.id].platform) for r in drill.robots]
        ball = None
        if start := drill.ball:
            ball = BallTruth(start.position, start.velocity, start.height, start.climb)
        ideal = drill.sensors == "ideal"
        arena = Arena(Physics(common, seed, placements, ball, drill.obstacles, ideal=ideal))
        teams = []
        for side in _SIDES:
            agents = [
                Agent(arena.robot(side, robot.id), own[robot.id], robot.own_task(), software)
                for robot in drill.robots
                if robot.team == side
            ]
            if agents:
                teams.append(Team(side, agents, common, software, seed=seed, link_loss=link_loss))
                if not drill.referee:
                    teams[-1].coach.start_open_play(0.0)
        return cls(arena, teams, common, drill.duration, drill.referee)

    def __iter__(self) -> Iterator[Snapshot]:
        return self._snapshots

    def finish(self) -> Truth:
        """Run to the end."""
        deque(self, maxlen=0)
        return self.arena.truth()

    @property
    def failures(self) -> list[str]:
        """Every skill that has raised, in words."""
        return [
            f"{agent.id[0]} {agent.id[1]}: {skill}: {error}"
            for agent in self._agents
            for skill, error in agent.cycle.failures.items()
        ]

    def _run(self) -> Iterator[Snapshot]:
        arena, last = self.arena, round(self.duration / TICK)
        calls: list[Call] = []
        contacts: list[Contact] = []
        for tick in range(last + 1):
            new = arena.step() if tick else ()
            now = arena.time
            while self._script and self._script[0].at <= now + TICK / 2:
                new += (self._script.popleft().call,)
            for team in self.teams.values():
                team.step(now, new, self.observers)
            calls += new
            contacts += arena.contacts
            self._watch_ball(now)
            if tick % _SNAPSHOT_TICKS == 0 or tick == last:
                outputs = {agent.id: agent.output for agent in self._agents if agent.output}
                yield Snapshot(arena.truth(), tuple(calls), tuple(contacts), outputs)
                calls, contacts = [], []

    def _watch_ball(self, now: float) -> None:
        ball = self.arena.physics.ball
        if ball is not None and self.ball_exit is None:
            self.ball_exit = ball_exit(now, ball.truth(), self.settings.field, ball.radius)


def _configuration(given: Configuration | Settings) -> Configuration:
    if isinstance(given, Configuration):
        return given
    return Configuration("settings", given, dict.fromkeys(given.team.robots, given))
