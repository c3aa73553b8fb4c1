"""Who may be in the goal and penalty areas, and for how long."""

from collections.abc import Iterator
from math import copysign

from teamrt.record.truth import RobotId, RobotTruth
from teamrt.sim.judge.observation import TOLERANCE, Observation, forward
from teamrt.sim.judge.rulings import Foul


def excuse_those_inside(scene: Observation) -> None:
    """Robots may move again; whoever was stopped inside an area gets the time to leave."""
    for robot in scene.players:
        end = copysign(1.0, robot.pose.x)
        if not _keeps(scene, robot, end) and (depth := scene.in_penalty_area(robot, end)) > 0:
            scene.excuse(robot.id, depth)


def _keeps(scene: Observation, robot: RobotTruth, end: float) -> bool:
    return end != forward(robot.team) and robot.id == scene.keepers.get(robot.team)


class AreaWatch:
    def __init__(self, scene: Observation) -> None:
        self._scene = scene
        #: When each robot in a penalty area entered it, the earliest first.
        self._entered: dict[RobotId, float] = {}

    def look(self, *, ball_in_play: bool) -> Iterator[Foul]:
        scene, rules = self._scene, self._scene.rules
        for robot in scene.players:
            end = copysign(1.0, robot.pose.x)
            if scene.in_penalty_area(robot, end) <= TOLERANCE or _keeps(scene, robot, end):
                self._entered.pop(robot.id, None)
            elif robot.id not in self._entered or not ball_in_play:
                self._entered[robot.id] = scene.time
        company: list[tuple[str, float]] = []
        for member, since in self._entered.items():
            robot = scene.robots[member]
            if not robot.powered or scene.is_excused(member):
                continue
            end = copysign(1.0, robot.pose.x)
            if scene.in_goal_area(robot, end) > TOLERANCE:
                yield scene.foul("goal_area", member)
            elif company.count((robot.team, end)) >= rules.penalty_area_robots:
                yield scene.foul("area_count", member)
            elif scene.time - since > rules.penalty_area_time:
                yield scene.foul("area_time", member)
            company.append((robot.team, end))
