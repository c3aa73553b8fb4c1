"""What the referee's state means now, given what has happened on the field since."""

from math import inf

from attrs import frozen

from teamrt.config.restart import Restart
from teamrt.config.settings import Settings
from teamrt.game.state import GameState, Period, Phase
from teamrt.geometry import ZERO, Vec
from teamrt.link.messages import PassPlan, RobotReport
from teamrt.value import quick
from teamrt.world.entities import Estimate
from teamrt.world.restart_spots import fits_the_call, likely_spots
from teamrt.world.touches import Touches

_PLAYED = 0.4  # m from the spot at which the ball has surely been played
_KICKED_SPEED = 1.2
_EXPIRY_MARGIN = 0.2  # s, since the referee's watch and ours differ
_ALIVE_TIME = 2.0
_AREA_RESET = 0.5  # s outside a penalty area after which its clock starts afresh
_RELEASED = 0.3  # s without the ball after which holding it starts afresh
_RELEASED_GAP = 0.2  # m
_DOUBTFUL_GAP = 0.05  # m, which a referee may already take for the end of a dribble
_MOST_RETOUCHES = 8
_TAKEN_AWAY = 1.0  # s unseen, where the call does not fit, after which a ball has been carried off


@quick
@frozen
class Situation:
    """`world.game`: what the referee's state means for this robot now."""

    #: Why the robot must stand still; None when it may move.
    halt: str | None = None
    #: The restart in hand. None in open play, so also once the ball has been played.
    restart: Restart | None = None
    #: Whether the restart in hand is ours.
    ours: bool = False
    #: Whether START has been given, and how many seconds ago.
    started: bool = True
    since_start: float = inf
    #: Where the ball lies for the restart in hand.
    spot: Vec | None = None
    shootout: bool = False
    parking: bool = False
    #: The referee wants this robot to show, on the spot, that it works.
    alive_check: bool = False
    #: Whether a goal by this robot would count.
    may_score: bool = True
    #: Whether the opponents had the ball last.
    their_ball: bool = False
    #: The taker of our restart, who may not touch the ball again yet.
    barred: int | None = None
    pass_under_way: PassPlan | None = None
    #: Where this robot first touched the ball that it holds or is still close to.
    caught_at: Vec | None = None
    #: Where it touched that ball again after a small gap. The referee may count from any of these.
    retouched_at: tuple[Vec, ...] = ()
    #: For how long it has held the ball, and how far it has reversed with it.
    held_for: float = 0.0
    reversed_by: float = 0.0
    #: Seconds that this robot has been in a penalty area.
    area_time: float = 0.0
    #: While `spot` is unknown: where the referee's call may put the ball, the likeliest first.
    likely_spots: tuple[Vec, ...] = ()

    @property
    def open_play(self) -> bool:
        """Whether the ball is in play, with no restart in hand."""
        return self.restart is None and not (self.halt or self.parking or self.alive_check)

    def carried_to(self, point: Vec) -> float:
        """Metres from the furthest touch that may have begun the dribble; 0 without one."""
        if self.caught_at is None:
            return 0.0
        return max(map(point.distance_to, (self.caught_at, *self.retouched_at)))


class SituationTracker:
    """The referee never says that the ball was played or that a pass was made; this watches."""

    def __init__(self, settings: Settings) -> None:
        self._rules, self._field = settings.rules, settings.field
        self._serial: int | None = None
        self._possession = Touches(settings.rules)
        self._spot: Vec | None = None
        self._last_ball: Vec | None = None
        self._ball_seen = -inf
        self._played = False
        self._time = self._caught = self._held = self._entered = self._in_area = -inf
        self._touching = settings.platform.radius + settings.ball.radius + 0.04
        self._touches: tuple[Vec, ...] = ()
        self._gap = 0.0  # the widest since the last touch
        self._reversed = 0.0
        self._asked_alive: float | None = None

    def is_stopped(self, now: float, game: GameState, robot: int) -> bool:
        """Whether the referee wants this robot to stand still."""
        return not self._is_alive_check(now, game, robot) and game.phase is Phase.STOPPED

    def update(
        self, now: float, game: GameState, halt: str | None, estimate: Estimate, said: RobotReport
    ) -> Situation:
        if game.serial != self._serial:
            self._serial, self._played = game.serial, False
            self._possession = Touches(self._rules)
            self._entered, self._touches = now, ()
            if game.phase is not Phase.STARTED:
                self._spot = None
        self._watch_self(now, estimate)
        if estimate.ball:
            self._last_ball, self._ball_seen = estimate.ball.position, now
        alive_check = self._is_alive_check(now, game, estimate.me.robot)
        if halt is not None:
            return Situation(halt=halt)
        if game.phase in (Phase.STOPPED, Phase.PARKING):
            return Situation(parking=game.phase is Phase.PARKING, alive_check=alive_check)
        started = game.phase is Phase.STARTED
        if started:
            self._possession.update(now, estimate, said)
        self._watch_restart(game, estimate, started)
        # A shoot-out has no open play: everybody stays where the penalty put them.
        shootout = game.period is Period.SHOOTOUT and game.restart is Restart.PENALTY
        in_hand = shootout or not self._played
        holding, possession = estimate.me.has_ball, self._possession
        return Situation(
            restart=game.restart if in_hand else None,
            ours=in_hand and game.taker == "us",
            started=started,
            since_start=game.phase_age if started else 0.0,
            spot=self._spot if in_hand else None,
            shootout=shootout,
            may_score=self._may_score(game, estimate),
            their_ball=game.taker == "them" if in_hand else possession.theirs,
            barred=possession.barred,
            pass_under_way=possession.pass_under_way,
            caught_at=self._touches[0] if self._touches else None,
            retouched_at=self._touches[1:][-_MOST_RETOUCHES:],
            held_for=now - self._caught if holding else 0.0,
            reversed_by=self._reversed if holding else 0.0,
            area_time=now - self._entered if now - self._in_area < _AREA_RESET else 0.0,
            likely_spots=self._likely_spots(game, estimate.me.position) if in_hand else (),
        )

    def _likely_spots(self, game: GameState, here: Vec) -> tuple[Vec, ...]:
        if self._spot or game.restart is None:
            return ()
        return likely_spots(self._field, game.restart, game.taker == "us", self._last_ball, here)

    def _watch_self(self, now: float, estimate: Estimate) -> None:
        me, ball = estimate.me, estimate.ball
        distance = ball.position.distance_to(me.position) if ball else inf
        # A dribble runs from the first touch, through every bounce, until the ball is clearly away.
        if me.has_ball or distance < self._touching:
            if not self._touches:
                self._reversed = 0.0
            if not self._touches or self._gap > _DOUBTFUL_GAP:
                self._touches += (ball.position if ball else me.position,)
            self._gap = 0.0
        else:
            self._gap = max(self._gap, distance - self._touching)
            if self._gap > _RELEASED_GAP:
                self._touches = ()
        if me.has_ball:
            if now - self._held > _RELEASED:
                self._caught = now
            forward = me.velocity.rotated(-me.pose.heading).vx
            self._reversed += max(-forward, 0.0) * min(now - self._time, _RELEASED)
            self._held = now
        if self._field.in_penalty_area(me.position, ours=me.pose.x < 0, margin=0.05):
            if now - self._in_area > _AREA_RESET:
                self._entered = now
            self._in_area = now
        self._time = now

    def _is_alive_check(self, now: float, game: GameState, robot: int) -> bool:
        if robot not in game.alive_checks:
            self._asked_alive = None
        elif self._asked_alive is None:
            self._asked_alive = now
        return self._asked_alive is not None and now - self._asked_alive < _ALIVE_TIME

    def _watch_restart(self, game: GameState, estimate: Estimate, started: bool) -> None:
        ball = estimate.ball
        if not started or self._spot is None:
            # The taker often hides the ball; it still lies where it was seen last.
            self._spot = ball.position if ball else self._mark_of(game) or self._spot
        if self._spot and self._time - self._ball_seen > _TAKEN_AWAY:
            fits = fits_the_call(self._field, game.restart, game.taker == "us", self._spot)
            self._spot = self._spot if fits else None
        if self._played or not started:
            return
        if game.restart in (None, Restart.DROP_BALL):
            self._played = True
            return
        if self._has_left_the_spot(estimate):
            self._played = True
            self._possession.theirs = game.taker == "them"
            if game.taker == "us":
                self._possession.barred = self._possession.last_holder or self._taker(estimate)
        elif game.phase_age > self._time_allowed(game) + _EXPIRY_MARGIN and game.taker != "us":
            # Ours stays in hand however late: it still takes two robots.
            self._played = True

    def _has_left_the_spot(self, estimate: Estimate) -> bool:
        ball, possession = estimate.ball, self._possession
        if ball is None or self._spot is None:
            return False
        let_go = possession.last_holder is not None and possession.holder is None
        kicked = let_go and ball.velocity.length > _KICKED_SPEED
        # A mouth sensor that misses a reading also lets go, so even a kicked ball must have moved.
        least = _PLAYED / 2 if kicked else _PLAYED + 2 * ball.uncertainty
        return ball.position.distance_to(self._spot) > least

    def _taker(self, estimate: Estimate) -> int | None:
        spot = self._spot or ZERO
        places = {mate.robot: mate.position for mate in estimate.mates}
        places[estimate.me.robot] = estimate.me.position
        distance, robot = min((at.distance_to(spot), robot) for robot, at in places.items())
        return robot if distance < 1.0 else None

    def _mark_of(self, game: GameState) -> Vec | None:
        if game.restart is Restart.PENALTY:
            x = self._field.length / 2 - self._field.penalty_mark
            return Vec(x if game.taker == "us" else -x, 0.0)
        return ZERO if game.restart is Restart.KICKOFF else None

    def _time_allowed(self, game: GameState) -> float:
        penalty = game.restart is Restart.PENALTY
        return self._rules.penalty_time if penalty else self._rules.restart_time

    def _may_score(self, game: GameState, estimate: Estimate) -> bool:
        if game.restart and not self._played:
            return game.restart is Restart.PENALTY and game.taker == "us"
        # With nobody to pass to, a shot is still the best that can be done.
        alone = all(mate.is_keeper for mate in estimate.mates)
        passed = self._possession.passed or alone or not self._rules.pass_before_goal
        return passed and estimate.me.pose.x > 0.3
