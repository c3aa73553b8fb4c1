"""How far a robot may take the ball, and where it may lob it."""

from collections.abc import Iterator

from attrs import define, evolve

from teamrt.geometry import Vec
from teamrt.record.truth import RobotId
from teamrt.sim.judge.observation import TOLERANCE, Observation, forward
from teamrt.sim.judge.rulings import Foul

_VISIBLE_GAP = 0.15  # m between robot and ball that end a dribble
_LOB_HEIGHT = 0.6
_LOB_REACH = 3.0  # m from a team-mate within which a lob must land
_LOB_TEAM = 3  # a smaller team may lob anywhere


@define
class _Dribble:
    caught: Vec
    backwards: float = 0.0


class DribbleWatch:
    def __init__(self, scene: Observation) -> None:
        self._scene = scene
        self._dribbles: dict[RobotId, _Dribble] = {}

    def look(self) -> Iterator[Foul]:
        scene = self._scene
        for robot, ball in scene.touches.items():
            dribble = self._dribbles.setdefault(robot, _Dribble(ball))
            dribble.backwards += self._pulled(robot)
            if ball.distance_to(dribble.caught) > scene.rules.dribble_radius + TOLERANCE:
                yield scene.foul("dribble_radius", robot)
            elif dribble.backwards > scene.rules.dribble_backwards + TOLERANCE:
                yield scene.foul("dribble_backwards", robot)
        for robot in list(self._dribbles):
            touching = scene.platforms[robot].radius + scene.ball_radius
            if scene.ball.distance_to(scene.robots[robot].pose.position) > touching + _VISIBLE_GAP:
                del self._dribbles[robot]

    def _pulled(self, robot: RobotId) -> float:
        """Metres since the look before, if the robot drove more backwards than sideways."""
        now, before = self._scene.robots[robot], self._scene.robots_before[robot]
        step = before.pose.to_local(now.pose.position)
        return -step.x if now.has_ball and -step.x > abs(step.y) else 0.0


class LobWatch:
    """A high ball from the own half must come down near a team-mate."""

    def __init__(self, scene: Observation) -> None:
        self._scene = scene
        self._kicker: RobotId | None = None
        self._high = False

    def look(self) -> Iterator[Foul]:
        scene, ball, before = self._scene, self._scene.truth.ball, self._scene.before.ball
        if scene.touches:
            at_home = (k for k in scene.kickers if forward(k[0]) * scene.robots[k].pose.x < 0)
            self._kicker, self._high = next(at_home, None), False
        if self._kicker is None or ball is None or before is None:
            return
        self._high = self._high or ball.height > _LOB_HEIGHT
        if self._high and before.climb < 0 <= ball.climb:
            kicker, self._kicker = self._kicker, None
            mates = [r.pose.position for r in scene.players if r.team == kicker[0]]
            if len(mates) >= _LOB_TEAM and min(map(scene.ball.distance_to, mates)) > _LOB_REACH:
                yield evolve(scene.foul("aimless_lob", kicker), position=scene.ball)
