"""What a robot must be able to stop in front of: the barrier, both goals and the zones."""

from collections.abc import Iterator, Sequence
from functools import cache
from math import hypot, inf, sqrt

from attrs import frozen

from teamrt.config.tables.field import Field
from teamrt.geometry import Vec, clamp
from teamrt.motion.zones import Zone
from teamrt.world.world import World

_DEEP = 0.1  # m inside a zone from where the way out is left to the navigator

_BARRIER_MARGIN = 0.08
_GOAL_MARGIN = 0.03  # a keeper must get close to its posts
_POST_RADIUS = 0.0625  # the rulebook's posts are 12.5 cm wide
_USUAL_DOUBT = 0.05  # m of doubt in the position that the margins above allow for
_MOST_WIDENING = 0.5  # m
_LASTING_SHARE = 0.6  # of an obstacle's lasting error; the rest is the obstacle's shape
_SWERVE = 0.7  # of its braking distance by which a robot with two wheels swapped goes aside
_JOG = 1.2  # m/s that is allowed right beside the barrier
_LEAVING = 0.5  # sine of the angle from which a robot that drives away cannot swerve back
_TOUCH = 1e-4
_MOST_STEPS = 16

#: The least speed allowed along a direction; negative, it caps the speed the other way.
Limit = tuple[Vec, float]


@frozen
class Wall:
    """Everything beyond a line, `distance` from the centre mark."""

    inward: Vec
    distance: float

    def clearance(self, point: Vec) -> tuple[float, Vec]:
        return self.distance + point.dot(self.inward), self.inward


@frozen
class Bar:
    """A side of a goal, with its post, or the back of one."""

    start: Vec
    end: Vec
    #: How far a robot's centre must stay from it.
    reach: float

    def clearance(self, point: Vec) -> tuple[float, Vec]:
        offset = point - point.nearest_on_segment(self.start, self.end)
        return offset.length - self.reach, offset.unit()


#: Each is convex, so the plane through its nearest point keeps a robot from all of it.
Shape = Zone | Wall | Bar


@cache
def _solids(field: Field, radius: float) -> tuple[tuple[Shape, ...], ...]:
    """The barrier, our goal and their goal."""
    room = field.border - radius - _BARRIER_MARGIN
    walls = [Wall(Vec(side, 0.0), field.length / 2 + room) for side in (-1.0, 1.0)]
    walls += [Wall(Vec(0.0, side), field.width / 2 + room) for side in (-1.0, 1.0)]
    y, reach = field.goal_width / 2 + _POST_RADIUS, radius + _POST_RADIUS + _GOAL_MARGIN
    goals = []
    for end in (-1.0, 1.0):
        front = end * (field.length / 2 - _POST_RADIUS)
        back = end * (field.length / 2 + field.goal_depth + _POST_RADIUS)
        frame = Vec(front, y), Vec(back, y), Vec(back, -y), Vec(front, -y)
        goals.append(tuple(Bar(frame[at], frame[at + 1], reach) for at in range(3)))
    return tuple(walls), *goals


class Edges:
    """Those that are near enough to matter at `speed`. Doubt in the pose moves them all closer."""

    def __init__(self, world: World, zones: Sequence[Zone], speed: float, braking: float) -> None:
        self._here = here = world.me.position
        self._braking, self._hardest = braking, world.platform.max_acceleration
        widening = clamp(2 * (world.me.uncertainty - _USUAL_DOUBT), 0.0, _MOST_WIDENING)
        # A camera that misplaces robots for a while misplaces posts and barrier too.
        lasting = _LASTING_SHARE * world.settings.world.obstacle_offset
        far = speed * speed / (2 * braking) + widening + lasting
        walls, *goals = _solids(world.field, world.platform.radius)
        shapes: list[Shape] = [*zones]
        field, within = world.field, far + 2 * world.platform.radius + 0.2
        if not field.contains(here, -within):
            shapes += walls
            for end, goal in zip((-1, 1), goals, strict=True):
                if field.length / 2 - end * here.x < within:
                    shapes += goal
        #: Each with how much further than its own clearance a robot keeps, its room and way off.
        self._near: list[tuple[Shape, float, float, Vec]] = []
        for shape in shapes:
            clearance, away = shape.clearance(here)
            if clearance < far and ((solid := isinstance(shape, Wall | Bar)) or clearance > -_DEEP):
                doubt = widening + lasting * solid
                self._near.append((shape, doubt, max(clearance - doubt, 0.0), away))

    def limits(self, *velocities: Vec) -> Iterator[Limit]:
        """How fast a robot may near each edge, if it drives at one of these velocities."""
        for edge in self._near:
            shape, _, room, away = edge
            most = 2 * self._braking * room
            along = [each.cross(away) ** 2 for each in velocities if self._overruns(edge, each) < 1]
            if along:
                # On a STOP it brakes along its course, so closing speed times speed must fit.
                yield away, -sqrt(hypot(max(along) / 2, most) - max(along) / 2)
            elif not isinstance(shape, Bar):  # a keeper dives past its posts
                yield away, -sqrt(most)

    def brakeable(self, velocity: Vec) -> Vec:
        """Slowed so that braking ends before every edge."""
        if not self._near:
            return velocity
        share = min([self._overruns(edge, velocity) for edge in self._near])
        share = min(share, self._swerves(velocity))
        return velocity if share >= 1 else velocity * sqrt(share)

    def _swerves(self, velocity: Vec) -> float:
        """Likewise for the way that it goes aside if a wheel fails as it drives by the barrier."""
        speed = velocity.length
        rooms = [
            room
            for shape, _, room, away in self._near
            if isinstance(shape, Wall) and velocity.dot(away) < _LEAVING * speed
        ]
        if not rooms or speed <= _JOG:
            return inf
        return max(2 * self._hardest * min(rooms) / _SWERVE, _JOG**2) / speed**2

    def _overruns(self, edge: tuple[Shape, float, float, Vec], velocity: Vec) -> float:
        """The share of the braking distance after which it meets the edge; over 1 if never."""
        shape, widening, room, away = edge
        way = velocity * (velocity.length / (2 * self._hardest))
        share = 0.0
        # Newton's method, which on a convex shape never steps past the first touch.
        for _ in range(_MOST_STEPS):
            closing = -way.dot(away)
            if closing <= _TOUCH or (share := share + room / closing) >= 1:
                return inf
            clearance, away = shape.clearance(self._here + way * share)
            if (room := clearance - widening) < _TOUCH:
                break
        return share
