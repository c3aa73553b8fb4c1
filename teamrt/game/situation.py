"""What the referee's state means now, given what has happened on the field since."""

from attrs import frozen

from teamrt.config.settings import Settings
from teamrt.game.state import GameState, Phase, Restart
from teamrt.geometry import Vec
from teamrt.world.entities import Estimate

_PLAYED = 0.35


@frozen
class Situation:
    #: Why the robot must stand still; None when it may move.
    halt: str | None = None
    #: The restart in hand. None in open play, so also once the ball has been played.
    restart: Restart | None = None
    ours: bool = False
    #: Whether START has been given.
    started: bool = True
    #: Where the ball lies for the restart in hand.
    spot: Vec | None = None
    parking: bool = False
    #: Whether a goal by this robot would count.
    may_score: bool = True

    @property
    def open_play(self) -> bool:
        return self.restart is None and self.halt is None and not self.parking


class SituationTracker:
    """The referee never says that the ball was played or that a pass was made; this watches."""

    def __init__(self, settings: Settings) -> None:
        self._rules = settings.rules
        self._serial: int | None = None
        self._spot: Vec | None = None
        self._played = False
        self._mate_had_ball = False

    def update(self, game: GameState, halt: str | None, estimate: Estimate) -> Situation:
        if game.serial != self._serial:
            self._serial, self._played, self._mate_had_ball = game.serial, False, False
        self._mate_had_ball |= any(mate.has_ball for mate in estimate.mates)
        if halt or game.phase is Phase.STOPPED:
            return Situation(halt=halt or "the referee has stopped play")
        if game.phase is Phase.PARKING:
            return Situation(parking=True)
        started = game.phase is Phase.STARTED
        ball = estimate.ball.position if estimate.ball else None
        if not started or self._spot is None:
            self._spot = ball
        if started:
            moved = bool(ball and self._spot and ball.distance_to(self._spot) > _PLAYED)
            expired = game.phase_age > self._rules.restart_time
            self._played |= moved or expired or game.restart in (None, Restart.DROP_BALL)
        may_score = self._mate_had_ball or not estimate.mates or game.restart is Restart.PENALTY
        if self._played:
            return Situation(may_score=may_score and estimate.me.pose.x > 0)
        return Situation(
            None, game.restart, game.taker == "us", started, self._spot, False, may_score
        )
