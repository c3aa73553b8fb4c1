"""From which sides the barrier, the goals and standing robots let a robot get at a ball."""

from functools import cache
from math import copysign, pi, tau

from attrs import frozen

from teamrt.config.tables.field import Field
from teamrt.geometry import Vec, clamp, wrap
from teamrt.motion.plane import as_complex, distance_to_segment
from teamrt.motion.planning.obstacle_map import BARRIER_MARGIN, POST_RADIUS
from teamrt.world.entities import Mate, Opponent
from teamrt.world.world import World

_STEPS = 72
_AXES = tuple(as_complex(Vec.polar(1.0, tau * step / _STEPS)) for step in range(_STEPS))
_AIR = 0.08  # m between body and post, and between body and ball on the way round it
_RUN_UP = 0.35  # m that a taker creeps up to the ball
STANDING = 0.3  # m/s, which is a track's noise
_MOST_AHEAD = 2.0  # rad; well under half a turn, so the short way round is the open one
_OWN_SIDE = 0.5  # weight of the way round against the turn that is left, so noise cannot flip it


@frozen
class Access:
    """The headings within `slack` of `middle` leave room to meet the ball, and to circle it."""

    middle: float
    slack: float

    def narrowed(self, heading: float, slack: float, present: float) -> tuple[float, float]:
        """What is open of the headings wanted, or else the nearest that is.

        `present` is the direction from the robot to the ball.
        """
        if slack >= pi:
            return self.middle, self.slack
        wanted, now = wrap(heading - self.middle), wrap(present - self.middle)
        if abs(wanted) - slack > self.slack:
            ends = (-self.slack, self.slack)
            wanted = min(ends, key=lambda end: abs(wrap(wanted - end)) + _OWN_SIDE * abs(now - end))
        wanted = clamp(wanted, now - _MOST_AHEAD, now + _MOST_AHEAD)
        low, high = (clamp(wanted + each, -self.slack, self.slack) for each in (-slack, slack))
        return wrap(self.middle + (low + high) / 2), (high - low) / 2


def access_to(world: World, ball: Vec) -> Access | None:
    """The widest open side of a still ball; None if it is open all round, or nowhere."""
    field, radius = world.field, world.platform.radius
    circling, keep = radius + world.settings.ball.radius + _AIR, radius + POST_RADIUS + _AIR
    room, at = field.border - radius - BARRIER_MARGIN, as_complex(ball)
    bars = [bar for bar in _bars(field) if distance_to_segment(at, *bar) < circling + keep]
    apart = 2 * radius + _AIR
    bodies = [as_complex(body) for body in standing_near(world, ball, circling + apart)]
    if not (bars or bodies) and field.contains(ball, room - circling):
        return None
    x, y = field.length / 2 + room, field.width / 2 + room

    def is_free(point: complex) -> bool:
        inside = abs(point.real) <= x and abs(point.imag) <= y
        clear = all(abs(point - body) > apart for body in bodies)
        return inside and clear and all(distance_to_segment(point, *bar) > keep for bar in bars)

    hold = world.platform.hold_distance
    free = [is_free(at - axis * circling) and is_free(at - axis * hold) for axis in _AXES]
    if all(free) or not any(free):
        return None
    widest = last = run = 0
    for step in range(2 * _STEPS):
        run = run + 1 if free[step % _STEPS] else 0
        if run > widest:
            widest, last = run, step
    return Access(wrap(tau * (last - (widest - 1) / 2) / _STEPS), pi * (widest - 1) / _STEPS)


def standing_near(world: World, point: Vec, distance: float) -> list[Vec]:
    """Robots that stand there without the ball, such as broken ones."""
    others: tuple[Mate | Opponent, ...] = (*world.mates, *world.opponents)
    return [
        each.position
        for each in others
        if each.position.distance_to(point) < distance
        and each.linear_velocity.length < STANDING
        and not each.has_ball
    ]


def has_room_to_kick(world: World, target: Vec) -> bool:
    """Whether a robot can line up behind the lying ball, facing `target`."""
    run_up = world.ball_place.towards(target, -world.platform.hold_distance - _RUN_UP / 2)
    return not standing_near(world, run_up, 2 * world.platform.radius + _AIR + _RUN_UP / 2)


def passes_a_post(world: World, start: Vec, end: Vec) -> bool:
    """Whether a robot that drives straight would touch a goal's post."""
    field = world.field
    x, y = field.length / 2 - POST_RADIUS, field.goal_width / 2 + POST_RADIUS
    touch = world.platform.radius + POST_RADIUS
    posts = (Vec(copysign(x, end.x), side) for side in (-y, y))
    return any(post.distance_to_segment(start, end) < touch for post in posts)


@cache
def _bars(field: Field) -> tuple[tuple[complex, complex], ...]:
    """The sides and the back of each goal."""
    y, bars = field.goal_width / 2 + POST_RADIUS, []
    for end in (-1, 1):
        front = end * (field.length / 2 - POST_RADIUS)
        back = end * (field.length / 2 + field.goal_depth + POST_RADIUS)
        frame = complex(front, y), complex(back, y), complex(back, -y), complex(front, -y)
        bars += [(frame[at], frame[at + 1]) for at in range(3)]
    return tuple(bars)
