"""The automatic referee. It acts on the judge's rulings, and calls in the referee box's order."""

from collections.abc import Generator, Iterator
from itertools import islice
from math import hypot, tau

from attrs import frozen

from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command, Side
from teamrt.geometry import Vec
from teamrt.record.truth import SIDES, TICK, other_side
from teamrt.sim.judge import Foul, Goal, Judge
from teamrt.sim.judge.rulings import POSITION_FOULS
from teamrt.sim.physics.ball import BallBody
from teamrt.sim.physics.space import Physics
from teamrt.sim.referee import spots
from teamrt.sim.referee.discipline import Discipline
from teamrt.sim.referee.spots import Restart

_FETCH_TIME = 1.0  # s from STOP to the next restart's announcement
_LEAST_POSITIONING = 2.0
_MOST_POSITIONING = 7.0
_MOST_KICKOFF_POSITIONING = 10.0
_SETTLED_SPEED = 0.25  # m/s; START comes once every robot has been slower for a moment
_SETTLED_TIME = 0.4
_PROGRESS = 0.5  # m that the ball must move to end a deadlock
_PLACING_TOLERANCE = 0.05
_OVERTIME = 1 / 3  # of the regular time
_PENALTIES = 5
_SUDDEN_DEATH = 5  # further pairs of penalties, after which the draw stands
_SPENT_SPEED = 0.2  # m/s towards the goal below which a shoot-out's shot has failed

#: The referee's work, one item a tick: the calls made in it.
_Calls = tuple[Call, ...]
_Ticks = Iterator[_Calls]


@frozen
class _Stoppage:
    """Why play stops; with neither, the ball is out or stuck."""

    fouls: tuple[Foul, ...] = ()
    goal: Goal | None = None


class Referee:
    """Runs a match of two halves, `duration` seconds in all, on a running clock.

    In a `play_off`, a draw goes on to overtime and then to a shoot-out.
    """

    def __init__(
        self,
        physics: Physics,
        judge: Judge,
        settings: Settings,
        duration: float,
        *,
        play_off: bool = False,
    ) -> None:
        assert physics.ball is not None
        self._physics, self._judge, self._settings = physics, judge, settings
        self._duration, self._play_off = duration, play_off
        self._ball: BallBody = physics.ball
        self._field = settings.field
        self._discipline = Discipline(physics, settings)
        self._work: _Ticks = iter(())
        self._started = False
        self._played = 0.0
        self._rulings_seen = 0
        #: Without the goals of a shoot-out.
        self.score: dict[Side, int] = {"us": 0, "them": 0}
        self.over = False

    @property
    def fouls(self) -> dict[Side, int]:
        return {side: sum(foul.team == side for foul in self._judge.fouls) for side in SIDES}

    def start(self) -> None:
        if not self._started:
            self._started = True
            self._work = self._match()

    def step(self) -> _Calls:
        return next(self._work, ())

    def rest(self) -> None:
        """Let a tick pass in which somebody else referees."""
        self._rulings_seen = len(self._judge.rulings)

    def _match(self) -> _Ticks:
        end = Call(Command.STOP), Call(Command.END_GAME)
        yield from self._halves(Command.FIRST_HALF, Command.SECOND_HALF, self._duration)
        if self._play_off and self.score["us"] == self.score["them"]:
            yield end
            overtime = Command.FIRST_HALF_OVERTIME, Command.SECOND_HALF_OVERTIME
            yield from self._halves(*overtime, _OVERTIME * self._duration)
        if self._play_off and self.score["us"] == self.score["them"]:
            yield end
            yield from self._shoot_out()
        self.over = True
        yield *end, Call(Command.GAMEOVER)

    def _halves(self, first: Command, second: Command, duration: float) -> _Ticks:
        ticks = round(duration / TICK)
        yield from islice(self._half("us", first, 0.0), ticks // 2 - 1)
        yield Call(Command.STOP), Call(Command.HALF_TIME)
        yield from islice(self._second_half(second, duration / 2), ticks - ticks // 2 - 1)

    def _second_half(self, opening: Command, duration: float) -> _Ticks:
        """Ends change unless crossing the field could take up half of it."""
        yield from _pause(min(_FETCH_TIME, duration / 2))
        crossing = self._crossing_time()
        change = duration > 2 * (crossing + _MOST_KICKOFF_POSITIONING)
        if change:
            self._physics.change_ends()
            yield from _pause(_FETCH_TIME)
        yield from self._half("them", opening, crossing if change else 0.0)

    def _crossing_time(self) -> float:
        return self._field.length / min(robot.platform.max_speed for robot in self._physics.robots)

    def _half(self, kicks_off: Side, opening: Command, extra_time: float) -> _Ticks:
        restart, retaken = spots.kick_off(kicks_off), False
        yield from self._position(restart, extra_time)
        yield Call(opening), Call(Command.START)
        while True:
            stoppage = yield from self._play(restart[0], retaken=retaken)
            calls, following = [Call(Command.STOP)], self._restart_after(stoppage, restart)
            if stoppage.goal and not stoppage.goal.disallowed:
                self.score[stoppage.goal.team] += 1
                calls.append(Call(Command.GOAL, stoppage.goal.team))
            retaken = any(foul.kind in POSITION_FOULS for foul in stoppage.fouls)
            restart = following
            yield *calls, *self._discipline.stoppage(stoppage.fouls, self._played)
            yield from _pause(_FETCH_TIME)
            yield from self._position(restart)
            yield (Call(Command.START),)

    def _play(self, restart: Call, *, retaken: bool) -> Generator[_Calls, None, _Stoppage]:
        """Until something stops play. Only one restart in a row is stopped for misplaced robots."""
        stuck = self._deadlock_watch(restart)
        while True:
            self._played += TICK
            stoppage = self._news(POSITION_FOULS if retaken else ())
            if stoppage or self._is_out() or next(stuck):
                return stoppage or _Stoppage()
            yield ()

    def _news(self, overlooked: tuple[str, ...]) -> _Stoppage | None:
        rulings = self._judge.rulings[self._rulings_seen :]
        if not rulings:
            return None
        self._rulings_seen += len(rulings)
        fouls = tuple(r for r in rulings if isinstance(r, Foul) and r.kind not in overlooked)
        goal = next((ruling for ruling in rulings if isinstance(ruling, Goal)), None)
        return _Stoppage(fouls, goal) if fouls or goal else None

    def _is_out(self) -> bool:
        return self._physics.ball_exit() is not None

    def _restart_after(self, stoppage: _Stoppage, before: Restart) -> Restart:
        field, ball = self._field, Vec(self._ball.x, self._ball.y)
        if goal := stoppage.goal:
            if goal.disallowed:
                return spots.after_ball_out(field, ball, goal.team)
            return spots.kick_off(other_side(goal.team))
        if stoppage.fouls:
            return spots.after_fouls(field, stoppage.fouls, before)
        if self._is_out():
            touch = self._physics.last_touch
            return spots.after_ball_out(field, ball, touch[0] if touch else None)
        return spots.dropped_ball(field, ball)

    def _shoot_out(self) -> _Ticks:
        goals = dict.fromkeys(SIDES, 0)
        for kicks in (_PENALTIES, *[1] * _SUDDEN_DEATH):
            for side in SIDES:
                for _ in range(kicks):
                    goals[side] += yield from self._shoot_out_penalty(side)
            if goals["us"] != goals["them"]:
                return

    def _shoot_out_penalty(self, side: Side) -> Generator[_Calls, None, bool]:
        yield from _pause(_FETCH_TIME)
        yield from self._position(spots.penalty(self._field, side), self._crossing_time())
        yield (Call(Command.START),)
        stoppage = None
        for _ in range(round(self._settings.rules.shootout_time / TICK)):
            stoppage = self._news(POSITION_FOULS)
            onwards = self._ball.vx if side == "us" else -self._ball.vx
            if stoppage or self._is_out() or (self._judge.ball_in_play and onwards < _SPENT_SPEED):
                break
            yield ()
        goal = stoppage.goal if stoppage else None
        scored = goal is not None and goal.team == side and not goal.disallowed
        yield Call(Command.STOP), *[Call(Command.GOAL, side)] * scored
        return scored

    def _position(self, restart: Restart, extra_time: float = 0.0) -> _Ticks:
        """Announce a restart and wait for the robots, putting the ball back if they move it."""
        call, spot = restart
        self._ball.place(self._free_spot_near(spot))
        self._physics.last_touch = None
        self.rest()
        yield (call,)
        far = call.command in (Command.KICKOFF, Command.PENALTY)
        most = extra_time + (_MOST_KICKOFF_POSITIONING if far else _MOST_POSITIONING)
        settled = 0.0
        for tick in range(round(most / TICK)):
            astray = hypot(self._ball.x - spot.x, self._ball.y - spot.y) > _PLACING_TOLERANCE
            if astray and self._is_free(spot):
                self._ball.place(spot)
                settled = 0.0
            settled = 0.0 if astray or self._anyone_moves() else settled + TICK
            if settled >= _SETTLED_TIME and tick * TICK >= _LEAST_POSITIONING:
                if self._judge.is_lined_up():
                    break
                settled = 0.0
            yield ()
        self._ball.place(self._free_spot_near(spot))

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


def _pause(seconds: float) -> list[_Calls]:
    return [()] * round(seconds / TICK)
