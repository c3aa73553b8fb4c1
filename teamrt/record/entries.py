"""The recording format: its topics, and the values on them."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

from attrs import Factory, frozen

from teamrt.agent.cycle import CycleInput, CycleOutput
from teamrt.agent.explain import explain
from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.decide.intent import Intent
from teamrt.decide.role import Task
from teamrt.game.commands import Call, Side
from teamrt.game.state import GameState
from teamrt.geometry import Vec
from teamrt.link.detail import Detail
from teamrt.link.messages import COACH, CoachOrders, Heard, RobotReport
from teamrt.motion.commands import Setpoint
from teamrt.record.truth import Truth

FORMAT = 1
"""Rises only with a change that the fields' defaults cannot bridge."""

#: The name of the MCAP metadata record that holds the format's number.
METADATA = "teamrt"
RUN, EVENTS, TRUTH = "/run", "/events", "/truth"


@frozen
class Member:
    """A robot or the coach, with all that is needed to build its core again."""

    number: int
    settings: Settings
    task: Task = Factory(Task)
    side: Side = "us"

    @property
    def is_coach(self) -> bool:
        return self.number == COACH

    @property
    def name(self) -> str:
        name = "coach" if self.is_coach else f"robot {self.number}"
        return name if self.side == "us" else f"their {name}"

    @property
    def inputs(self) -> str:
        return f"/{self.name.replace(' ', '_')}/input"

    @property
    def outputs(self) -> str:
        return f"/{self.name.replace(' ', '_')}/output"


@frozen
class Run:
    """The first message of every file."""

    members: tuple[Member, ...]
    #: Those that the field is drawn by.
    settings: Settings
    #: Of teamrt.
    version: str = ""
    #: What the members' clock showed at the start, and Unix time then; both 0 in lockstep.
    origin: float = 0.0
    started: float = 0.0
    #: Counts the files of a long run, from 1.
    part: int = 1
    simulated: bool = False

    def topics(self) -> Iterator[tuple[str, type]]:
        yield from ((RUN, Run), (EVENTS, Event))
        if self.simulated:
            yield TRUTH, Truth
        for member in self.members:
            yield member.inputs, CoachInput if member.is_coach else CycleInput
            yield member.outputs, CoachOrders if member.is_coach else Outcome

    def stamp(self, time: float) -> int:
        """MCAP's nanoseconds for a time on the members' clock."""
        return max(0, round(self.started * 1e9) + round((time - self.origin) * 1e9))


@frozen
class Outcome:
    """What a robot made of one cycle."""

    role: str
    skill: str
    intent: Intent
    setpoint: Setpoint
    report: RobotReport
    why: Detail = Factory(Detail)
    path: tuple[Vec, ...] = ()
    #: As the robot believed it to be, team-mates' sightings included.
    ball: Ball | None = None

    @staticmethod
    def of(output: CycleOutput) -> "Outcome":
        decision = output.decision
        return Outcome(
            decision.role,
            decision.skill,
            decision.intent,
            output.setpoint,
            output.report,
            explain(output.world, decision, output.restrictions, output.vetoes),
            output.steering.path,
            output.world.belief,
        )


@frozen
class Action:
    """Something that the coach was told: one of its methods, and the arguments by name."""

    name: str
    arguments: Mapping[str, Any] = Factory(dict)


@frozen
class CoachInput:
    """All that reached the coach since its orders before."""

    now: float
    heard: tuple[Heard, ...] = ()
    actions: tuple[Action, ...] = ()


EventKind = Literal["goal", "referee", "kick", "fault", "other"]


@frozen
class Event:
    """Something to jump to. Events alone make a summary, so that one is quick."""

    #: On the members' clock in a file; once read, in seconds from its start.
    time: float
    kind: EventKind
    text: str
    #: Given whenever it has changed.
    game: GameState | None = None
    call: Call | None = None
