"""The automatic referee. It judges from the truth, and calls in the referee box's order."""

from collections.abc import Iterator
from math import copysign, hypot, tau

from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command, Side
from teamrt.geometry import ZERO, Vec, clamp
from teamrt.sim.ball import Ball
from teamrt.sim.physics import Physics
from teamrt.sim.truth import TICK, BallExit, ball_exit, other_side

_FETCH_TIME = 1.0  # s from STOP to the next restart's announcement
_LEAST_POSITIONING = 2.0
_MOST_POSITIONING = 7.0
_MOST_KICKOFF_POSITIONING = 10.0
_SETTLED_SPEED = 0.25  # m/s; START comes once every robot has been slower for a moment
_SETTLED_TIME = 0.4
_PROGRESS = 0.5  # m that the ball must move to end a deadlock
_PLACING_TOLERANCE = 0.05

#: The referee's work, one item a tick: the calls made in it.
_Ticks = Iterator[tuple[Call, ...]]


class Referee:
    """Runs a match of two halves, `duration` seconds in all, on a running clock."""

    def __init__(self, physics: Physics, settings: Settings, duration: float) -> None:
        assert physics.ball is not None
        self._physics, self._settings, self._duration = physics, settings, duration
        self._ball: Ball = physics.ball
        self._field = settings.field
        self._work: _Ticks = iter(())
        self._started = False
        self.score: dict[Side, int] = {"us": 0, "them": 0}
        self.fouls: dict[Side, int] = {"us": 0, "them": 0}
        self.over = False

    def start(self) -> None:
        if not self._started:
            self._started = True
            self._work = self._match()

    def step(self) -> tuple[Call, ...]:
        return next(self._work, ())

    def _match(self) -> _Ticks:
        ticks = round(self._duration / TICK)
        yield from self._half("us", Command.FIRST_HALF, ticks // 2 - 1)
        yield Call(Command.STOP), Call(Command.HALF_TIME)
        pause = min(round(_FETCH_TIME / TICK), ticks // 4)
        yield from [()] * pause
        yield from self._half("them", Command.SECOND_HALF, ticks - ticks // 2 - pause - 1)
        self.over = True
        yield Call(Command.STOP), Call(Command.END_GAME), Call(Command.GAMEOVER)

    def _half(self, kicks_off: Side, opening: Command, ticks: int) -> _Ticks:
        play = self._play(kicks_off, opening)
        for _ in range(ticks):
            yield next(play)

    def _play(self, kicks_off: Side, opening: Command) -> _Ticks:
        restart, spot = Call(Command.KICKOFF, kicks_off), ZERO
        start: tuple[Call, ...] = (Call(opening), Call(Command.START))
        while True:
            yield from self._position(restart, spot)
            yield start
            start = (Call(Command.START),)
            stuck = self._deadlock_watch(restart)
            while not (left := self._ball_exit()) and not next(stuck):
                yield ()
            restart, spot = self._restart_after(left) if left else self._dropped_ball()
            if left and left.scorer:
                self.score[left.scorer] += 1
                yield Call(Command.STOP), Call(Command.GOAL, left.scorer)
            else:
                yield (Call(Command.STOP),)
            yield from [()] * round(_FETCH_TIME / TICK)

    def _position(self, restart: Call, spot: Vec) -> _Ticks:
        """Announce a restart and wait for the robots, putting the ball back if they move it."""
        self._ball.place(self._free_spot_near(spot))
        self._physics.last_touch = None
        yield (restart,)
        kickoff = restart.command is Command.KICKOFF
        settled = 0.0
        for tick in range(
            round((_MOST_KICKOFF_POSITIONING if kickoff else _MOST_POSITIONING) / TICK)
        ):
            astray = hypot(self._ball.x - spot.x, self._ball.y - spot.y) > _PLACING_TOLERANCE
            if astray and self._is_free(spot):
                self._ball.place(spot)
                settled = 0.0
            settled = 0.0 if astray or self._anyone_moves() else settled + TICK
            if settled >= _SETTLED_TIME and tick * TICK >= _LEAST_POSITIONING:
                break
            yield ()
        self._ball.place(Vec(self._ball.x, self._ball.y))

    def _anyone_moves(self) -> bool:
        return any(hypot(r.chassis.vx, r.chassis.vy) > _SETTLED_SPEED for r in self._physics.robots)

    def _is_free(self, spot: Vec) -> bool:
        room = self._settings.platform.radius + self._ball.radius + _PLACING_TOLERANCE
        return all(hypot(x - spot.x, y - spot.y) > room for x, y in self._physics.places)

    def _free_spot_near(self, spot: Vec) -> Vec:
        around = (spot + Vec.polar(0.1 * r, tau * i / 12) for r in range(20) for i in range(12))
        return next((p for p in around if self._field.contains(p) and self._is_free(p)), spot)

    def _deadlock_watch(self, restart: Call) -> Iterator[bool]:
        """Says, tick by tick, whether the ball has gone nowhere for too long."""
        ball, rules = self._ball, self._settings.rules
        x, y = ball.x, ball.y
        waited = -rules.restart_time if restart.team else 0.0
        while True:
            waited += TICK
            if hypot(ball.x - x, ball.y - y) > _PROGRESS:
                x, y, waited = ball.x, ball.y, 0.0
            yield waited >= rules.deadlock_time

    def _ball_exit(self) -> BallExit | None:
        time = self._physics.tick * TICK
        return ball_exit(time, self._ball.truth(), self._field, self._ball.radius)

    def _restart_after(self, left: BallExit) -> tuple[Call, Vec]:
        if left.scorer:
            return Call(Command.KICKOFF, other_side(left.scorer)), ZERO
        at, field = left.position, self._field
        defender: Side = "them" if at.x > 0 else "us"
        touch = self._physics.last_touch
        taker = other_side(touch[0]) if touch else defender
        end, side = field.length / 2, field.width / 2
        if abs(at.y) - side > abs(at.x) - end:
            spot = Vec(clamp(at.x, -end, end), copysign(side - field.line_width / 2, at.y))
            return Call(Command.THROWIN, taker), spot
        if taker == defender:
            return Call(Command.GOALKICK, taker), self._restart_spot(at)
        inset = field.corner_arc_radius / 3
        corner = Vec(copysign(end - inset, at.x), copysign(side - inset, at.y))
        return Call(Command.CORNER, taker), corner

    def _dropped_ball(self) -> tuple[Call, Vec]:
        spot = self._field.nearest_inside(Vec(self._ball.x, self._ball.y))
        if self._field.in_penalty_area(spot, ours=spot.x < 0):
            spot = self._restart_spot(spot)
        return Call(Command.DROP_BALL), spot

    def _restart_spot(self, near: Vec) -> Vec:
        field = self._field
        x = copysign(field.length / 2 - field.penalty_mark, near.x)
        offset = field.restart_spot_offset
        spots = (field.nearest_inside(Vec(x, y)) for y in (-offset, 0.0, offset))
        return min(spots, key=near.distance_to)
