"""What all sparring teams share: a keeper, one robot at the ball, and regard for the rules."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import inf, tau

from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command
from teamrt.geometry import ZERO, Vec, clamp
from teamrt.sim.physics.robot import Robot
from teamrt.sim.sparring.belief import Belief
from teamrt.sim.sparring.player import Fence, Manners, Player
from teamrt.sim.sparring.striker import Striker

_THINK = 0.1  # s between two plans
_MARGIN = 0.3  # m kept beyond what the rules ask
_APART = 0.9
_AREA_TIME = 0.65  # share of the time allowed in a penalty area that is used
# Shares of the half length and half width at which a pass may be offered.
_OFFERS = [(x, y) for x in (0.15, 0.38, 0.6) for y in (-0.55, -0.3, 0.0, 0.3, 0.55)]


class Squad(ABC):
    """Works in its own frame, so its goal is at -x. A team adds where the others stand."""

    manners = Manners()
    striker = Striker

    def __init__(self, robots: Sequence[Robot], settings: Settings) -> None:
        self.field = field = settings.field
        self._rules = settings.rules
        self.picture = Belief(robots[0].id[0], settings)
        self._players = [Player(robot, self.manners) for robot in robots]
        self._striker = self.striker(self.picture, settings)
        self._due = [0.0] * len(robots)
        self._thought = -inf
        self._keeper, self._at_ball = self._players[0], self._players[-1]
        self._mates: list[Player] = []
        self._places: dict[Player, Vec] = {}
        self._outside = dict.fromkeys(self._players, 0.0)
        self._offers = [Vec(x * field.length / 2, y * field.width / 2) for x, y in _OFFERS]
        self._goal_areas = _fence(field.length, field.goal_area_depth, field.goal_area_width)
        self._penalty_areas = _fence(
            field.length, field.penalty_area_depth, field.penalty_area_width
        )

    @abstractmethod
    def places(self, ball: Vec) -> list[Vec]:
        """For the robots off the ball, the most needed first."""

    def holds_back(self, player: Player, ball: Vec) -> Vec | None:
        """Where the robot nearest to the ball waits instead of going for it."""
        return None

    def offers(self, ball: Vec, count: int) -> list[Vec]:
        """Places in the opponents' half with a free way for a pass and for a shot."""
        picture, goal = self.picture, self.field.their_goal
        if picture.restart is Command.KICKOFF:
            return [Vec(-0.6, 0.45 * self.field.width / 2), Vec(-2.0, -3.0)][:count]
        held, loyalty = self._places.values(), 1.5 if picture.restart else 0.7

        def worth(place: Vec) -> float:
            free = min(picture.clearance(ball, place), 1.3)
            free += 0.5 * min(picture.clearance(place, goal + Vec(-1.5, 0.0)), 1.0)
            way = 0.1 * place.distance_to(goal) + 0.08 * abs(place.distance_to(ball) - 4.5)
            return free - way + loyalty * (place in held) - 3 * (place.distance_to(ball) < 2.7)

        chosen: list[Vec] = []
        for place in sorted(self._offers, key=worth, reverse=True):
            if len(chosen) < count and all(place.distance_to(other) > 3.5 for other in chosen):
                chosen.append(place)
        return chosen

    def step(self, now: float, calls: Sequence[Call]) -> None:
        for call in calls:
            self.picture.hear(now, call)
            self._thought = -inf
        for index, player in enumerate(self._players):
            for frame in player.robot.take_frames():
                player.see(frame)
                self.picture.watch.see(frame)
                self._due[index] = min(self._due[index], now)
            if now >= self._due[index] - 1e-9:
                self._due[index] = now + 1 / player.platform.camera_rate
                self._play(player, now)

    def _play(self, player: Player, now: float) -> None:
        picture = self.picture
        player.robot.grip(
            picture.moving and now >= picture.started and player is not picture.barred
        )
        if not (picture.moving and player.located and player.robot.powered):
            player.brake()
            return
        ball = picture.ball(now + player.platform.drive_delay)
        if now - self._thought > _THINK:
            self._thought = now
            self._think(now, ball)
        if player in self._places:
            self._stand(player, self._places[player], ball)
        elif player is self._at_ball:
            self._striker.play(player, self._mates, now, ball)
        else:
            self._keep(player, ball)

    def _think(self, now: float, ball: Vec) -> None:
        picture = self.picture
        live = [player for player in self._players if player.robot.powered and player.located]
        picture.update(now, ball, live)
        self._keeper, outfield = live[0], live[1:] or live
        self._at_ball = at_ball = self._choose(now, ball, outfield)
        self._mates = [player for player in outfield if player is not at_ball]
        places = _shared_out(self._mates, self.places(ball), self._places)
        for mate in self._mates:
            if self._striker.awaits_pass(mate, now, ball):
                places[mate] = mate.stopping_point()
        if picture.restart and not picture.ours:
            places[at_ball] = ball.towards(self.field.our_goal, 0.5)
        elif not (picture.restart or picture.attacking or at_ball.has_ball):
            waiting = self.holds_back(at_ball, ball)
            places.update({at_ball: waiting} if waiting else {})
        self._places = {}
        for player, place in places.items():
            self._places[player] = self._allowed(place, ball)
        self._set_fences(now, ball, live)

    def _choose(self, now: float, ball: Vec, outfield: Sequence[Player]) -> Player:
        picture, striker = self.picture, self._striker
        if picture.restart and now >= picture.started and self._at_ball in outfield:
            return self._at_ball
        if self._keeper.has_ball and not picture.restart:
            return self._keeper
        soon = ball + picture.watch.velocity * 0.5
        receiver = striker.receiver if striker.pass_under_way(now) and not picture.restart else None

        def cost(player: Player) -> float:
            if player is picture.barred:
                return inf
            if player.has_ball:
                return -inf
            favour = 20.0 if player is receiver else 0.8 if player is self._at_ball else 0.0
            return player.position.distance_to(soon) - favour

        return min(outfield, key=cost)

    def _set_fences(self, now: float, ball: Vec, live: Sequence[Player]) -> None:
        """Only the robot at the ball enters a penalty area, alone and not for long."""
        inside = [
            p for p in live[1:] if self._penalty_areas.clearance(p.position)[0] < -_MARGIN / 2
        ]
        for player in live:
            if player not in inside:
                self._outside[player] = now
            in_time = now - self._outside[player] < _AREA_TIME * self._rules.penalty_area_time
            alone = all(other is player for other in inside)
            welcome = player is self._at_ball and player not in self._places and alone and in_time
            player.fence = self._goal_areas if welcome else self._penalty_areas
            keeps_off = self.picture.restart and player in self._places
            player.circle = (ball, self._room() - _MARGIN / 2) if keeps_off else None
        self._keeper.fence = None

    def _keep(self, keeper: Player, ball: Vec) -> None:
        field, velocity = self.field, self.picture.watch.velocity
        line = 0.85 * field.goal_area_depth - field.length / 2
        y = ball.y * 0.9 / max(0.9, ball.x - field.our_goal.x)
        if velocity.x < -1.0 and ball.x > line:
            crossing = ball.y + velocity.y * (line - ball.x) / velocity.x
            y = crossing if abs(crossing) < field.goal_width else y
        reach = field.goal_width / 2 - keeper.platform.radius
        target = Vec(line, clamp(y, -reach, reach))
        loose = self.picture.restart is None and velocity.length < 0.5
        if loose and self._goal_areas.clearance(ball)[0] < _MARGIN and ball.x < 0:
            self._striker.fetch(keeper, ball)
        else:
            keeper.go(target, clamp(target.angle_to(ball), -1.0, 1.0))

    def _stand(self, player: Player, place: Vec, ball: Vec) -> None:
        room = self._room() - 0.1
        if self.picture.restart and player.position.distance_to(ball) < room - _MARGIN:
            way_out = ball.towards(player.position, room + 0.1)
            place = self.field.nearest_inside(way_out * 0.7 + place * 0.3, 0.4)
        player.go(place, player.position.angle_to(ball), avoid=(ball, room))

    def _allowed(self, place: Vec, ball: Vec) -> Vec:
        """The place itself, or the nearest that the rules allow on a circle round the ball."""
        picture, field, room = self.picture, self.field, self._room()
        if picture.restart is Command.PENALTY and picture.shootout:
            x = field.centre_circle_radius + 1.0 + 0.2 * abs(place.x)
            return Vec(-x if picture.ours else x, place.y)
        last_x = -0.6 if picture.restart is Command.KICKOFF else inf
        place = field.nearest_inside(Vec(min(place.x, last_x), place.y))
        depth, away = self._penalty_areas.clearance(place)
        place += away * max(0.0, 0.1 - depth)
        if place.distance_to(ball) >= room:
            return place
        around = (ball + Vec.polar(room, ball.angle_to(place) + tau * i / 32) for i in range(32))
        free = (p for p in around if p.x <= last_x and self._penalty_areas.clearance(p)[0] > 0)
        free = (p for p in free if all(p.distance_to(q) > _APART for q in self._places.values()))
        return min(filter(field.contains, free), key=place.distance_to, default=ZERO)

    def _room(self) -> float:
        """From the ball to the centre of a robot that may not play it."""
        picture, rules = self.picture, self._rules
        if picture.restart is None:
            owed = 0.2
        elif picture.restart is Command.DROP_BALL:
            owed = rules.drop_ball_distance
        elif picture.ours and picture.restart is not Command.PENALTY:
            owed = rules.restart_mate_distance
        else:
            owed = rules.restart_distance
        return owed + self._keeper.platform.radius + _MARGIN


def _fence(length: float, depth: float, width: float) -> Fence:
    return Fence(length / 2 - depth - _MARGIN, width / 2 + _MARGIN)


def _shared_out(
    players: Sequence[Player], places: Sequence[Vec], before: dict[Player, Vec]
) -> dict[Player, Vec]:
    """Each place in turn to the nearest free robot; spare robots line up beside the last."""
    free, shared = list(players), {}
    for index in range(len(players)):
        place = places[min(index, len(places) - 1)] + Vec(0.0, max(0, index + 1 - len(places)))
        costs = [
            p.position.distance_to(place) + before.get(p, p.position).distance_to(place) / 2
            for p in free
        ]
        shared[free.pop(costs.index(min(costs)))] = place
    return shared
