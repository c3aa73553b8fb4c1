"""The coach's plan: formation, set play, roles and marking."""

from collections.abc import Iterator, Sequence
from math import inf

from attrs import evolve

from coach.set_plays import SetPlayBook
from roles.assignment import ATTACKER, BENCH, DEFENDER, KEEPER, Plan, assign_roles, cheapest_pairing
from roles.formations import plays
from teamrt.config.settings import Settings
from teamrt.game.state import GameState, Period, Phase
from teamrt.geometry import ZERO, Vec
from teamrt.link.messages import Assignment, RobotReport
from teamrt.link.safety import SafetyState
from teamrt.world.fusion import TeamView

_ROLL_CALL = 0.06  # s from the first robot's report, so that the first roles count everybody
_DUE = 0.9  # of `agent.calm_period`, since a round of the link may come a little early
_HICCUP = 0.5  # s for which a robot's fault costs it no role
_FADE = 1.3  # s beyond `agent.mate_timeout` for which its silence costs it none
_KEEPERS_HICCUP = 4.0  # s; another would take about as long to reach the goal
_RETHINK = 10.0  # s of running play between choices of formation
_MARK_LOYALTY = 1.5  # m by which another opponent must be nearer before a marker changes man
_AT_BALL = 0.9  # m within which an opponent is the attacker's business
_UNMARKING = (KEEPER, ATTACKER, BENCH, DEFENDER)
_WAITS_BEHIND = 1.5  # m behind the ball from which an opponent in our half needs a defender
_OWN_THIRD = 1 / 6  # of the field's length from the halfway line
_RELUCTANCE = 1.5  # m more before the defender is called back
_NOISE = 0.4  # m, of a ball that lies for a restart
_HOLDING = 0.5  # m from the ball within which an opponent has it in its mouth
_OUT_OF_PLAY = 3.0  # m behind the ball or halfway from which an opponent is no threat
_FOR_PRESSURE = 0.2  # of stance for opponents who all stay at home; as much as a goal behind
_FOR_A_GOAL = 0.2  # of stance at the kick-off: too little to change the formation by itself
_FOR_A_LATE_GOAL = 0.6  # more at the final whistle, which surely changes it
_FOR_A_ROBOT = 0.25  # of stance for each robot more than they have; two change the formation


class Planner:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._formations = plays(settings).formations
        self._set_plays = SetPlayBook(settings)
        self._forced: dict[int, Assignment] = {}
        self._first_heard = inf
        self._squad: set[int] = set()
        self._chosen = self._planned = -inf
        self._gist: object = None
        self._changed: dict[int, float] = {}
        self._last_fit: dict[int, tuple[RobotReport, float]] = {}
        self._serial: int | None = None
        self._ball, self._attacking, self._all_forward = ZERO, True, False
        self.formation = self._nearest_formation(0.0)
        self.assignments: tuple[Assignment, ...] = ()

    @property
    def set_play(self) -> str:
        """Empty unless a restart of ours is in hand."""
        return self._set_plays.current

    def force(
        self, robot: int, role: str | None, place: Vec | None = None, heading: float | None = None
    ) -> None:
        """Give a robot a role by hand; None hands it back. The role `manual` drives to `place`."""
        self._planned = -inf
        if role is None:
            self._forced.pop(robot, None)
        else:
            self._forced[robot] = Assignment(robot, role, place, forced=True, heading=heading)

    def is_due(self, now: float, game: GameState, reports: Sequence[RobotReport]) -> bool:
        """Places follow the ball as often as a calm robot looks at them; news is met at once."""
        gist = [
            (r.robot, r.role, r.has_ball, r.pass_plan, r.pose is None, r.health.faults)
            for r in reports
        ]
        news, self._gist = (game.serial, gist) != self._gist, (game.serial, gist)
        recent = 0 <= now - self._planned < _DUE * self._settings.agent.calm_period
        return news or not (recent and self.assignments)

    def update(
        self, now: float, game: GameState, reports: Sequence[RobotReport], view: TeamView
    ) -> tuple[Assignment, ...]:
        self._planned = now
        if any(report.pose for report in reports):
            self._first_heard = min(self._first_heard, now)
        if now - self._first_heard < _ROLL_CALL:
            return ()
        self._squad.update(report.robot for report in reports)
        reports = [*(self._steadied(now, r) for r in reports), *self._faded(now, game, reports)]
        self._watch_ball(game, reports, view)
        self._all_forward = self._may_go_forward(game, reports, view)
        if game.serial != self._serial or now - self._chosen > _RETHINK:
            self._serial, self._chosen = game.serial, now
            self.formation = self._nearest_formation(stance(game, reports, view, self._settings))
        dwell = self._settings.tactics.role_dwell
        plan = Plan(
            self._formations[self.formation],
            self._ball,
            self._attacking,
            self._set_plays.update(game, reports, view),
            [robot for robot, since in self._changed.items() if now - since < dwell],
            self._forced,
            squad=len(self._squad),
            all_forward=self._all_forward,
        )
        assigned = assign_roles(reports, game, plan, self.assignments, self._settings)
        held = {each.robot: each.role for each in self.assignments}
        self._changed |= {each.robot: now for each in assigned if held.get(each.robot) != each.role}
        self.assignments = assigned if self._attacking else self._marking(assigned, reports, view)
        return self.assignments

    def _steadied(self, now: float, report: RobotReport) -> RobotReport:
        """A fault that lasts a moment, as when the teams change ends, costs no role."""
        if report.health.safety.state is SafetyState.OUT_OF_SERVICE:
            return report
        if report.pose and not report.health.faults:
            self._last_fit[report.robot] = report, now
        fit, then = self._last_fit.get(report.robot, (report, now))
        keeps = any(a.robot == report.robot and a.role == KEEPER for a in self.assignments)
        patience = _KEEPERS_HICCUP if keeps and report.health.can_drive else _HICCUP
        if not report.health.faults:  # it drives on by its wheels until `world.pose_timeout`
            patience = max(patience, self._settings.world.pose_timeout)
        return fit if now - then < patience else report

    def _faded(
        self, now: float, game: GameState, reports: Sequence[RobotReport]
    ) -> Iterator[RobotReport]:
        """Robots that have only just fallen silent. Mostly it is the coach that misses them."""
        heard = {report.robot for report in reports}
        for robot, (report, then) in self._last_fit.items():
            if robot not in heard and now - then < _FADE and not game.our_robots_off:
                yield evolve(report, has_ball=False, pass_plan=None, receiving=False)

    def _nearest_formation(self, wanted: float) -> str:
        """Of two alike the later wins, which is the user's."""
        return min(
            reversed(list(self._formations)), key=lambda n: abs(self._formations[n].stance - wanted)
        )

    def _watch_ball(self, game: GameState, reports: Sequence[RobotReport], view: TeamView) -> None:
        passes = (r.pass_plan.target for r in reports if r.pass_plan and r.pass_plan.kicked)
        awaited = (r.target.position for r in reports if r.target and _awaits_pass(r))
        # A set play takes its side from the ball, so noise must not move a ball that lies.
        lies = game.phase is Phase.POSITIONING or self._set_plays.current
        if ahead := next(passes, None) or next(awaited, None):
            self._ball = self._settings.field.nearest_inside(ahead)
        elif view.ball and not (lies and view.ball.position.distance_to(self._ball) < _NOISE):
            self._ball = self._settings.field.nearest_inside(view.ball.position)
        if game.phase is Phase.POSITIONING:
            self._attacking = game.taker == "us"
        elif any(report.has_ball for report in reports):
            self._attacking = True
        elif any(each.position.distance_to(self._ball) < _HOLDING for each in view.opponents):
            self._attacking = False

    def _may_go_forward(
        self, game: GameState, reports: Sequence[RobotReport], view: TeamView
    ) -> bool:
        """In open play with our ball, while they leave nobody up and we are not sitting back."""
        if not self._attacking or game.phase is not Phase.STARTED or self.set_play:
            return False
        if self._formations[self.formation].stance < 0 or not view.opponents:
            return False
        slack = _RELUCTANCE if self._all_forward else 0.0
        line = min(self._ball.x - _WAITS_BEHIND, 0.0) - slack
        held = self._all_forward or any(report.has_ball for report in reports)
        far_up = self._ball.x > -_OWN_THIRD * self._settings.field.length - slack
        return held and far_up and all(each.position.x > line for each in view.opponents)

    def _marking(
        self, assigned: Sequence[Assignment], reports: Sequence[RobotReport], view: TeamView
    ) -> tuple[Assignment, ...]:
        """The opponents nearest our goal, but for the one at the ball, each get a marker."""
        goal = self._settings.field.our_goal
        ball = self._ball
        waiting = [o.position for o in view.opponents if o.position.distance_to(ball) > _AT_BALL]
        threats = [at for at in waiting if at.x < max(ball.x, 0.0) + _OUT_OF_PLAY]
        before = {each.robot: each.mark for each in self.assignments}
        able = {a.robot for a in assigned if a.role not in _UNMARKING and not a.forced}
        markers = [(r.robot, r.pose.position) for r in reports if r.pose and r.robot in able]

        def safety(at: Vec) -> float:
            marked = any(_same(mark, at) for mark in before.values())
            return goal.distance_to(at) - _MARK_LOYALTY * marked

        threats = sorted(threats, key=safety)[: len(markers)]
        costs = [
            [at.distance_to(man) - _MARK_LOYALTY * _same(before.get(n), man) for n, at in markers]
            for man in threats
        ]
        marks = {
            markers[i][0]: man for man, i in zip(threats, cheapest_pairing(costs), strict=True)
        }
        return tuple(evolve(a, mark=marks[a.robot]) if a.robot in marks else a for a in assigned)


def _awaits_pass(report: RobotReport) -> bool:
    return report.role == ATTACKER and report.receiving


def _same(before: Vec | None, now: Vec) -> bool:
    return before is not None and before.distance_to(now) < 1.0


def stance(
    game: GameState, reports: Sequence[RobotReport], view: TeamView, settings: Settings
) -> float:
    """From -1 to 1. A deficit calls for attack and a lead for defence, more so as time runs out."""
    halves_played = game.period not in (Period.PRE_GAME, Period.FIRST_HALF, Period.HALF_TIME)
    late = min(1.0, (halves_played + game.clock / settings.rules.half_duration) / 2)
    behind = max(-1, min(1, game.their_goals - game.our_goals))
    numbers = len(reports) - (len(settings.team.robots) - game.their_robots_off)
    # Opponents who stay at home even when the ball is with us leave no counter-attack to fear.
    forward = sum(each.position.x < 0 for each in view.opponents)
    pressure = 0.0 if not view.opponents else _FOR_PRESSURE * (2 - forward) / 2
    return max(
        -1.0,
        min(
            1.0,
            behind * (_FOR_A_GOAL + _FOR_A_LATE_GOAL * late**2) + _FOR_A_ROBOT * numbers + pressure,
        ),
    )
