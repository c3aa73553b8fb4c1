"""A keeper, one robot at the ball, the rest between ball and goal. It shoots whenever it can."""

from collections.abc import Sequence
from math import cos, inf, pi

from teamrt.agent.commands import Kick
from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command
from teamrt.geometry import ZERO, Vec, clamp, wrap
from teamrt.sim.robot import Robot
from teamrt.sim.sparring.ball_watch import BallWatch
from teamrt.sim.sparring.player import Player

_RESTARTS = (
    Command.KICKOFF,
    Command.FREEKICK,
    Command.GOALKICK,
    Command.THROWIN,
    Command.CORNER,
    Command.PENALTY,
    Command.DROP_BALL,
)
# For each robot off the ball: its share of the way from ball to goal, and its metres aside.
_COVER = ((0.25, 0.9), (0.55, -0.5), (0.75, 0.5))
_MARGIN = 0.3  # m kept beyond what the rules ask
_PASS_SPEED = 2.5
_SHOT_RANGE = 10.0
_PATIENCE = 2.5  # s with the ball before any roughly aimed kick will do
_KICKER_RESTS = 1.5  # s in which the taker of a restart leaves the ball to the others


class Chaser:
    """Works in its own frame, so its goal is at -x; in the referee's calls it is "them"."""

    def __init__(self, robots: Sequence[Robot], settings: Settings) -> None:
        self._players = [Player(robot) for robot in robots]
        self._field, self._rules, self._platform = settings.field, settings.rules, settings.platform
        self._watch = BallWatch()
        self._due = [0.0] * len(robots)
        self._moving = False
        #: Announced or started, until the ball is played.
        self._restart: Call | None = None
        self._started, self._spot = inf, ZERO
        self._striker = self._players[-1]
        self._cover: list[Player] = []
        self._chosen = -inf
        self._resting: tuple[Player, float] | None = None
        self._caught: tuple[float, Vec] | None = None
        self._aim = self._field.their_goal

    def step(self, now: float, calls: Sequence[Call]) -> None:
        for call in calls:
            self._hear(now, call)
        for index, player in enumerate(self._players):
            for frame in player.robot.take_frames():
                player.see(frame)
                self._watch.see(frame)
                self._due[index] = min(self._due[index], now)
            if now >= self._due[index] - 1e-9:
                self._due[index] = now + 1 / player.platform.camera_rate
                self._play(player, now)

    def _hear(self, now: float, call: Call) -> None:
        if call.command is Command.STOP:
            self._moving, self._restart, self._resting = False, None, None
        elif call.command in _RESTARTS:
            self._moving, self._restart, self._started = True, call, inf
        elif call.command is Command.START:
            self._moving, self._started = True, now
            self._spot = self._watch.at(now) or ZERO

    def _play(self, player: Player, now: float) -> None:
        player.robot.grip(self._moving and now >= self._started)
        if not (self._moving and player.located):
            player.brake()
            return
        seen = self._watch.at(now + self._platform.drive_delay)
        ball = self._field.nearest_inside(seen or self._search_point(now), 0.3)
        if now - self._chosen > 0.1:
            self._chosen = now
            self._follow_restart(now, ball)
            self._choose(now, ball)
        if player is self._striker:
            self._strike(player, now, ball)
        elif player is self._players[0]:
            self._keep(player, ball)
        else:
            self._defend(player, ball)

    def _search_point(self, now: float) -> Vec:
        if self._restart and self._restart.command is Command.KICKOFF:
            return ZERO
        return Vec.polar(0.3 * self._field.length, 0.4 * now)

    def _follow_restart(self, now: float, ball: Vec) -> None:
        if self._restart and now >= self._started:
            late = now - self._started > self._rules.restart_time
            if late or self._restart.team is None or ball.distance_to(self._spot) > 0.5:
                self._restart = None

    def _choose(self, now: float, ball: Vec) -> None:
        outfield = self._players[1:] or self._players
        resting = self._resting[0] if self._resting and now < self._resting[1] else None
        soon = ball + self._watch.velocity * 0.5

        def cost(player: Player) -> float:
            if player is resting:
                return inf
            if player.robot.kicker().has_ball:
                return -inf
            return player.position.distance_to(soon) - (0.8 if player is self._striker else 0.0)

        striker = min(outfield, key=cost)
        if striker is not self._striker or not self._cover:
            self._striker, self._caught = striker, None
            others = (player for player in outfield if player is not striker)
            self._cover = sorted(others, key=lambda player: -player.position.x)

    def _keep(self, keeper: Player, ball: Vec) -> None:
        field, velocity = self._field, self._watch.velocity
        if keeper.robot.kicker().has_ball:
            keeper.move(ZERO, 0.0)
            if abs(keeper.pose.heading) < 1.0:
                keeper.robot.kick(Kick(0.6 * self._platform.max_kick_speed))
            return
        line = 0.5 - field.length / 2
        y = ball.y * 0.9 / max(0.9, ball.x - field.our_goal.x)
        if velocity.x < -1.0 and ball.x > line:
            crossing = ball.y + velocity.y * (line - ball.x) / velocity.x
            y = crossing if abs(crossing) < field.goal_width else y
        reach = field.goal_width / 2 - self._platform.radius
        target = Vec(line, clamp(y, -reach, reach))
        loose = self._restart is None and velocity.length < 0.5 and ball.x > keeper.pose.x
        if loose and ball.distance_to(field.our_goal) < 1.8:
            self._fetch(keeper, ball)
        else:
            keeper.go(target, clamp(target.angle_to(ball), -1.0, 1.0))

    def _defend(self, player: Player, ball: Vec) -> None:
        field = self._field
        rank = self._cover.index(player) if player in self._cover else 0
        share, aside = _COVER[rank % len(_COVER)]
        way = field.our_goal - ball
        target = ball + way * share + way.unit().left() * (aside * (1 + rank // len(_COVER)))
        edge = field.penalty_area_depth + _MARGIN - field.length / 2
        if target.x < edge:
            target = Vec(edge, ball.y * 0.5 + 0.9 * ((rank + 1) % 3 - 1))
        self._stand(player, target, ball)

    def _stand(self, player: Player, target: Vec, ball: Vec) -> None:
        """Take up a place, as far from the ball as the restart demands."""
        radius = self._platform.radius + _MARGIN + self._distance_owed()
        if self._restart and self._restart.command is Command.KICKOFF:
            target = Vec(min(target.x, -0.5), target.y)
        if target.distance_to(ball) < radius:
            target = ball.towards(target, radius)
        if not self._field.contains(target) or self._field.in_penalty_area(target, ours=True):
            target = ball.towards(Vec(0.0, target.y - ball.y), radius)
        if self._restart and player.position.distance_to(ball) < radius - _MARGIN:
            target = self._field.nearest_inside(
                ball.towards(player.position, radius) * 0.7 + target * 0.3, 0.4
            )
        player.go(target, player.position.angle_to(ball), avoid=(ball, radius - 0.1))

    def _distance_owed(self) -> float:
        if self._restart is None:
            return 0.0
        if self._restart.team is None:
            return self._rules.drop_ball_distance
        if self._restart.team == "them" and self._restart.command is not Command.PENALTY:
            return self._rules.restart_mate_distance
        return self._rules.restart_distance

    def _strike(self, player: Player, now: float, ball: Vec) -> None:
        restart = self._restart
        if restart and restart.team != "them":
            self._stand(player, ball.towards(self._field.our_goal, 0.5), ball)
        elif restart:
            self._take_restart(player, now, ball, shoot=restart.command is Command.PENALTY)
        elif player.robot.kicker().has_ball:
            self._attack(player, now, ball)
        else:
            self._caught = None
            self._fetch(player, ball)

    def _take_restart(self, player: Player, now: float, ball: Vec, *, shoot: bool) -> None:
        aim = self._field.their_goal if shoot or not self._cover else self._cover[0].position
        heading = ball.angle_to(aim)
        if now < self._started:
            behind = self._field.nearest_inside(ball - Vec.polar(0.7, heading), 0.65)
            player.go(behind, heading, avoid=(ball, 0.6))
        elif player.robot.kicker().has_ball:
            player.brake()
            player.robot.kick(Kick(self._platform.max_kick_speed if shoot else _PASS_SPEED))
            self._resting = (player, now + _KICKER_RESTS)
        else:
            self._fetch(player, ball)

    def _fetch(self, player: Player, ball: Vec) -> None:
        velocity, here = self._watch.velocity, player.position
        distance, heading = here.distance_to(ball), here.angle_to(ball)
        facing = abs(wrap(heading - player.pose.heading)) < 0.35
        reach = self._platform.hold_distance + (-0.12 if facing else 0.25)
        coming = velocity.length > 0.8 and cos(velocity.angle - heading - pi) > 0.8
        if coming:
            target = here.nearest_on_segment(ball, ball + velocity * 4.0)
            player.go(self._field.nearest_inside(target), heading)
            return
        ahead = ball + velocity * min(0.15 * distance, 1.0)
        target = self._field.nearest_inside(ahead.towards(here, reach), 0.5)
        inside = self._field.contains(ball + velocity * 0.5, 0.2)
        player.go(target, heading, carry=velocity if inside and velocity.length > 0.2 else ZERO)

    def _attack(self, player: Player, now: float, ball: Vec) -> None:
        if self._caught is None:
            self._caught, self._aim = (now, ball), self._open_corner(player)
        since, where = self._caught
        distance = ball.distance_to(self._aim)
        in_range = player.pose.x > 0 and distance < _SHOT_RANGE
        power = self._platform.max_kick_speed if in_range else 3.0
        # The ball keeps the robot's sideways speed, so aim off by as much.
        direction = (self._aim - ball).unit()
        heading = direction.angle - direction.cross(player.velocity) / max(power, 1.0)
        error = abs(wrap(heading - player.pose.heading))
        blocker = next((o for o in player.obstacles if _blocks(o, ball, direction)), None)
        if blocker is not None:
            side = 1.0 if direction.cross(blocker - ball) < 0 else -1.0
            player.move(direction.left() * (1.2 * side), heading, 0.7)
        else:
            player.move(direction * (2.0 if error < 0.5 and not in_range else 0.0), heading, 0.7)
        spent = (
            now - since > _PATIENCE or ball.distance_to(where) > 0.7 * self._rules.dribble_radius
        )
        aimed = error < 0.2 / max(distance, 1.0) + 0.01 and abs(player.omega) < 0.6
        if (in_range and aimed and blocker is None) or (spent and error < 0.3):
            lob = blocker is not None and not in_range
            player.robot.kick(Kick(5.0 if lob else power, lob))

    def _open_corner(self, player: Player) -> Vec:
        goal, others = self._field.their_goal, player.far_obstacles()
        aims = [goal + Vec(0.0, side * 0.32 * self._field.goal_width) for side in (-1, 1)]

        def clearance(aim: Vec) -> float:
            return min((o.distance_to_segment(player.position, aim) for o in others), default=inf)

        return max(aims, key=clearance)


def _blocks(obstacle: Vec, ball: Vec, direction: Vec) -> bool:
    offset = obstacle - ball
    return 0 < offset.dot(direction) < 3.0 and abs(offset.cross(direction)) < 0.42
