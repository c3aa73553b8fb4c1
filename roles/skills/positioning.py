"""Where the robots stand that are away from the ball."""

from math import copysign, inf, tau

from attrs import define, field, frozen

from roles import ranks
from roles.fields import DEFEND, SUPPORT
from roles.queries import TimedCache, next_touch, own_place, watch_from
from teamrt.api import Duty, GoTo, Intent, Opponent, Ranking, Vec, World, clamp, mu, tunable, wrap
from teamrt.rules.restrictions import restart_zones

_AROUND = [Vec.polar(1.0, tau * step / 24) for step in range(24)]
_BESIDE = 0.55  # rad round their restart from our attacker, which stands on the way to our goal
_BEYOND_THE_RING = 0.7  # m: a body and the guard's margin, and a step behind our attacker
_LEAVES_THE_BALL = 1.5  # m; only one robot of a team may contest it
_HAS_A_SIDE = 0.5  # m off the way to our goal, beyond which noise cannot flip the side
_CELLS = 6  # each way from the place; finer ones gain less than a robot's width
_SAME_PLACE = 0.5  # m by which the coach's place wanders with the ball's noise
_ATTACKERS_ROOM = 1.3  # m from the ball that are left to our attacker
_LEAST_REACH = 4.5  # m from our goal, so that some of the line is outside the penalty area
_POINTS = 60  # on that line: at most a robot's radius apart
_ROOM_PER_SPEED = 0.3  # share of the distance added for each m/s of the opponent
_FOLLOWS = 0.8  # share of its velocity; the rest is left for when it brakes


@frozen
class HoldPlace:
    """Stand where the formation says, when there is nothing better to do."""

    def rank(self, world: World) -> Ranking:
        return Ranking(parts={"base": ranks.HOLD_PLACE})

    def act(self, world: World) -> Intent:
        place, ball = own_place(world), world.ball_place
        game, ring = world.game, world.rules.restart_distance + _BEYOND_THE_RING
        if game.restart and not game.ours and place.distance_to(ball) < ring:
            place = _beside_attacker(world, place, ring)
        elif place.distance_to(ball) < _LEAVES_THE_BALL:
            place = ball.towards(world.field.our_goal, _LEAVES_THE_BALL)
        return watch_from(world, place)


def _beside_attacker(world: World, place: Vec, distance: float) -> Vec:
    """The place moved out from the ball. One with no side of its own takes the robot's side."""
    ball = world.ball_place
    home = ball.angle_to(world.field.our_goal)
    has_side = abs(Vec.polar(1.0, home).cross(place - ball)) > _HAS_A_SIDE
    side = wrap(ball.angle_to(place if has_side else world.me.position) - home)
    turn = clamp(abs(side), _BESIDE, 2 * _BESIDE) if has_side else _BESIDE
    return world.field.nearest_inside(ball + Vec.polar(distance, home + copysign(turn, side)))


@define
class Support:
    """Offer a pass, at the best point near the place in the formation."""

    reach: float = tunable(3.0, "m", "from that place, each way", above=0, maximum=10)
    _target: TimedCache[Vec] = field(init=False, factory=lambda: TimedCache(0.25))
    _settled_for: Vec | None = field(init=False, default=None)

    def rank(self, world: World) -> Ranking:
        return Ranking({"not their ball": not world.game.their_ball}, parts={"base": ranks.SUPPORT})

    def act(self, world: World) -> Intent:
        return watch_from(world, self._target.get(world, self._choose))

    def _choose(self, world: World, before: Vec | None) -> Vec:
        step, place = self.reach / _CELLS, own_place(world)
        # The referee starts play when all stand still; a marker would only follow us round.
        waiting = world.game.restart and not world.game.started
        if (
            waiting
            and before
            and self._settled_for
            and self._settled_for.distance_to(place) < _SAME_PLACE
        ):
            return before
        arrived = before is not None and world.me.position.distance_to(before) < 1.0
        self._settled_for = place if arrived else None
        # On a fixed lattice, so that the best point does not creep with the ball.
        centre = Vec(round(place.x / step), round(place.y / step)) * step
        half = Vec(self.reach, self.reach)
        square = mu.rectangle(centre - half, centre + half, step)
        return SUPPORT.evaluate(world, square, before).top.point


@define
class Block:
    """Stand in the way of a shot at our goal."""

    _depth: TimedCache[float] = field(init=False, factory=lambda: TimedCache(0.25))

    def rank(self, world: World) -> Ranking:
        danger = ranks.BLOCK_THEIR_BALL if world.game.their_ball else ranks.BLOCK
        return Ranking(requires={"ball known": world.ball is not None}, parts={"danger": danger})

    def act(self, world: World) -> Intent:
        assert world.ball is not None
        goal, soon = world.field.our_goal, next_touch(world, world.ball)
        place = goal.towards(soon, self._depth.get(world, self._choose))
        return Intent(GoTo(place, place.angle_to(soon), avoid_ball=not world.game.their_ball))

    def _choose(self, world: World, before: float | None) -> float:
        goal, ball = world.field.our_goal, world.ball_place
        way = mu.line(
            goal,
            goal.towards(ball, max(goal.distance_to(ball) - _ATTACKERS_ROOM, _LEAST_REACH)),
            _POINTS,
        )
        steady = goal.towards(ball, before) if before else None
        return goal.distance_to(DEFEND.evaluate(world, way, steady).top.point)


@define
class Mark:
    """Stay with the opponent that the coach names, in the way of its pass or its shot."""

    distance: float = tunable(1.0, "m", "from that opponent", minimum=0.6)
    _offset: TimedCache[Vec] = field(init=False, factory=lambda: TimedCache(0.25))

    def rank(self, world: World) -> Ranking:
        named = world.assignment.mark if world.assignment else None
        if not named:
            return Ranking({"has an opponent to mark": False})
        zones = restart_zones(world, Duty.FIELD_PLAYER)
        depth = max((-zone.clearance(named)[0] for zone in zones), default=-inf)
        return Ranking(
            {"has an opponent to mark": True, "may stand by it": depth < self.distance},
            parts={"base": ranks.MARK},
            to_start={"has room by it": depth < self.distance / 2},
        )

    def act(self, world: World) -> Intent:
        marked = self._marked(world)
        # Running side by side at arm's length ends in a foul.
        room = 1 + _ROOM_PER_SPEED * marked.velocity.length
        place = marked.position + self._offset.get(world, self._choose) * room
        heading = world.me.position.angle_to(world.ball_place)
        return Intent(GoTo(place, heading, marked.velocity * _FOLLOWS, moving=True))

    def _marked(self, world: World) -> Opponent:
        """Our own sighting of it is newer than the coach's."""
        assert world.assignment is not None and world.assignment.mark is not None
        named = world.assignment.mark
        near = (each for each in world.opponents if each.position.distance_to(named) < 1.0)
        return min(near, key=lambda o: o.position.distance_to(named), default=Opponent(named))

    def _choose(self, world: World, before: Vec | None) -> Vec:
        at = self._marked(world).position
        ring = mu.points([at + way * self.distance for way in _AROUND])
        return DEFEND.evaluate(world, ring, before and at + before).top.point - at
