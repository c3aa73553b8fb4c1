"""One look at the field, and what every rule needs to know about it."""

from collections.abc import Mapping, Sequence
from math import inf, sqrt

from teamrt.config.settings import Settings
from teamrt.config.tables.platform import Platform
from teamrt.game.commands import Side
from teamrt.geometry import ZERO, Vec
from teamrt.record.truth import BALL_CONTACTS, Contact, RobotId, RobotTruth, Truth
from teamrt.sim.judge.rulings import Foul, FoulKind

TOLERANCE = 0.05
"""Metres that an eye cannot tell."""

_REACTION = 1.5  # s before a robot is expected to be on its way
_DETOUR = 1.5  # times the quickest way out
_SHOVE = 0.2  # m/s towards the ball that make a touch deliberate, if the ball is slower


def forward(side: Side) -> float:
    """The sign of x in the half that this team attacks."""
    return 1.0 if side == "us" else -1.0


class Observation:
    def __init__(
        self, settings: Settings, platforms: Mapping[RobotId, Platform], truth: Truth
    ) -> None:
        self.field, self.rules, self.platforms = settings.field, settings.rules, platforms
        self.ball_radius = settings.ball.radius
        self.keepers: dict[Side, RobotId] = {}
        self._keeper_numbers = {"us": settings.team.keeper_number, "them": settings.team.robots[0]}
        self._excused: dict[RobotId, float] = {}
        self.truth = truth
        self.robots = {robot.id: robot for robot in truth.robots}
        self.update(truth, ())

    def update(self, truth: Truth, contacts: Sequence[Contact]) -> None:
        self.before, self.robots_before = self.truth, self.robots
        self.truth, self.time, self.contacts = truth, truth.time, contacts
        self.robots = {robot.id: robot for robot in truth.robots}
        #: A robot that is switched off cannot be at fault.
        self.players = [robot for robot in truth.robots if robot.powered]
        self.ball = truth.ball.position if truth.ball else ZERO
        #: Who has touched the ball since the look before, and where the ball was.
        self.touches: dict[RobotId, Vec] = {}
        #: Those of them who meant it: they hold, kick or drive into the ball.
        self.plays: list[RobotId] = []
        self.kickers = [contact.robot for contact in contacts if contact.kind == "kick"]
        self._find_touches()
        self._find_keepers()

    def foul(self, kind: FoulKind, robot: RobotId, speed: float | None = None) -> Foul:
        return Foul(round(self.time, 3), kind, *robot, self.robots[robot].pose.position, speed)

    def excuse(self, robot: RobotId, depth: float) -> None:
        """Give a robot the time to drive `depth` metres out of where it may not be."""
        platform = self.platforms[robot]
        drive = max(depth / platform.max_speed, 2 * sqrt(depth / platform.max_acceleration))
        until = self.time + _REACTION + _DETOUR * drive
        self._excused[robot] = max(until, self._excused.get(robot, -inf))

    def is_excused(self, robot: RobotId) -> bool:
        return self.time < self._excused.get(robot, -inf)

    def in_goal_area(self, robot: RobotTruth, end: float) -> float:
        """How far the robot's centre is inside the area at the `end` of that sign."""
        return self._inside(robot, end, self.field.goal_area_depth, self.field.goal_area_width)

    def in_penalty_area(self, robot: RobotTruth, end: float) -> float:
        field = self.field
        return self._inside(robot, end, field.penalty_area_depth, field.penalty_area_width)

    def _inside(self, robot: RobotTruth, end: float, depth: float, width: float) -> float:
        from_line = self.field.length / 2 - end * robot.pose.x
        if from_line < 0 and abs(robot.pose.y) > self.field.goal_width / 2:
            return from_line
        return min(depth - from_line, width / 2 - abs(robot.pose.y))

    def _find_touches(self) -> None:
        ball = self.before.ball
        if ball is None:
            return
        for contact in self.contacts:
            if contact.kind in BALL_CONTACTS:
                self.touches[contact.robot] = ball.position
        for robot in self.truth.robots:
            if robot.touches_ball or robot.has_ball:
                self.touches[robot.id] = self.ball
        for toucher in self.touches:
            was = self.robots_before[toucher]
            towards = (ball.position - was.pose.position).unit()
            shoves = was.velocity.linear.dot(towards) > max(_SHOVE, -ball.velocity.dot(towards))
            if shoves or self.robots[toucher].has_ball or toucher in self.kickers:
                self.plays.append(toucher)

    def _find_keepers(self) -> None:
        """Without its keeper, a team's first robot in the goal area takes over while it stays."""
        for robot in self.players:
            keeper, end = self.keepers.get(robot.team), -forward(robot.team)
            vacant = keeper is None or not self.robots[keeper].powered
            if robot.number == self._keeper_numbers[robot.team]:
                if keeper not in (None, robot.id):
                    self.excuse(keeper or robot.id, self.field.penalty_area_depth)
                self.keepers[robot.team] = robot.id
            elif keeper == robot.id:
                if self.in_penalty_area(robot, end) < 0:
                    del self.keepers[robot.team]
            elif vacant and self.in_goal_area(robot, end) >= 0:
                self.keepers[robot.team] = robot.id
