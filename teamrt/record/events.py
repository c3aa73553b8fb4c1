"""Picks out the moments that somebody will want to jump to."""

from collections.abc import Iterator

from teamrt.game.commands import Call
from teamrt.game.state import GameState, Phase
from teamrt.link.defects import meaning
from teamrt.link.messages import CoachOrders, RobotReport
from teamrt.link.safety import SafetyState, SafetyStatus
from teamrt.record.entries import Event, Outcome
from teamrt.safety.reasons import in_words

_SUSPENDED = "suspended"
_WAKING = 1.0  # s in which a robot that has just started may still wait for its sensors


class EventFinder:
    """Is shown everything in order, and tells what is new."""

    def __init__(self) -> None:
        self._game: GameState | None = None
        self._hold: str | None = None
        self._first_heard: dict[int, float] = {}
        self._troubles: dict[int, list[str]] = {}
        self._latched: dict[int, SafetyStatus] = {}
        self._suspended: set[tuple[int, str]] = set()

    def in_orders(self, time: float, orders: CoachOrders) -> Iterator[Event]:
        game, before = orders.game, self._game
        self._game = game
        if before and _score(before) != _score(game):
            yield Event(time, "goal", "Score {} - {}".format(*_score(game)), game)
        if before is None or _state(before) != _state(game):
            yield Event(time, "other", _in_words(game), game)
        if orders.hold and orders.hold != self._hold:
            yield Event(time, "fault", f"All stand still: {orders.hold}")
        self._hold = orders.hold

    def in_report(self, time: float, report: RobotReport) -> Iterator[Event]:
        robot, status = report.robot, report.health.safety
        if status.state not in (SafetyState.LOCKED, SafetyState.OUT_OF_SERVICE):
            if self._latched.pop(robot, None):
                yield Event(time, "other", f"Robot {robot} is back in service")
            yield from self._troubles_in(time, report)
        elif status != self._latched.get(robot):
            self._latched[robot], state = status, status.state.replace("_", " ")
            yield Event(time, "fault", f"Robot {robot} is {state}: {in_words(status, robot)}")

    def _troubles_in(self, time: float, report: RobotReport) -> Iterator[Event]:
        health = report.health
        defects = [meaning(defect).words for defect in health.defects]
        troubles = [*(health.faults or defects), *["stuck"] * health.stuck]
        waking = time - self._first_heard.setdefault(report.robot, time) < _WAKING
        if troubles and waking and report.robot not in self._troubles:
            return
        # Only the first of a spell: a fault's words may hold a number that keeps changing.
        for trouble in troubles[len(self._troubles.get(report.robot, ())) :]:
            yield Event(time, "fault", f"Robot {report.robot}: {trouble}")
        self._troubles[report.robot] = troubles

    def in_outcome(self, time: float, outcome: Outcome) -> Iterator[Event]:
        robot = outcome.report.robot
        yield from self.in_report(time, outcome.report)
        if kick := outcome.setpoint.kick:
            how = "lobs" if kick.lob else "kicks"
            yield Event(
                time, "kick", f"Robot {robot} {how} at {kick.speed:.1f} m/s: {outcome.skill}"
            )
        for verdict in outcome.why.verdicts:
            suspended = verdict.blocked_by and verdict.blocked_by.startswith(_SUSPENDED)
            if suspended and (robot, verdict.skill) not in self._suspended:
                self._suspended.add((robot, verdict.skill))
                yield Event(time, "fault", f"Robot {robot}: {verdict.skill} {verdict.blocked_by}")


def call_event(time: float, call: Call) -> Event:
    words = (call.command.value, call.team, call.robot and f"robot {call.robot}")
    return Event(time, "referee", " ".join(str(word) for word in words if word), call=call)


def _score(game: GameState) -> tuple[int, int]:
    return game.our_goals, game.their_goals


def _state(game: GameState) -> tuple[object, ...]:
    return game.phase, game.restart, game.taker, game.period


def _in_words(game: GameState) -> str:
    words = f"Play {game.phase}" if game.phase in (Phase.STARTED, Phase.STOPPED) else game.phase
    if game.restart:
        words += f": {game.restart}" + (f" for {game.taker}" if game.taker else "")
    return f"{words.capitalize()} ({game.period})".replace("_", " ")
