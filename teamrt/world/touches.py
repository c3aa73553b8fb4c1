"""Who has played the ball, as far as the rules care."""

from teamrt.ball.state import Ball
from teamrt.config.tables.rules import Rules
from teamrt.geometry import ZERO, Vec
from teamrt.link.messages import PassPlan, RobotReport
from teamrt.world.entities import Estimate

_SURE = 0.2  # m beyond what the rules ask, for the error of our own measurement
_LEAVING_TIME = 0.35  # s that a kicked ball may take to be seen rolling
_ASTRAY = 0.1  # s off course after which a pass is over; a track may swing for less
_ON_COURSE = 1.5  # m by which a ball may miss the target and still be that pass


class Touches:
    """Follows the ball from robot to robot since play last restarted."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._released_at = ZERO
        self._kicked_at = self._on_course_at = float("-inf")
        #: The last of our robots to have had the ball, unless an opponent has had it since.
        self.last_holder: int | None = None
        self.holder: int | None = None
        self.theirs = False
        #: Whether a pass has arrived in the opponents' half since we won the ball.
        self.passed = False
        #: The taker of our restart, until another robot has had the ball.
        self.barred: int | None = None
        self.pass_under_way: PassPlan | None = None

    def update(self, now: float, estimate: Estimate, said: RobotReport) -> None:
        me, ball = estimate.me, estimate.ball
        holders = (mate.robot for mate in estimate.mates if mate.has_ball)
        self.holder = me.robot if me.has_ball else next(holders, None)
        if any(opponent.has_ball for opponent in estimate.opponents):
            self.last_holder = self.barred = None
            self.passed, self.theirs = False, self.holder is None
        elif self.holder is not None and ball:
            self._held_by(self.holder, ball.position)
        self._follow_pass(now, ball, (said, *(mate.report for mate in estimate.mates)))

    def _held_by(self, holder: int, at: Vec) -> None:
        if self.last_holder not in (None, holder):
            rolled = at.distance_to(self._released_at)
            self.passed |= rolled > self._rules.pass_distance + _SURE and at.x > _SURE
        if holder != self.barred:
            self.barred = None
        # A mate's report of holding the ball outlives its kick; the ball has not been carried.
        if holder != self.last_holder or self.pass_under_way is None:
            self._released_at = at
        self.last_holder, self.theirs = holder, False

    def _follow_pass(self, now: float, ball: Ball | None, reports: tuple[RobotReport, ...]) -> None:
        for report in reports:
            if (kicked := report.pass_plan) and kicked.kicked:
                if kicked.pushed:
                    self._pushed_by(now, report, kicked)
                elif now - self._kicked_at > 2 * _LEAVING_TIME:
                    self.pass_under_way, self._kicked_at = kicked, now
        plan = self.pass_under_way
        if plan is None:
            return
        if now - self._kicked_at < _LEAVING_TIME or _is_rolling_to(ball, plan.target):
            self._on_course_at = now
        if now - self._on_course_at > _ASTRAY or self.holder == plan.receiver:
            self.pass_under_way = None

    def _pushed_by(self, now: float, report: RobotReport, plan: PassPlan) -> None:
        """A push receives a pass as a catch does, but a rebound does not win their ball."""
        if self.last_holder is not None and report.pose:
            self._held_by(report.robot, report.pose.position)
        self.pass_under_way, self._kicked_at = plan if plan.receiver else None, now


def _is_rolling_to(ball: Ball | None, target: Vec) -> bool:
    if ball is None or ball.velocity.length < 0.5:
        return False
    ahead = ball.position + ball.velocity.unit() * 30.0
    return target.distance_to_segment(ball.position, ahead) < _ON_COURSE
