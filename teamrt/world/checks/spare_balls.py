"""Tells the ball in play from balls that lie beside the field."""

from collections import deque
from collections.abc import Sequence
from math import inf, sqrt

from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.game.state import GameState, Phase
from teamrt.geometry import Vec
from teamrt.world.entities import Mate
from teamrt.world.sightings import Sighting

_OUT = 0.3  # m beyond a line: the ball's radius, and the error of a pose
_DEVIATIONS = 2.0
_RANGE_ERROR = 0.03  # share of a distance by which a mirror is off for good
_FRESH = 0.3  # s
_SAME_BALL = 1.0  # m
_LASTING = 5.0  # s; a ball outside that nobody has fetched by then is not being played
_MOST_SPARES = 8


class SpareBalls:
    """Drops sightings outside the lines, unless the ball in play has rolled there.

    Near a line and from afar a camera cannot tell, and then a ball that is surely inside wins.
    """

    def __init__(self, settings: Settings) -> None:
        self._field = settings.field
        #: Where the ball in play was last, and when it was last seen surely inside.
        self._in_play: Vec | None = None
        self._inside_at = -inf
        self._spares: deque[Vec] = deque(maxlen=_MOST_SPARES)
        self._refereed = False
        self._first_outside: float | None = None

    def follow(self, now: float, ball: Ball | None, mates: Sequence[Mate], game: GameState) -> None:
        """Once a cycle, with the team's ball."""
        self._refereed = game.restart is not None
        for seen in (ball, *(mate.report.ball for mate in mates)):
            if seen and seen.age < _FRESH and self._beyond(seen.position, seen.uncertainty)[1] < 0:
                self._in_play, self._inside_at, self._first_outside = seen.position, now, None
                return
        if game.phase is Phase.POSITIONING:
            if self._in_play and not self._field.contains(self._in_play, _OUT):
                self._in_play = None  # the referee brings it back
        elif ball and self._continues(ball.position):
            self._in_play = ball.position

    def sift(self, now: float, sightings: list[tuple[Sighting, Vec]]) -> list[tuple[Sighting, Vec]]:
        """Those of one frame that may be the ball in play."""
        bounds = [self._bounds(seen) for seen, _ in sightings]
        if all(most < 0 for _, most in bounds):
            return sightings
        rival = now - self._inside_at < _FRESH or any(most < 0 for _, most in bounds)
        return [
            pair
            for pair, (least, most) in zip(sightings, bounds, strict=True)
            if most < 0 or self._may_be_in_play(now, pair[0], outside=least > 0, rival=rival)
        ]

    def _may_be_in_play(self, now: float, seen: Sighting, *, outside: bool, rival: bool) -> bool:
        place, blur = Vec(seen.x, seen.y), _DEVIATIONS * sqrt(seen.along)
        if self._continues(place, blur):
            return True
        known = any(place.distance_to(spare) < _OUT + blur for spare in self._spares)
        if not outside:
            return not (rival or known)
        if self._first_outside is None:
            self._first_outside = now
        # With no referee and no other ball, somebody may have put it there to be fetched.
        wanted = not (rival or self._refereed or self._in_play)
        if not known and wanted and now - self._first_outside < _LASTING:
            return True
        if not known and not self._field.contains(place, _OUT + blur + _OUT):
            self._spares.append(place)
        return False

    def _continues(self, place: Vec, blur: float = 0.0) -> bool:
        return self._in_play is not None and place.distance_to(self._in_play) < _SAME_BALL + blur

    def _bounds(self, seen: Sighting) -> tuple[float, float]:
        deviation = sqrt(seen.along) + _RANGE_ERROR * seen.distance
        return self._beyond(Vec(seen.x, seen.y), deviation)

    def _beyond(self, place: Vec, deviation: float) -> tuple[float, float]:
        """The least and the most by which it may be out."""
        field = self._field
        out = max(abs(place.x) - field.length / 2, abs(place.y) - field.width / 2) - _OUT
        return out - _DEVIATIONS * deviation, out + _DEVIATIONS * deviation
