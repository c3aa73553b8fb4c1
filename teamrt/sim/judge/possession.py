"""Who has the ball, and whether a goal by them would count."""

from math import inf

from teamrt.game.commands import Command, Side
from teamrt.geometry import Vec
from teamrt.record.truth import RobotId
from teamrt.sim.judge.observation import TOLERANCE, Observation, forward

_CONTEST = 0.3  # s after its last play in which a team loses the ball only to a kick


class Possession:
    """From one START to the next stoppage."""

    def __init__(self, scene: Observation, restart: Command | None, taker: Side | None) -> None:
        self._scene, self._restart, self._team = scene, restart, taker
        self._may_score = restart is Command.PENALTY
        self._needs_two = restart not in (None, Command.PENALTY)
        self._in_front = taker is not None and forward(taker) * scene.ball.x > 0
        self._expired = False
        self._played = -inf
        self._touchers: set[RobotId] = set()
        #: The latest touch by the team in possession, and where the ball was.
        self._touch: tuple[RobotId, Vec] | None = None
        #: The latest deliberate touch by anyone, and whether it was in the opponents' half.
        self._play: tuple[Side, bool] | None = None

    def restart_expired(self) -> None:
        self._expired = True

    def look(self) -> None:
        scene = self._scene
        self._touchers.update(scene.touches)
        contested = scene.time - self._played < _CONTEST
        plays = [robot for robot in scene.plays if robot[0] == self._team]
        if plays := plays or (scene.kickers if contested else scene.plays):
            side, self._played = plays[-1][0], scene.time
            self._play = side, forward(side) * scene.robots[plays[-1]].pose.x > 0
            if side != self._team:
                self._change_to(side)
        for robot, ball in scene.touches.items():
            if robot[0] == self._team:
                self._may_score = self._may_score or self._is_pass(robot, ball)
                self._touch = robot, ball

    def objection(self, scorer: Side) -> str | None:
        """Why a goal for this team does not count, if it does not."""
        if self._play is None or self._play[0] != scorer:
            return None
        if not self._play[1]:
            return "shot from the own half"
        if self._needs_two and len(self._touchers) < 2:
            return "no second robot touched the ball"
        return None if self._may_score else "no pass in the opponents' half"

    def _change_to(self, side: Side) -> None:
        dropped = self._restart is Command.DROP_BALL and self._team is None
        in_front = forward(side) * self._scene.ball.x > 0
        exempt = dropped or not self._scene.rules.pass_before_goal
        self._may_score = self._expired or (in_front and exempt)
        self._team, self._touch, self._needs_two = side, None, dropped
        self._expired = self._in_front = False

    def _is_pass(self, robot: RobotId, ball: Vec) -> bool:
        rules = self._scene.rules
        if self._touch is None or self._touch[0] == robot or forward(robot[0]) * ball.x <= 0:
            return False
        self._expired = False
        if self._in_front and not rules.pass_before_goal:
            return True
        return ball.distance_to(self._touch[1]) >= rules.pass_distance - TOLERANCE
