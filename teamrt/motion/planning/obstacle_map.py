"""What a robot's centre must keep out of: robots, the ball, zones, goals and the barrier."""

from cmath import rect
from collections.abc import Sequence
from math import inf, sqrt, tau

from attrs import define

from teamrt.motion.moves import GoTo
from teamrt.motion.plane import distance_to_segment, dot, unit
from teamrt.motion.zones import Disc, Zone
from teamrt.world.world import World

ZONE_MARGIN = 0.08
FORESIGHT = 1.5  # s for which another robot is trusted to keep its velocity
_STANDING = 0.3  # m/s; a slower robot's velocity is mostly noise
_SLOW = 0.7  # m/s; routes lead round a slower robot as if it stood
BARRIER_MARGIN = 0.12
POST_RADIUS = 0.0625
_NEAR_GOAL = 4.0
_FAR = 1000.0
_GRAZE = 0.01
_WAYS_OUT = tuple(rect(1.0, tau * step / 16) for step in range(16))


@define(eq=False)
class Circle:
    centre: complex
    #: Routes keep this far from the centre.
    radius: float
    #: Closer than this is danger.
    core: float
    velocity: complex = 0j
    #: Seconds for which it moves on.
    moves_for: float = 0.0

    def depth(self, point: complex) -> float:
        return self.radius - abs(point - self.centre)

    def way_out(self, point: complex) -> complex:
        return unit(point - self.centre)

    def exit_distance(self, inside: complex, direction: complex) -> float:
        seen = (self.centre - inside) / direction
        return seen.real + sqrt(max(self.radius**2 - seen.imag**2, 0.0))

    def blocks(self, start: complex, end: complex) -> bool:
        """From inside the margin, only a line that leads deeper is blocked."""
        distance = distance_to_segment(self.centre, start, end) + _GRAZE
        return distance < self.radius and distance < abs(start - self.centre)

    def outline(self) -> Sequence[tuple[complex, float]]:
        return ((self.centre, self.radius),)


@define(eq=False)
class Rectangle:
    """A box along the axes. Targets and corners keep `ZONE_MARGIN` from it."""

    left: float
    bottom: float
    right: float
    top: float

    def depth(self, point: complex) -> float:
        x, y = point.real, point.imag
        return ZONE_MARGIN + min(x - self.left, self.right - x, y - self.bottom, self.top - y)

    def way_out(self, point: complex) -> complex:
        x, y = point.real, point.imag
        depths = [x - self.left, self.right - x, y - self.bottom, self.top - y]
        return (-1 + 0j, 1 + 0j, -1j, 1j)[depths.index(min(depths))]

    def exit_distance(self, inside: complex, direction: complex) -> float:
        return self._crossing(inside, direction, ZONE_MARGIN)[1]

    def blocks(self, start: complex, end: complex) -> bool:
        x, other = start.real, end.real
        if (x < self.left and other < self.left) or (x > self.right and other > self.right):
            return False
        enter, leave = self._crossing(start, end - start, 0.0)
        return 0 <= enter < min(leave, 1.0)

    def outline(self) -> Sequence[tuple[complex, float]]:
        xs, ys = (self.left, self.right), (self.bottom, self.top)
        return [(complex(x, y), 2 * ZONE_MARGIN) for x in xs for y in ys]

    def _crossing(self, start: complex, step: complex, grown: float) -> tuple[float, float]:
        """After how many steps a line enters and leaves."""
        enter, leave = -inf, inf
        for at, rate, low, high in (
            (start.real, step.real, self.left - grown, self.right + grown),
            (start.imag, step.imag, self.bottom - grown, self.top + grown),
        ):
            if rate:
                one, other = (low - at) / rate, (high - at) / rate
                enter, leave = max(enter, min(one, other)), min(leave, max(one, other))
            elif not low <= at <= high:
                return inf, -inf
        return enter, leave


Shape = Circle | Rectangle


@define
class ObstacleMap:
    #: Robots, the ball and posts.
    bodies: list[Circle]
    zones: list[Shape]
    #: How far the centre may go along x and y before the barrier.
    reach: complex

    def within_barrier(self, point: complex) -> complex:
        x, y = self.reach.real, self.reach.imag
        if -x <= point.real <= x and -y <= point.imag <= y:
            return point
        return complex(min(max(point.real, -x), x), min(max(point.imag, -y), y))

    def standing(self) -> list[Shape]:
        return [*self.zones, *[body for body in self.bodies if abs(body.velocity) < _SLOW]]

    def nearest_free(self, point: complex, shapes: Sequence[Shape], robot: complex) -> complex:
        """The point itself, or one near it outside all shapes; the robot's side is preferred."""
        point = self.within_barrier(point)
        inside = [shape for shape in shapes if shape.depth(point) > 0]
        if not inside:
            return point
        deepest = max(inside, key=lambda shape: shape.depth(point))
        outward = deepest.way_out(
            point + 0.4 * min(deepest.depth(point), 0.7) * unit(robot - point)
        )
        nearest = point + outward * (deepest.exit_distance(point, outward) + 1e-6)
        if self.within_barrier(nearest) == nearest and all(s.depth(nearest) <= 0 for s in shapes):
            return nearest
        exits = [_march(point, outward * turn, shapes) for turn in _WAYS_OUT]
        usable = [each for each in exits if self.within_barrier(each) == each]
        return min(usable, key=lambda e: abs(e - point) + 0.2 * abs(e - robot), default=robot)

    def brakeable(self, here: complex, velocity: complex, braking: float) -> complex:
        """The velocity without what could not be braked before the barrier or a block."""
        stop = abs(velocity) ** 2 / (2 * braking)
        walls = [
            (self.reach.real - abs(here.real), -1 + 0j if here.real > 0 else 1 + 0j),
            (self.reach.imag - abs(here.imag), -1j if here.imag > 0 else 1j),
        ]
        for zone in self.zones:
            if isinstance(zone, Rectangle) and zone.blocks(here, here + unit(velocity) * stop):
                walls.append((ZONE_MARGIN - zone.depth(here), zone.way_out(here)))
        for room, away in walls:
            if room < stop:
                excess = -dot(velocity, away) - sqrt(2 * braking * max(room, 0.0))
                velocity += away * max(excess, 0.0)
        return velocity


def _march(point: complex, direction: complex, shapes: Sequence[Shape]) -> complex:
    for _ in shapes:
        shape = next((shape for shape in shapes if shape.depth(point) > 0), None)
        if shape is None:
            break
        point += direction * (shape.exit_distance(point, direction) + 1e-6)
    return point


def map_obstacles(world: World, move: GoTo, zones: Sequence[Zone]) -> ObstacleMap:
    settings, pose = world.settings, world.me.pose
    field, radius = settings.field, settings.platform.radius
    bodies = _robots(world, move)
    if move.avoid_ball and world.ball and not world.me.has_ball and world.ball.height < 1.0:
        at, touch = world.ball.position, radius + settings.ball.radius
        speed = world.ball.velocity
        bodies.append(_body(complex(at.x, at.y), complex(speed.x, speed.y), touch, 0.15, 0.5))
    shapes: list[Shape] = [
        Circle(complex(zone.centre.x, zone.centre.y), zone.radius + ZONE_MARGIN, zone.radius)
        if isinstance(zone, Disc)
        else Rectangle(zone.low.x, zone.low.y, zone.high.x, zone.high.y)
        for zone in zones
    ]
    line, post = field.length / 2, field.goal_width / 2 + POST_RADIUS
    for end in (-1.0, 1.0):
        if max(end * pose.x, end * move.target.x) > line - _NEAR_GOAL:
            touch = radius + POST_RADIUS
            left, right = sorted((end * (line + ZONE_MARGIN), end * _FAR))
            shapes.append(Rectangle(left, -post - touch, right, post + touch))
            x = end * (line - POST_RADIUS)
            bodies += [Circle(complex(x, y), touch + 0.06, touch + 0.02) for y in (-post, post)]
    room = field.border - radius - BARRIER_MARGIN
    return ObstacleMap(bodies, shapes, complex(line + room, field.width / 2 + room))


def _robots(world: World, move: GoTo) -> list[Circle]:
    motion, touch = world.settings.motion, 2 * world.settings.platform.radius
    margin, foresight = motion.margin, FORESIGHT
    if move.margin is not None:
        margin = max(move.margin, 0.0)
        if margin < motion.margin:
            foresight *= margin / motion.margin
    elif world.me.has_ball:
        margin += motion.dribble_margin
    bodies = []
    for opponent in world.opponents:
        at, speed = opponent.position, opponent.velocity
        bodies.append(
            _body(complex(at.x, at.y), complex(speed.x, speed.y), touch, margin, foresight)
        )
    for mate in world.mates:
        centre = complex(mate.pose.x, mate.pose.y)
        velocity, moves_for = complex(mate.velocity.vx, mate.velocity.vy), foresight
        if (target := mate.report.target) and velocity:
            # It goes no further than its target, or than it needs to stop.
            ahead = ((complex(target.x, target.y) - centre) / velocity).real
            braking = abs(velocity) / (2 * world.settings.platform.max_acceleration)
            moves_for = min(foresight, max(ahead, braking))
        bodies.append(_body(centre, velocity, touch, margin, moves_for))
    return bodies


def _body(centre: complex, velocity: complex, touch: float, margin: float, time: float) -> Circle:
    if time and abs(velocity) > _STANDING:
        return Circle(centre, touch + margin, touch + 0.75 * margin, velocity, time)
    return Circle(centre, touch + margin, touch + 0.5 * margin)
