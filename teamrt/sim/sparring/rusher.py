"""Plays forward at once, goes in hard with two robots, and lobs from far out."""

from teamrt.ball.flight import lob_speed
from teamrt.geometry import Vec
from teamrt.motion.commands import Kick
from teamrt.sim.sparring.player import Manners, Player
from teamrt.sim.sparring.squad import Squad
from teamrt.sim.sparring.striker import Striker

_LOBS_FROM = 4.0  # m; a shorter lob does not come down in time
_UNDER_THE_BAR = 0.55  # of the goal's height
_RISING = 1.7  # m in which a lob is still lower than a robot
_BLOCKED = 0.45  # m from the ball's way
_SECOND = 1.0  # m from the ball: only one robot of a team may touch a contested one
_SWEEPER = 0.55  # share of the way from the ball to its goal
_UP_FRONT = 0.4  # share of the half length at which one robot waits, whoever has the ball


class _Lobber(Striker):
    knock_on_speed = 3.0
    shot_range = 11.5
    patience = 1.2
    directness = 0.2

    def shot(self, player: Player, ball: Vec, aim: Vec) -> Kick:
        platform, distance = player.platform, ball.distance_to(aim)
        blocked = self._picture.clearance(ball, ball.towards(aim, _RISING)) < _BLOCKED
        if platform.lob_angle and distance > _LOBS_FROM and not blocked:
            height = _UNDER_THE_BAR * self._field.goal_height
            speed = lob_speed(distance, height, platform.lob_angle)
            return Kick(min(speed, platform.max_kick_speed), lob=True)
        return super().shot(player, ball, aim)


class Rusher(Squad):
    manners = Manners(clearance=0.05, contact_gap=0.1, contact_speed=0.7)
    striker = _Lobber

    def places(self, ball: Vec) -> list[Vec]:
        goal = self.field.our_goal
        sweeper = ball + (goal - ball) * _SWEEPER
        if self.picture.attacking:
            return [*self.offers(ball, 2), sweeper]
        up_front = Vec(_UP_FRONT * self.field.length / 2, -ball.y / 3)
        # The second robot stands behind their holder, where it would turn to shield the ball.
        return [sweeper, ball.towards(goal, -_SECOND), up_front]
