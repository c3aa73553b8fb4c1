"""What the page shows at one time, and what it needs of a recording: plain values only."""

from collections.abc import Mapping, Sequence
from typing import Literal, Protocol

from attrs import Factory, evolve, frozen

from coach.timed_call import TimedCall
from teamrt.config.settings import Settings
from teamrt.game.commands import Side
from teamrt.link.messages import CoachOrders, Heard, RobotReport
from teamrt.record.truth import Truth
from teamrt.world.entities import Opponent
from teamrt.world.fusion import TeamView, fuse_reports

__all__ = ["Event", "Moment", "Replayable"]


@frozen
class Moment:
    time: float
    orders: CoachOrders = Factory(CoachOrders)
    #: Each live robot's newest `RobotReport`, on the clock of `time`. The page fuses them.
    #: For the reasons, set its `detail` from `teamrt.agent.explain.explain`.
    heard: tuple[Heard, ...] = ()
    #: Known only in simulation.
    truth: Truth | None = None
    #: The referee's latest calls, oldest first.
    calls: tuple[TimedCall, ...] = ()
    yellow_cards: Mapping[Side, int] = Factory(dict)
    #: The robots that take part, where that is not the whole team, as in a drill.
    line_up: tuple[int, ...] | None = None
    #: Known outright in a league log, where one in a duel must not be taken for our own robot.
    opponents: tuple[Opponent, ...] | None = None

    def expected(self, settings: Settings) -> tuple[int, ...]:
        """The robots that should be heard."""
        return settings.team.robots if self.line_up is None else self.line_up

    def view(self, settings: Settings) -> TeamView:
        """The team's ball and each opponent once."""
        fused = fuse_reports(self.heard, self.time, settings)
        return fused if self.opponents is None else evolve(fused, opponents=self.opponents)

    @property
    def reports(self) -> list[tuple[RobotReport, float]]:
        """Each report with its age in seconds, by shirt number."""
        aged = [
            (each.message, max(0.0, self.time - each.time))
            for each in self.heard
            if isinstance(each.message, RobotReport)
        ]
        return sorted(aged, key=lambda pair: pair[0].robot)


@frozen
class Event:
    """Something to jump to."""

    time: float
    kind: Literal["goal", "referee", "kick", "fault", "other"]
    text: str


class Replayable(Protocol):
    """A recording, with times from 0 to `duration`. It is asked one thing at a time."""

    @property
    def name(self) -> str: ...

    @property
    def settings(self) -> Settings: ...

    @property
    def duration(self) -> float: ...

    @property
    def events(self) -> Sequence[Event]: ...

    def moment(self, time: float) -> Moment:
        """The newest of everything at or before `time`."""

    def step(self, time: float, forward: bool) -> float:
        """The time of the next record after `time`, or the one before; `time` at either end."""
