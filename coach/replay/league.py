"""A referee box's log, as the page sees it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Any

from attrs import evolve
from mcap.writer import Writer

from coach.dashboard.moment import Moment
from coach.replay.source import Source
from teamrt.config.settings import Settings
from teamrt.config.tables.field import Field
from teamrt.game.tracker import GameTracker
from teamrt.link.messages import CoachOrders, Heard
from teamrt.record.codec import encode
from teamrt.record.entries import EVENTS, Event
from teamrt.record.events import EventFinder, call_event
from teamrt.record.league_files import LeagueLog, WorldStates
from teamrt.record.league_states import TeamState, joined, opponents, team_state
from teamrt.record.writer import register_channels
from teamrt.world.entities import Opponent

_STALE = 1000  # ms
_SMALL_FIELD = Field(18.0, 12.0, penalty_area_width=6.5, goal_area_width=3.5, penalty_mark=3.0)
_SMALL_UNTIL = 1_514_764_800_000  # the start of 2018


def usual_settings(log: LeagueLog) -> Settings:
    """A log does not tell its field, so its date does."""
    team = log.ours or log.theirs
    stamp = team.stamps[0] if team else log.calls[0][0]
    return Settings(field=_SMALL_FIELD) if stamp < _SMALL_UNTIL else Settings()


class LeagueSource(Source):
    def __init__(self, name: str, log: LeagueLog, settings: Settings) -> None:
        self._log = log
        self._teams = [team for team in (log.ours, log.theirs) if team]
        series = (*(team.stamps for team in self._teams), [at for at, _ in log.calls])
        self._marks = [stamps for stamps in series if stamps]
        self._zero = min(stamps[0] for stamps in self._marks)
        self.first_stamp = self._zero * 10**6
        duration = self._seconds(max(stamps[-1] for stamps in self._marks))
        if log.ours:
            robots = _line_up(log.ours) or settings.team.robots
            team = evolve(settings.team, name=log.ours.team.strip() or "us", robots=robots)
            settings = evolve(settings, team=team)
        self._whole_events = sorted(self._events(settings), key=lambda event: event.time)
        super().__init__(name, settings, duration, self._whole_events)

    def moment(self, time: float) -> Moment:
        stamp = self._stamp(time)
        tracker = GameTracker(self.settings.rules)
        for at, call in self._log.calls:
            if at <= stamp:
                tracker.apply(call, self._seconds(at))
        states = _state(self._log.ours, stamp), _state(self._log.theirs, stamp)
        reports = joined(*states)
        return Moment(
            time,
            CoachOrders(tracker.state(time)),
            tuple(Heard(report, time) for report in sorted(reports, key=lambda each: each.robot)),
            calls=self._latest_calls(time),
            yellow_cards=self._yellow_cards(time),
            opponents=tuple(
                Opponent(each.position, each.velocity, track)
                for track, each in enumerate(opponents(*states), 1)
            ),
        )

    def step(self, time: float, forward: bool) -> float:
        stamp = self._stamp(time)
        if forward:
            later = [s[bisect_right(s, stamp)] for s in self._marks if s[-1] > stamp]
            return self._seconds(min(later)) if later else time
        earlier = [s[bisect_left(s, stamp) - 1] for s in self._marks if s[0] < stamp]
        return self._seconds(max(earlier)) if earlier else time

    def about(self) -> dict[str, Any]:
        sides = {"us": self._log.ours, "them": self._log.theirs}
        return {
            "kind": "league log",
            "started": self._zero / 1000,
            "teams": {side: team.team for side, team in sides.items() if team},
            "world_states": {side: len(team.stamps) for side, team in sides.items() if team},
            "warnings": list(self._warnings()),
        }

    def copy_to(self, mcap: Writer) -> None:
        channel = register_channels(mcap, [(EVENTS, Event)])[EVENTS]
        for event in self._whole_events:
            stamp = self.first_stamp + round(event.time * 1e9)
            mcap.add_message(channel, stamp, encode(event), stamp)

    def _warnings(self) -> Iterator[str]:
        for team in self._teams:
            if team.backwards:
                yield f"{team.team}: {team.backwards} timestamps run backwards, and are sorted"
            if team.strays:
                yield f"{team.team}: {team.strays} world states are hours off, and left out"
        if not self._log.calls:
            yield "The referee's log is missing, so score and game state are unknown"
        if self._log.doubt:
            yield self._log.doubt

    def _events(self, settings: Settings) -> Iterator[Event]:
        tracker, finder = GameTracker(settings.rules), EventFinder()
        for stamp, call in self._log.calls:
            time = self._seconds(stamp)
            tracker.apply(call, time)
            yield call_event(time, call)
            yield from finder.in_orders(time, CoachOrders(tracker.state(time)))
        for team in self._teams:
            yield Event(self._seconds(team.stamps[0]), "other", f"First state of {team.team}")
            yield Event(self._seconds(team.stamps[-1]), "other", f"Last state of {team.team}")

    def _seconds(self, stamp: int) -> float:
        return (stamp - self._zero) / 1000

    def _stamp(self, time: float) -> int:
        return self._zero + round(1000 * time)


def _line_up(team: WorldStates) -> tuple[int, ...]:
    """The shirt numbers in a sample of its states."""
    states = (_state(team, stamp) for stamp in team.stamps[:: 1 + len(team.stamps) // 20])
    numbers = {report.robot for state in states for report in state.reports}
    return tuple(sorted(number for number in numbers if 1 <= number <= 99))


def _state(team: WorldStates | None, stamp: int) -> TeamState:
    found = team.at(stamp, _STALE) if team else None
    return team_state(found[1]) if found else TeamState()
