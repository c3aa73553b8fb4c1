"""Matches and drills in lockstep: as fast as they go, and the same for the same seed."""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import count

from attrs import frozen

from teamrt.agent.cycle import CycleOutput
from teamrt.config.load import Configuration
from teamrt.config.settings import Settings
from teamrt.decide.role import Task
from teamrt.game.commands import Call, Command, Side
from teamrt.record.truth import SIDES, TICK, BallExit, BallTruth, Contact, RobotId, Truth
from teamrt.sim.arena import Arena
from teamrt.sim.drill import Drill, DrillCall, DrillFault, DrillMove
from teamrt.sim.judge import Ruling
from teamrt.sim.physics.robot import Placement
from teamrt.sim.physics.space import Physics
from teamrt.sim.team import Agent, Observer, Software, Team

__all__ = ["Simulation", "Snapshot", "Software"]

_SNAPSHOT_TICKS = 4


@frozen
class Snapshot:
    """The truth at one moment, and what has happened since the snapshot before."""

    truth: Truth
    calls: tuple[Call, ...]
    contacts: tuple[Contact, ...]
    #: The latest cycle of each robot that runs our software, in its own team's frame.
    outputs: Mapping[RobotId, CycleOutput]
    rulings: tuple[Ruling, ...] = ()
    #: Whether play runs and its restart has been taken.
    ball_in_play: bool = False
    #: The robots that hold the ball, or have just kicked it or driven into it.
    plays: tuple[RobotId, ...] = ()
    #: The faults that robots have now.
    faults: tuple[DrillFault, ...] = ()
    #: Where the ball first left the field.
    ball_exit: BallExit | None = None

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
        faults: Sequence[DrillFault] = (),
        moves: Sequence[DrillMove] = (),
    ) -> None:
        self.arena, self.settings, self.duration = arena, settings, duration
        self.teams = {team.side: team for team in teams}
        self.observers: list[Observer] = []
        #: Where the ball first left the field, which in a drill tells a goal from a miss.
        self.ball_exit: BallExit | None = None
        self._agents = [agent for team in teams for agent in team.agents.values()]
        self._script = deque(sorted(script, key=lambda entry: entry.at))
        self._moves = deque(sorted(moves, key=lambda entry: entry.at))
        self._active: tuple[DrillFault, ...] = ()
        self.faults = tuple(faults)
        arena.faults.add(faults)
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
        play_off: bool = False,
        faults: Sequence[DrillFault] = (),
    ) -> "Simulation":
        """Against a sparring team by name, or against our software with other settings.

        A `play_off` that is drawn after `duration` goes on to overtime and a shoot-out.
        """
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
        arena = Arena.for_match(home.common, seed, sparring, duration, platforms, play_off=play_off)
        teams = []
        for side, configuration in sides.items():
            agents = [
                Agent(arena.robot(side, number), settings, Task(), software)
                for number, settings in configuration.robots.items()
            ]
            common = configuration.common
            teams.append(Team(side, agents, common, software, seed=seed, link_loss=link_loss))
        arena.start_match()
        return cls(arena, teams, home.common, duration, faults=faults)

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
        drill = drill.fitted_to(home.common, source)
        common = drill.applied_to(home.common, source)
        own = {r.id: drill.applied_to(home.robots.get(r.id, home.common)) for r in drill.robots}
        spars = {"us": False, "them": drill.opponent is not None}
        placements = [
            Placement(r.team, r.id, r.pose, own[r.id].platform, spars[r.team]) for r in drill.robots
        ]
        ball = None
        if start := drill.ball:
            ball = BallTruth(start.position, start.velocity, start.height, start.climb)
        ideal = drill.sensors == "ideal"
        arena = Arena(Physics(common, seed, placements, ball, drill.obstacles, ideal=ideal), common)
        if start and start.kicked and arena.physics.ball:
            arena.physics.ball.spin_x = arena.physics.ball.spin_y = 0.0
        for body in arena.physics.robots:
            body.camera.spare_balls = [spare.position for spare in drill.spare_balls]
        if drill.opponent:
            arena.spar(drill.opponent)
        if not drill.referee:
            arena.announce([Call(Command.START)])
        teams = []
        for side in SIDES[:1] if drill.opponent else SIDES:
            agents = [
                Agent(arena.robot(side, robot.id), own[robot.id], robot.own_task(), software)
                for robot in drill.robots
                if robot.team == side
            ]
            if agents:
                teams.append(Team(side, agents, common, software, seed=seed, link_loss=link_loss))
                if not drill.referee:
                    teams[-1].coach.start_open_play(0.0)
        return cls(arena, teams, common, drill.duration, drill.referee, drill.faults, drill.moves)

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
        judge, shown = arena.judge, 0
        for tick in count():
            new = (arena.step() if tick else ()) + self._follow_script()
            for team in self.teams.values():
                team.step(arena.time, new, self.observers)
            calls += new
            contacts += arena.contacts
            self.ball_exit = self.ball_exit or arena.physics.ball_exit()
            done = tick >= last and (arena.referee is None or arena.over)
            if tick % _SNAPSHOT_TICKS == 0 or done:
                outputs = {agent.id: agent.output for agent in self._agents if agent.output}
                rulings = tuple(judge.rulings[shown:])
                yield Snapshot(
                    arena.truth(),
                    tuple(calls),
                    tuple(contacts),
                    outputs,
                    rulings,
                    judge.ball_in_play,
                    judge.plays,
                    self._active,
                    self.ball_exit,
                )
                calls, contacts, shown = [], [], shown + len(rulings)
            if done:
                return

    def _follow_script(self) -> tuple[Call, ...]:
        due = self.arena.time + TICK / 2
        self.arena.faults.step(self.arena.time)
        if self.arena.faults.active is not self._active:
            self._break_software(self.arena.faults.active)
        while self._moves and self._moves[0].at <= due:
            self._move(self._moves.popleft())
        calls: tuple[Call, ...] = ()
        while self._script and self._script[0].at <= due:
            calls += (self._script.popleft().call,)
        self.arena.announce(calls)
        return calls

    def _break_software(self, active: tuple[DrillFault, ...]) -> None:
        before, self._active = _struck(self._active), active
        now = _struck(active)
        for side, number, kind in sorted(before ^ now):
            begins = (side, number, kind) in now
            if kind == "radio_cut":
                cut_off = self.teams[side].radio.cut_off
                (cut_off.add if begins else cut_off.discard)(number)
            elif kind == "agent_restart" and begins:
                self.teams[side].agents[number].end()
            elif kind == "agent_restart":
                self.teams[side].agents[number].start(self.arena.time)

    def _move(self, move: DrillMove) -> None:
        if move.robot is not None and move.pose is not None:
            self.arena.robot(move.team, move.robot).chassis.place(move.pose)
        elif move.ball is not None and self.arena.physics.ball is not None:
            self.arena.physics.ball.place(move.ball, move.velocity)


def _struck(faults: Sequence[DrillFault]) -> set[tuple[Side, int, str]]:
    return {(fault.team, fault.robot, fault.kind) for fault in faults}


def _configuration(given: Configuration | Settings) -> Configuration:
    if isinstance(given, Configuration):
        return given
    return Configuration("settings", given, dict.fromkeys(given.team.robots, given))
