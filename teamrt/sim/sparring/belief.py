"""What a sparring team makes of the match, from its cameras and the referee's calls."""

from collections.abc import Sequence
from math import hypot, inf

from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command, Side
from teamrt.geometry import ZERO, Vec
from teamrt.record.truth import RESTARTS, STOPPAGES
from teamrt.sim.sparring.ball_watch import BallWatch
from teamrt.sim.sparring.player import Player

_SAME_ROBOT = 0.7  # m between two sightings
_AT_THE_BALL = 0.45  # m from an opponent that may have played it
_PLAYED = 0.5  # m from its spot at which a restart has surely been taken
_SLACK = 0.2  # s and m added to the rules' figures


class Belief:
    """In the team's own frame, so its goal is at -x."""

    def __init__(self, side: Side, settings: Settings) -> None:
        self._side, self._field, self._rules = side, settings.field, settings.rules
        self.watch = BallWatch()
        self.opponents: list[Vec] = []
        self.moving = self.shootout = False
        #: Announced or started, until the ball is played.
        self.restart: Command | None = None
        self.ours = False
        self.started = self._announced = inf
        self._spot: Vec | None = None
        self._moved = 0
        self.attacking = self.may_score = False
        #: The taker of a restart, until another robot has touched the ball.
        self.barred: Player | None = None
        self._holder: tuple[Player, Vec] | None = None

    def hear(self, now: float, call: Call) -> None:
        if call.command in STOPPAGES:
            self.moving, self.restart, self.barred, self._holder = False, None, None, None
            self.shootout = self.shootout or call.command is Command.END_GAME
        elif call.command is Command.FIRST_HALF_OVERTIME:
            self.shootout = False
        elif call.command in RESTARTS:
            self.moving, self.restart, self.started = True, call.command, inf
            self.attacking = self.ours = call.team == self._side
            self.may_score = False
            self._announced, self._spot = now, self._mark()
        elif call.command is Command.START:
            self.moving, self.started, self._moved = True, now, 0

    def ball(self, time: float) -> Vec:
        """Where the ball is, or where to look for it."""
        if self.restart and self._spot and not (self.ours and time > self.started):
            return self._spot
        search = Vec.polar(0.3 * self._field.length, 0.4 * time)
        return self._field.nearest_inside(self.watch.at(time) or search, 0.3)

    def update(self, now: float, ball: Vec, players: Sequence[Player]) -> None:
        self._find_opponents(players)
        if self.restart:
            self._follow_restart(now)
        if self.restart:
            return
        if holder := next((player for player in players if player.has_ball), None):
            self.held_by(holder, ball)
        elif any(ball.distance_to(opponent) < _AT_THE_BALL for opponent in self.opponents):
            self.attacking = self.may_score = False
            self.barred = self._holder = None

    def held_by(self, player: Player, ball: Vec) -> None:
        if self._holder and self._holder[0] is not player:
            self.barred = None
            rolled = ball.distance_to(self._holder[1]) > self._rules.pass_distance + _SLACK
            self.may_score = self.may_score or (rolled and ball.x > _SLACK)
        self._holder, self.attacking = (player, ball), True

    def clearance(self, start: Vec, end: Vec) -> float:
        """How near the nearest opponent ahead of `start` is to the way to `end`."""
        dx, dy = end.x - start.x, end.y - start.y
        squared, least = dx * dx + dy * dy or 1.0, inf
        for opponent in self.opponents:
            x, y = opponent.x - start.x, opponent.y - start.y
            share = min((x * dx + y * dy) / squared, 1.0)
            if share > 0:
                least = min(least, hypot(x - share * dx, y - share * dy))
        return least

    def _mark(self) -> Vec | None:
        """The restart's spot, if the rules fix it."""
        if self.restart is Command.PENALTY:
            x = self._field.length / 2 - self._field.penalty_mark
            return Vec(x if self.ours else -x, 0.0)
        return ZERO if self.restart is Command.KICKOFF else None

    def _follow_restart(self, now: float) -> None:
        seen = self.watch.seen_since(max(self._announced, now - _SLACK))
        if now < self.started or self._spot is None:
            if seen and self._mark() is None:
                settled = self._spot and self._spot.distance_to(seen) < _PLAYED
                self._spot = self._spot * 0.7 + seen * 0.3 if self._spot and settled else seen
        elif seen:
            self._moved = self._moved + 1 if seen.distance_to(self._spot) > _PLAYED else 0
        played = self.restart is Command.DROP_BALL or self._moved >= (1 if self.ours else 2)
        if now >= self.started and (played or now - self.started > self._time_allowed() + _SLACK):
            self.restart = None

    def _time_allowed(self) -> float:
        if self.restart is not Command.PENALTY:
            return self._rules.restart_time
        return self._rules.shootout_time if self.shootout else self._rules.penalty_time

    def _find_opponents(self, players: Sequence[Player]) -> None:
        """Each from the nearest robot that sees it."""
        sightings = [(seen, player.position) for player in players for seen in player.in_view()]
        sightings.sort(key=lambda pair: pair[0].distance_to(pair[1]))
        known = [player.position for player in players]
        for seen, _ in sightings:
            if all(seen.distance_to(other) > _SAME_ROBOT for other in known):
                known.append(seen)
        self.opponents = known[len(players) :]
