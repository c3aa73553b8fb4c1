"""Follows the referee's calls and keeps the state of the match."""

from attrs import Factory, define

from teamrt.config.restart import Restart
from teamrt.config.tables.rules import Rules
from teamrt.game.commands import Call, Command, Side
from teamrt.game.state import GameState, Period, Phase

__all__ = ["GameTracker"]

_RESTARTS = {
    Command.KICKOFF: Restart.KICKOFF,
    Command.FREEKICK: Restart.FREE_KICK,
    Command.GOALKICK: Restart.GOAL_KICK,
    Command.THROWIN: Restart.THROW_IN,
    Command.CORNER: Restart.CORNER,
    Command.PENALTY: Restart.PENALTY,
    Command.DROP_BALL: Restart.DROP_BALL,
}
_HALVES = {
    Command.FIRST_HALF: Period.FIRST_HALF,
    Command.SECOND_HALF: Period.SECOND_HALF,
    Command.FIRST_HALF_OVERTIME: Period.FIRST_OVERTIME,
    Command.SECOND_HALF_OVERTIME: Period.SECOND_OVERTIME,
}
_AFTER_FULL_TIME = {
    Period.FIRST_OVERTIME,
    Period.OVERTIME_BREAK,
    Period.SECOND_OVERTIME,
    Period.SHOOTOUT,
}
#: The box also sends RESET when it refuses a stranger; only a real one hangs up, within this time.
_RESET_HANG_UP = 3.0


@define
class _Stopwatch:
    _banked: float = 0.0
    _since: float | None = None

    def read(self, now: float) -> float:
        return self._banked + (0.0 if self._since is None else now - self._since)

    def set_running(self, running: bool, now: float) -> None:
        self._banked = self.read(now)
        self._since = now if running else None


@define
class _Team:
    goals: int = 0
    yellow_cards: int = 0
    red_cards: int = 0
    #: When each ends, in seconds of running play. A repair stays listed until its REPAIR_END,
    #: which older boxes never send, so that a late one cannot end another robot's repair.
    repairs: list[float] = Factory(list)
    suspensions: list[float] = Factory(list)

    def robots_off(self, played: float) -> int:
        return self.red_cards + sum(end > played for end in self.repairs + self.suspensions)


class GameTracker:
    """Calls in, `GameState` out. Every order of calls is accepted, and repeats are harmless."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._phase = Phase.STOPPED
        self._phase_since: float | None = None
        self._serial = 0
        self._restart: Restart | None = None
        self._taker: Side | None = None
        self._reset_at: float | None = None
        self._played = _Stopwatch()
        self._new_match()

    def state(self, now: float) -> GameState:
        played = self._played.read(now)
        us, them = self._teams["us"], self._teams["them"]
        return GameState(
            phase=self._phase,
            phase_age=0.0 if self._phase_since is None else now - self._phase_since,
            serial=self._serial,
            restart=self._restart,
            taker=self._taker,
            period=self._period,
            clock=self._clock.read(now),
            our_goals=us.goals,
            their_goals=them.goals,
            our_robots_off=us.robots_off(played),
            their_robots_off=them.robots_off(played),
            substituted=tuple(sorted(self._substituted)),
            alive_checks=tuple(sorted(self._alive_checks)),
        )

    def yellow_cards(self, team: Side) -> int:
        """Cautions that have not yet added up to a suspension."""
        return self._teams[team].yellow_cards

    def apply(self, call: Call, now: float) -> None:
        command = call.command
        self._reset_at = now if command is Command.RESET else None
        if command is Command.START:
            self._start(now)
        elif command is Command.STOP:
            self._enter(Phase.STOPPED, now)
        elif command is Command.PARK:
            self._enter(Phase.PARKING, now)
        elif command in _RESTARTS:
            self._announce(_RESTARTS[command], call.team, now)
        elif command in _HALVES:
            self._begin_half(_HALVES[command], now)
        elif command in (Command.HALF_TIME, Command.END_GAME, Command.GAMEOVER):
            self._end_half(self._period_after(command), now)
        elif call.team is not None:
            self._book(call, call.team, now)

    def start_open_play(self, now: float) -> None:
        """Play with no referee and no restart."""
        self._begin_half(Period.FIRST_HALF, now)
        self._enter(Phase.STARTED, now)

    def resume(self, period: Period) -> None:
        """Take a match up again after a restart of our own. Its score and clock are lost."""
        self._period = period

    def referee_lost(self, now: float) -> None:
        """The box replays nothing, so play stays stopped until its next call."""
        self._enter(Phase.STOPPED, now)
        if self._reset_at is not None and now - self._reset_at <= _RESET_HANG_UP:
            self._new_match()
        self._reset_at = None

    def _new_match(self) -> None:
        self._period = Period.PRE_GAME
        self._clock = _Stopwatch()
        self._teams: dict[Side, _Team] = {"us": _Team(), "them": _Team()}
        self._shootout_taker: Side | None = None
        self._substituted: set[int] = set()
        self._alive_checks: set[int] = set()

    def _enter(
        self, phase: Phase, now: float, restart: Restart | None = None, taker: Side | None = None
    ) -> None:
        if (phase, restart, taker) == (self._phase, self._restart, self._taker):
            return
        if Phase.STARTED in (phase, self._phase):
            self._substituted.clear()
            self._alive_checks.clear()
        self._phase, self._restart, self._taker = phase, restart, taker
        self._phase_since = now
        self._serial += 1
        self._played.set_running(phase is Phase.STARTED, now)

    def _announce(self, restart: Restart, team: Side | None, now: float) -> None:
        taker = None if restart is Restart.DROP_BALL else team or "them"
        if restart is Restart.PENALTY and self._period in (Period.FULL_TIME, Period.SHOOTOUT):
            self._period = Period.SHOOTOUT
            self._shootout_taker = taker
        self._enter(Phase.POSITIONING, now, restart, taker)

    def _start(self, now: float) -> None:
        if self._restart is None and self._period is Period.SHOOTOUT:
            # A team takes its penalties in a row, and the box need not announce each.
            self._enter(Phase.STARTED, now, Restart.PENALTY, self._shootout_taker or "them")
        else:
            self._enter(Phase.STARTED, now, self._restart, self._taker)

    def _begin_half(self, period: Period, now: float) -> None:
        if period is self._period:
            return
        if period is Period.FIRST_HALF and self._period is not Period.PRE_GAME:
            self._new_match()  # the reset between two matches went unheard
        self._period = period
        self._clock = _Stopwatch(since=now)

    def _period_after(self, command: Command) -> Period:
        overtime = self._period in _AFTER_FULL_TIME
        if command is Command.HALF_TIME and self._period in (Period.SHOOTOUT, Period.OVER):
            return Period.OVER  # version 1 ends a shoot-out so
        if command is Command.HALF_TIME:
            return Period.OVERTIME_BREAK if overtime else Period.HALF_TIME
        if command is Command.END_GAME:
            return Period.SHOOTOUT if overtime else Period.FULL_TIME
        return Period.OVER

    def _end_half(self, period: Period, now: float) -> None:
        self._period = period
        self._clock.set_running(False, now)
        self._enter(Phase.STOPPED, now)
        for team in self._teams.values():
            team.repairs.clear()

    def _book(self, call: Call, side: Side, now: float) -> None:
        team, played = self._teams[side], self._played.read(now)
        match call.command:
            case Command.GOAL:
                team.goals += 1
            case Command.SUBGOAL:
                team.goals = max(0, team.goals - 1)
            case Command.REPAIR:
                team.repairs.append(played + self._rules.repair_time)
            case Command.REPAIR_END:
                del team.repairs[:1]
            case Command.YELLOW_CARD:
                team.yellow_cards += 1
            case Command.DOUBLE_YELLOW:
                team.yellow_cards = 0
                team.suspensions.append(played + self._rules.suspension_time)
            case Command.RED_CARD:
                team.red_cards += 1
            case Command.SUBSTITUTION if side == "us" and call.robot is not None:
                self._substituted.add(call.robot)
            case Command.IS_ALIVE if side == "us" and call.robot is not None:
                self._alive_checks.add(call.robot)
