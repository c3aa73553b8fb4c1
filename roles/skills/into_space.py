"""Playing the ball into free space, when there is nobody to pass to."""

from math import pi

from attrs import define, field

from roles import ranks
from roles.queries import TimedCache
from roles.skills.attack import AROUND, LAST_STRETCH, dribble_left, on_the_ball
from teamrt.api import (
    Intent,
    Ranking,
    Vec,
    World,
    falling,
    has_room_to_kick,
    mu,
    rising,
    tunable,
)
from teamrt.ball.course import kick_speed

_KEEPERS_BALL = 7.0  # m from their goal within which a ball played ahead is their keeper's
_SHOOTS_FROM = 0.25  # of the field's length from their goal: the middle of their half
_WORTH_A_KNOCK = 1.0  # m; a ball that rolls less has hardly left the robot
_GETS_AWAY = 0.8  # m/s faster than the robot, so that the ball clearly leaves it
_ROUGHLY = 0.2  # rad; free space is wide
_WAITS = 0.75  # share of its patience before a clearance is worth anything
_THROUGH_A_GAP = 0.15  # rad: half a gap's width at the distance looked ahead
_LOOK_AHEAD = 5.0  # m within which opponents can stop a cleared ball
_LANE_WIDENING = 0.2  # m for each metre, since a slow ball gives them time
_ROLLS_ON = 2.5  # m inside the lines that leave time to fetch the ball
_ANY_LENGTH = 25.0  # m: more than the field's
_SHUT = 0.7  # merit lost by a way that a robot shuts, ahead of the ball or behind it
_STEADY = 0.2  # merit of the way chosen before, so that the aim settles
_FORWARD = 0.4  # merit of going straight up the field, beside 1 for a free lane
_AWKWARD = 0.3  # merit lost for each metre too near the lines, and for a half turn


@define
class KnockOn:
    """Play the ball ahead into free space and follow it, which starts a new dribble."""

    speed: float = tunable(2.0, "m/s", "of the ball once it rolls", above=0)
    room: float = tunable(3.5, "m", "to the nearest opponent ahead", above=0)

    def rank(self, world: World) -> Ranking:
        requires = on_the_ball(world)
        if not all(requires.values()):
            return Ranking(requires)
        here, goal = world.me.position, world.field.their_goal
        room = self.room * world.field.scale
        ahead = here.towards(goal, room)
        free = all(at.distance_to(ahead) > room for at in world.opponents_in(0.0))
        # With nobody to pass to, this is the only way to a place from which to shoot.
        alone = not any(mate.is_field_player for mate in world.mates)
        far = _has_a_long_way(world) or (alone and _to_shooting_range(world) > _WORTH_A_KNOCK)
        return Ranking(
            requires | {"space ahead": free, "far from goal": far},
            parts={
                "dribble nearly used up": falling(
                    dribble_left(world), zero_at=LAST_STRETCH, weight=ranks.KNOCK_ON
                ),
                "nobody to pass to": ranks.KNOCK_ON_ALONE * alone,
            },
        )

    def act(self, world: World) -> Intent:
        speed = (
            max(self.speed, world.me.velocity.speed + _GETS_AWAY) / world.settings.ball.roll_share
        )
        if not _has_a_long_way(world):
            way = max(_to_shooting_range(world), _WORTH_A_KNOCK)
            speed = min(speed, kick_speed(way, 0.0, world.settings.ball))
        return Intent.kick_at(world.field.their_goal, speed, tolerance=_ROUGHLY)


def _has_a_long_way(world: World) -> bool:
    return world.me.position.distance_to(world.field.their_goal) > _KEEPERS_BALL


def _to_shooting_range(world: World) -> float:
    """Metres that the held ball must roll."""
    to_goal = world.me.position.distance_to(world.field.their_goal) - world.platform.hold_distance
    return to_goal - _SHOOTS_FROM * world.field.length


@define
class Clear:
    """Rather than be stuck with the ball, play it up the field through the widest gap."""

    patience: float = tunable(7.0, "s", "with the ball before this is worth most", above=0)
    speed: float = tunable(2.5, "m/s", "of the ball once it rolls", above=0)
    _target: TimedCache[Vec] = field(init=False, factory=lambda: TimedCache(0.3))

    def rank(self, world: World) -> Ranking:
        held = world.game.held_for
        waited = rising(
            held, zero_at=_WAITS * self.patience, full_at=self.patience, weight=ranks.CLEAR
        )
        return Ranking(on_the_ball(world), parts={"waited": waited})

    def act(self, world: World) -> Intent:
        speed = self.speed / world.settings.ball.roll_share
        return Intent.kick_at(self._target.get(world, free_space), speed, tolerance=_THROUGH_A_GAP)


def free_space(world: World, before: Vec | None = None) -> Vec:
    """A point to play the ball towards when there is nobody to pass to; never their goal."""
    here, pitch = world.me.position if world.me.has_ball else world.ball_place, world.field
    places = [here + way * _LOOK_AHEAD for way in AROUND]
    region = mu.points(places)
    others = [*world.opponents_in(0.0), *(m.position for m in world.mates if not m.is_field_player)]
    lanes = mu.SightLine(here, others, widening=_LANE_WIDENING)(region.x, region.y)

    def merit(index: int) -> float:
        place, way = places[index], AROUND[index]
        outside = place.distance_to(pitch.nearest_inside(place, -_ROLLS_ON))
        turn = abs(world.me.pose.to_local(place).angle) / pi
        at_goal = (
            pitch.their_goal.distance_to_segment(here, here + way * _ANY_LENGTH) < pitch.goal_width
        )
        steady = _STEADY if before and before.distance_to(place) < 1.0 else 0.0
        # A robot close by narrows every lane, so one that it shuts must count for much more.
        has_room = not world.game.restart or has_room_to_kick(world, place)
        lane = float(lanes[index]) if has_room and lanes[index] else -_SHUT
        return lane + _FORWARD * way.x - _AWKWARD * (outside + turn) - at_goal + steady

    return places[max(range(len(places)), key=merit)]
