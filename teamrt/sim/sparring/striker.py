"""What the robot at the ball does: fetch it, take a restart, pass, or shoot."""

from collections.abc import Sequence
from math import cos, inf, pi

from teamrt.ball.course import kick_speed, kick_time
from teamrt.config.settings import Settings
from teamrt.game.commands import Command
from teamrt.geometry import ZERO, Vec, wrap
from teamrt.motion.commands import Kick
from teamrt.sim.sparring.belief import Belief
from teamrt.sim.sparring.player import Player

_PASS_SPEED = 3.5  # m/s at the receiver
_SHORTEST_PASS = 1.8
_OPEN_SHOT = 0.45  # m from the nearest opponent to the ball's way
_OPEN_PASS = 0.6
_RETHINK = 0.4
_CARRY = 0.5  # share of the dribble radius after which the robot brakes
_LET_GO = 0.85
_RECEIVING = 3.0  # s in which a pass's receiver keeps the ball to itself


class Striker:
    knock_on_speed = 2.5  # m/s that the ball gains, once it rolls
    shot_range = 8.5
    patience = 3.0  # s with the ball before a blocked kick will do
    #: Of a receiver's worth, for each metre that it is further from their goal.
    directness = 0.08

    def __init__(self, picture: Belief, settings: Settings) -> None:
        self._picture, self._field, self._rules = picture, settings.field, settings.rules
        self._ball = settings.ball
        self._knock_on = self.knock_on_speed / settings.ball.roll_share
        self._caught: tuple[Player, float, Vec] | None = None
        self._aim, self._planned = self._field.their_goal, -inf
        self._shooting = False
        #: Whom the ball is about to be passed to, or has been.
        self.receiver: Player | None = None
        self._passed = -inf

    def pass_under_way(self, now: float) -> bool:
        return now - self._passed < _RECEIVING and self._picture.attacking

    def awaits_pass(self, player: Player, now: float, ball: Vec) -> bool:
        """Whether this robot should stand still, because it is free and being aimed at."""
        picture = self._picture
        if player is not self.receiver or now < picture.started:
            return False
        aimed_at = now - self._planned < 2 * _RETHINK
        useful = player.pose.x > 1.0 or ball.x < -3
        free = picture.clearance(ball, player.position) > _OPEN_PASS
        return picture.attacking and (picture.restart is not None or (useful and free and aimed_at))

    def play(self, player: Player, mates: Sequence[Player], now: float, ball: Vec) -> None:
        if self._picture.restart:
            self._take_restart(player, mates, now, ball)
        elif player.has_ball:
            self._attack(player, mates, now, ball)
        else:
            if player.position.distance_to(ball) > player.platform.hold_distance + 0.3:
                self._caught = None
            self.fetch(player, ball)

    def fetch(self, player: Player, ball: Vec) -> None:
        velocity, here = self._picture.watch.velocity, player.position
        distance, heading = here.distance_to(ball), here.angle_to(ball)
        facing = abs(wrap(heading - player.pose.heading)) < 0.35
        reach = player.platform.hold_distance + (-0.12 if facing else 0.25)
        if velocity.length > 0.8 and cos(velocity.angle - heading - pi) > 0.8:
            target = here.nearest_on_segment(ball, ball + velocity * 4.0)
            player.go(self._field.nearest_inside(target), heading)
            return
        ahead = ball + velocity * min(0.15 * distance, 1.0)
        target = self._field.nearest_inside(ahead.towards(here, reach), 0.5)
        inside = self._field.contains(ball + velocity * 0.5, 0.2)
        player.go(target, heading, carry=velocity if inside and velocity.length > 0.2 else ZERO)

    def _take_restart(self, player: Player, mates: Sequence[Player], now: float, ball: Vec) -> None:
        picture, penalty = self._picture, self._picture.restart is Command.PENALTY
        self._caught = None
        if now < picture.started + _RETHINK:
            self._plan_restart(mates, now, ball, penalty=penalty)
        if self.receiver:
            self._aim = self.receiver.stopping_point()
        heading = ball.angle_to(self._aim)
        place = player.pose.to_local(ball)
        lined_up = abs(wrap(heading - player.pose.heading)) < 0.1 and abs(place.y) < 0.08 < place.x
        if now < picture.started and penalty and picture.shootout:
            player.go(Vec(self._field.centre_circle_radius / 2, 0.0), 0.0)
        elif now >= picture.started and player.has_ball:
            player.brake()
            player.robot.kick(Kick(player.platform.max_kick_speed if penalty else self._pass(ball)))
            picture.held_by(player, ball)
            picture.barred, picture.may_score, self._passed = player, penalty, now
        elif now >= picture.started and (lined_up or now - picture.started > 4.0) and place.x < 1:
            player.move(Vec.polar(0.5, player.position.angle_to(ball)), heading)
        else:
            behind = self._field.nearest_inside(ball - Vec.polar(0.65, heading), 0.65)
            player.go(behind, heading, avoid=(ball, 0.55))

    def _plan_restart(
        self, mates: Sequence[Player], now: float, ball: Vec, *, penalty: bool
    ) -> None:
        if now - self._planned < _RETHINK:
            return
        self._planned = now
        if self._picture.restart is Command.KICKOFF:  # square, as the taker must stay on its side
            mates = sorted(mates, key=lambda mate: -mate.position.x)[:1]
        self.receiver = None if penalty else self._best_mate(mates, ball)
        self._aim = self._open_corner(ball)

    def _attack(self, player: Player, mates: Sequence[Player], now: float, ball: Vec) -> None:
        picture = self._picture
        picture.held_by(player, ball)
        if self._caught is None or self._caught[0] is not player:
            self._caught, self._planned, self._passed = (player, now, ball), -inf, -inf
        _, since, where = self._caught
        if now - self._planned > _RETHINK:
            self._planned = now
            self._plan(player, mates, ball)
        if self.receiver:
            self._aim = self.receiver.stopping_point()
        kick = Kick(self._pass(ball) if self.receiver else self._knock_on)
        kick = self.shot(player, ball, self._aim) if self._shooting else kick
        power = kick.speed
        # The ball keeps the robot's sideways speed, so aim off by as much.
        direction = (self._aim - ball).unit()
        way = max(ball.distance_to(self._aim), 0.1)
        pace = max(way / kick_time(way, power, self._ball), power * self._ball.roll_share)
        pace = power * cos(player.platform.lob_angle) if kick.lob else pace
        heading = direction.angle - direction.cross(player.velocity) / max(pace, 1.0)
        error = abs(wrap(heading - player.pose.heading))
        room = _OPEN_SHOT if self._shooting else _OPEN_PASS
        clear = kick.lob or picture.clearance(ball, self._aim) > room
        useful = self.receiver is None or picture.may_score or self._aim.x > 0.5 or ball.x < -3
        spent = ball.distance_to(where) > _CARRY * self._rules.dribble_radius
        player.move(ZERO if clear or spent else self._sidestep(ball, direction), heading, 0.7)
        width = 0.15 if self._shooting else 0.3
        aimed = error < width / max(ball.distance_to(self._aim), 1.0) + 0.01
        steady = self.receiver is None or self.receiver.velocity.length < 1.0
        ready = (clear and useful and steady) or now - since > self.patience
        if ball.distance_to(where) > _LET_GO * self._rules.dribble_radius:
            player.robot.kick(Kick(self._knock_on))
        elif aimed and ready and abs(player.omega) < 0.6 and player.robot.kicker().ready:
            player.robot.kick(kick)
            self._passed = now if self.receiver else -inf

    def shot(self, player: Player, ball: Vec, aim: Vec) -> Kick:
        return Kick(player.platform.max_kick_speed)

    def _pass(self, ball: Vec) -> float:
        return kick_speed(ball.distance_to(self._aim), _PASS_SPEED, self._ball)

    def _plan(self, player: Player, mates: Sequence[Player], ball: Vec) -> None:
        picture, corner = self._picture, self._open_corner(ball)
        in_range = player.pose.x > 0.3 and ball.distance_to(corner) < self.shot_range
        self._shooting = picture.may_score and in_range
        self.receiver = None if self._shooting else self._best_mate(mates, ball)
        if picture.may_score and self.receiver and self.receiver.position.x < ball.x + 1:
            self.receiver = None
        self._aim = corner

    def _best_mate(self, mates: Sequence[Player], ball: Vec) -> Player | None:
        def worth(mate: Player) -> float:
            at = mate.position
            lane = min(self._picture.clearance(ball, at), 1.2)
            place = 0.6 * (at.x > 0.5) - self.directness * at.distance_to(self._field.their_goal)
            return lane + place - 0.03 * at.distance_to(ball) + 0.3 * (mate is self.receiver)

        far_enough = (mate for mate in mates if mate.position.distance_to(ball) > _SHORTEST_PASS)
        return max(far_enough, key=worth, default=None)

    def _open_corner(self, ball: Vec) -> Vec:
        goal = self._field.their_goal
        aims = [goal + Vec(0.0, side * 0.35 * self._field.goal_width) for side in (-1, 1)]

        def worth(aim: Vec) -> float:
            return min(self._picture.clearance(ball, aim), 2.0) + 0.15 * (aim == self._aim)

        return max(aims, key=worth)

    def _sidestep(self, ball: Vec, direction: Vec) -> Vec:
        opponents = self._picture.opponents
        blocker = min(opponents, key=lambda at: at.distance_to_segment(ball, self._aim))
        step = direction.left() * (1.5 if direction.cross(blocker - ball) < 0 else -1.5)
        return step if self._field.contains(ball + step, -0.2) else ZERO
