"""What both kinds of source know from their events alone."""

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from mcap.writer import Writer

from coach.dashboard import moment
from coach.timed_call import TimedCall
from teamrt.config.settings import Settings
from teamrt.game.commands import Command, Side
from teamrt.game.state import GameState
from teamrt.record.entries import Event

_CALLS_SHOWN = 8


class Source(ABC):
    """A `Replayable` that can also sum itself up."""

    #: MCAP's nanoseconds at time 0.
    first_stamp: int

    def __init__(
        self, name: str, settings: Settings, duration: float, events: Sequence[Event]
    ) -> None:
        self.name, self.settings, self.duration = name, settings, duration
        self.events = [moment.Event(each.time, each.kind, each.text) for each in events]
        self._calls = [TimedCall(each.call, each.time) for each in events if each.call]
        self._games = [(each.time, each.game) for each in events if each.game]

    @abstractmethod
    def moment(self, time: float) -> moment.Moment: ...

    @abstractmethod
    def step(self, time: float, forward: bool) -> float: ...

    @abstractmethod
    def about(self) -> dict[str, Any]:
        """The part of the summary that depends on the kind of file; it has `warnings`."""

    @abstractmethod
    def copy_to(self, mcap: Writer) -> None:
        """Adds what an export holds beside the scene."""

    def summary(self) -> dict[str, Any]:
        states: dict[str, float] = {}
        changes = [(0.0, GameState()), *self._games, (self.duration, GameState())]
        for (start, game), (end, _) in pairwise(changes):
            states[game.phase] = states.get(game.phase, 0.0) + end - start
        last = changes[-2][1]
        return {
            "file": self.name,
            "duration": round(self.duration, 3),
            "score": {"us": last.our_goals, "them": last.their_goals},
            "states": {phase: round(spent, 3) for phase, spent in states.items() if spent},
            "events": self.events,
            **self.about(),
        }

    def _calls_until(self, time: float) -> list[TimedCall]:
        return self._calls[: bisect_right(self._calls, time, key=lambda each: each.time)]

    def _latest_calls(self, time: float) -> tuple[TimedCall, ...]:
        return tuple(self._calls_until(time)[-_CALLS_SHOWN:])

    def _yellow_cards(self, time: float) -> dict[Side, int]:
        calls = (each.call for each in self._calls_until(time))
        return Counter(c.team for c in calls if c.team and c.command is Command.YELLOW_CARD)
