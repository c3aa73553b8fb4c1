"""The rules of one restart, from its announcement until a second robot has touched the ball."""

from collections.abc import Iterator
from math import inf
from typing import Literal

from teamrt.game.commands import Call, Command
from teamrt.record.truth import RobotId, RobotTruth, other_side
from teamrt.sim.judge.observation import TOLERANCE, Observation, forward
from teamrt.sim.judge.rulings import Foul, FoulKind, RestartResult

_Misplaced = Iterator[tuple[FoulKind, RobotId, float]]


class RestartWatch:
    def __init__(self, scene: Observation, call: Call, *, shootout: bool) -> None:
        self.command, self.shootout = call.command, shootout
        self.team = None if call.command is Command.DROP_BALL else call.team
        self.played = self.expired = self.over = False
        self._scene, self._spot = scene, scene.ball
        self._started = inf
        self._taker: RobotId | None = None
        self._released = scene.ball
        self._fouled = False
        for _, robot, depth in self.misplaced(at_start=True):
            scene.excuse(robot, depth)

    def start(self) -> list[Foul]:
        self._started, self._spot = self._scene.time, self._scene.ball
        self.over = self.team is None
        return self._booked(self._position_fouls(at_start=True))

    def look(self) -> list[Foul]:
        scene, rules = self._scene, self._scene.rules
        fouls = list(self._touch_fouls())
        moved = scene.ball.distance_to(self._spot) > rules.restart_touch_distance
        self.played = self.played or moved or self._taker in scene.kickers
        if not self.played and scene.time - self._started > self._time_allowed():
            self.expired = self.over = True
        elif not self.played:
            fouls += self._position_fouls(at_start=False)
        return self._booked(fouls)

    def result(self) -> RestartResult | None:
        if self.team is None or not (self._fouled or self.expired or self.played):
            return None
        outcome: Literal["taken", "expired", "foul"]
        outcome = "foul" if self._fouled else "expired" if self.expired else "taken"
        return RestartResult(round(self._scene.time, 3), self.team, self.command, outcome)

    def misplaced(self, *, at_start: bool) -> _Misplaced:
        """Each robot that stands where it may not, and by how many metres."""
        scene = self._scene
        if self._started == inf:
            self._spot = scene.ball
        taker, sheltered = self._taker or self._nearest_of_team(), set()
        for robot in scene.players:
            if robot.id == taker:
                wrong, near = self._taker_off(robot) if at_start else 0.0, 0.0
            else:
                wrong, near = self._out_of_place(robot), self._too_near(robot)
            if near > TOLERANCE and robot.team not in sheltered and self._may_shelter(robot):
                sheltered.add(robot.team)
            elif near > TOLERANCE:
                yield "restart_distance", robot.id, near
            if wrong > TOLERANCE:
                yield "restart_position", robot.id, wrong

    def _booked(self, fouls: list[Foul]) -> list[Foul]:
        self._fouled = self._fouled or any(foul.team == self.team for foul in fouls)
        return fouls

    def _time_allowed(self) -> float:
        rules = self._scene.rules
        if self.command is not Command.PENALTY:
            return rules.restart_time
        return rules.shootout_time if self.shootout else rules.penalty_time

    def _position_fouls(self, *, at_start: bool) -> list[Foul]:
        scene = self._scene
        found = self.misplaced(at_start=at_start)
        return [scene.foul(kind, robot) for kind, robot, _ in found if not scene.is_excused(robot)]

    def _touch_fouls(self) -> Iterator[Foul]:
        scene, rules = self._scene, self._scene.rules
        for robot, ball in scene.touches.items():
            if self._taker is None and robot[0] == self.team:
                self._taker = robot
            if robot == self._taker:
                self._released = ball
                if ball.distance_to(self._spot) > rules.restart_touch_distance + TOLERANCE:
                    self.over = True
                    yield scene.foul("double_touch", robot)
            elif self._taker is not None:
                self.over = True
                rolled = ball.distance_to(self._released)
                if robot[0] == self.team and rolled < rules.restart_free_roll - TOLERANCE:
                    yield scene.foul("free_roll", robot)

    def _nearest_of_team(self) -> RobotId | None:
        team = [robot for robot in self._scene.players if robot.team == self.team]
        return min(team, key=lambda r: r.pose.position.distance_to(self._spot)).id if team else None

    def _taker_off(self, robot: RobotTruth) -> float:
        scene = self._scene
        if self.shootout:
            return robot.pose.position.length - scene.field.centre_circle_radius
        if self.command is Command.KICKOFF:
            return forward(robot.team) * robot.pose.x - scene.platforms[robot.id].radius
        return 0.0

    def _out_of_place(self, robot: RobotTruth) -> float:
        scene, radius = self._scene, self._scene.platforms[robot.id].radius
        line = scene.field.line_width / 2
        if self.command is Command.KICKOFF:
            return forward(robot.team) * robot.pose.x + radius - line
        if self.command is not Command.PENALTY or self.team is None:
            return 0.0
        end, defenders = forward(self.team), other_side(self.team)
        if robot.id == scene.keepers.get(defenders):
            return -scene.in_goal_area(robot, end)
        if self.shootout:
            in_circle = scene.field.centre_circle_radius - robot.pose.position.length
            return max(end * robot.pose.x, in_circle)
        return scene.in_penalty_area(robot, end)

    def _too_near(self, robot: RobotTruth) -> float:
        scene, rules = self._scene, self._scene.rules
        at_home = scene.in_penalty_area(robot, -forward(robot.team)) > -TOLERANCE
        if at_home and robot.id == scene.keepers.get(robot.team):
            return 0.0
        if self.team is None:
            owed = rules.drop_ball_distance
        elif robot.team == self.team and self.command is not Command.PENALTY:
            owed = rules.restart_mate_distance
        else:
            owed = rules.restart_distance
        return owed + scene.platforms[robot.id].radius - robot.pose.position.distance_to(self._spot)

    def _may_shelter(self, robot: RobotTruth) -> bool:
        """One defender may be nearer, from within its own penalty area."""
        if robot.team == self.team or self.command in (Command.PENALTY, Command.KICKOFF):
            return False
        return self._scene.in_penalty_area(robot, -forward(robot.team)) > -TOLERANCE
