"""Chooses the set play for each of our restarts, and remembers which have worked."""

from collections import Counter
from collections.abc import Sequence

from roles.formations import plays, set_play_place
from teamrt.config.settings import Settings
from teamrt.config.tables.tactics import SetPlay
from teamrt.game.state import GameState, Phase
from teamrt.geometry import Vec
from teamrt.link.messages import RobotReport
from teamrt.world.fusion import TeamView

_OPEN_AT = 2.5  # m from the nearest opponent at which a receiver's place is wholly open
_OPENNESS = 0.3  # what an open place is worth beside a record from 0 to 1
_LOYALTY = 0.15  # for the play in hand, since a change sends robots across the field
_PLAYED = 1.0  # m
_JUDGED_AFTER = 10.0  # s from START


class SetPlayBook:
    """A play has worked when a second robot of ours got the ball before any opponent did."""

    def __init__(self, settings: Settings) -> None:
        self._field = settings.field
        self._plays = plays(settings).set_plays
        self._on_trial = ""
        self._spot: Vec | None = None
        self._holders: set[int] = set()
        self.tried: Counter[str] = Counter()
        self.worked: Counter[str] = Counter()
        self.current = ""

    def update(
        self, game: GameState, reports: Sequence[RobotReport], view: TeamView
    ) -> SetPlay | None:
        ball = view.ball.position if view.ball else None
        if game.phase is Phase.POSITIONING and game.taker == "us":
            moved = ball and (self._spot is None or ball.distance_to(self._spot) > _PLAYED)
            if ball and moved:
                self._spot, self.current = ball, self._best(game, ball, view)
        elif game.phase is Phase.STARTED:
            self._follow(game, ball, reports, view)
        else:
            self._judge(worked=False)
            self._spot, self.current = None, ""
        return self._plays.get(self.current)

    def _follow(
        self, game: GameState, ball: Vec | None, reports: Sequence[RobotReport], view: TeamView
    ) -> None:
        if any(report.play and not report.play.outcome for report in reports):
            self._on_trial = self.current = ""  # the robots' play has a record of its own
        if self.current and not self._on_trial:
            self._on_trial, self._holders = self.current, set()
        self._holders.update(report.robot for report in reports if report.has_ball)
        if ball and self._spot and ball.distance_to(self._spot) > _PLAYED:
            self.current = ""
        lost = any(each.has_ball for each in view.opponents) or game.phase_age > _JUDGED_AFTER
        if len(self._holders) > 1 or lost:
            self._judge(worked=len(self._holders) > 1)

    def _judge(self, *, worked: bool) -> None:
        if self._on_trial:
            self.tried[self._on_trial] += 1
            self.worked[self._on_trial] += worked
            self._on_trial = self.current = ""

    def _best(self, game: GameState, ball: Vec, view: TeamView) -> str:
        def promise(name: str) -> float:
            place = set_play_place(self._plays[name].offsets[0], ball, self._field)
            room = min([_OPEN_AT, *(each.position.distance_to(place) for each in view.opponents)])
            # Laplace's rule of succession, so that one failure does not bury a play.
            record = (self.worked[name] + 1) / (self.tried[name] + 2)
            return record + _OPENNESS * room / _OPEN_AT + _LOYALTY * (name == self.current)

        fitting = [n for n, p in self._plays.items() if game.restart in p.restarts and p.offsets]
        return max(reversed(fitting), key=promise, default="")
