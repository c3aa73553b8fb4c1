"""Points, poses and velocities in the plane, in SI units and radians."""

from __future__ import annotations

from collections.abc import Callable
from math import atan2, cos, hypot, isfinite, pi, sin, tau

from attrs import fields, frozen


def wrap(angle: float) -> float:
    """The same direction in [-pi, pi)."""
    return (angle + pi) % tau - pi


def clamp(value: float, low: float, high: float) -> float:
    """The value, but at least `low` and at most `high`."""
    return low if value < low else high if value > high else value


def _slot_setters(kind: type) -> list[Callable[[object, float], None]]:
    """A cycle makes hundreds of these values, and attrs' own frozen __init__ takes 60 % longer."""
    return [getattr(kind, field.name).__set__ for field in fields(kind)]


@frozen(init=False)
class Vec:
    """A point or a vector."""

    x: float
    y: float

    def __init__(self, x: float, y: float) -> None:
        _set_vec_x(self, x)
        _set_vec_y(self, y)

    @staticmethod
    def polar(length: float, angle: float) -> Vec:
        """The vector of this length and direction."""
        return Vec(length * cos(angle), length * sin(angle))

    def __add__(self, other: Vec) -> Vec:
        return Vec(self.x + other.x, self.y + other.y)

    def __sub__(self, other: Vec) -> Vec:
        return Vec(self.x - other.x, self.y - other.y)

    def __mul__(self, factor: float) -> Vec:
        return Vec(self.x * factor, self.y * factor)

    def __truediv__(self, divisor: float) -> Vec:
        return Vec(self.x / divisor, self.y / divisor)

    def __neg__(self) -> Vec:
        return Vec(-self.x, -self.y)

    @property
    def length(self) -> float:
        return hypot(self.x, self.y)

    @property
    def angle(self) -> float:
        return atan2(self.y, self.x)

    def is_finite(self) -> bool:
        """Whether no part is infinite or NaN."""
        return isfinite(self.x) and isfinite(self.y)

    def dot(self, other: Vec) -> float:
        """The scalar product."""
        return self.x * other.x + self.y * other.y

    def cross(self, other: Vec) -> float:
        """Positive when `other` points to the left of this vector."""
        return self.x * other.y - self.y * other.x

    def distance_to(self, other: Vec) -> float:
        """In metres."""
        return hypot(other.x - self.x, other.y - self.y)

    def angle_to(self, other: Vec) -> float:
        """The direction in which `other` lies from here."""
        return atan2(other.y - self.y, other.x - self.x)

    def unit(self) -> Vec:
        """Length 1 in the same direction; +x for the zero vector."""
        length = hypot(self.x, self.y)
        return Vec(self.x / length, self.y / length) if length > 1e-12 else Vec(1.0, 0.0)

    def left(self) -> Vec:
        """Turned a quarter counter-clockwise."""
        return Vec(-self.y, self.x)

    def rotated(self, angle: float) -> Vec:
        """Turned counter-clockwise by `angle`."""
        c, s = cos(angle), sin(angle)
        return Vec(c * self.x - s * self.y, s * self.x + c * self.y)

    def limited(self, length: float) -> Vec:
        """Shortened to at most `length`, keeping the direction."""
        own = hypot(self.x, self.y)
        return self if own <= length else self * (length / own)

    def towards(self, other: Vec, distance: float) -> Vec:
        """The point `distance` from here in the direction of `other`."""
        dx, dy = other.x - self.x, other.y - self.y
        length = hypot(dx, dy)
        if length > 1e-12:
            return Vec(self.x + dx / length * distance, self.y + dy / length * distance)
        return Vec(self.x + distance, self.y)

    def nearest_on_segment(self, start: Vec, end: Vec) -> Vec:
        """The point between `start` and `end` that is nearest to this one."""
        dx, dy = end.x - start.x, end.y - start.y
        squared = dx * dx + dy * dy
        if squared < 1e-18:
            return start
        share = clamp(((self.x - start.x) * dx + (self.y - start.y) * dy) / squared, 0.0, 1.0)
        return Vec(start.x + share * dx, start.y + share * dy)

    def distance_to_segment(self, start: Vec, end: Vec) -> float:
        """To the nearest point between `start` and `end`."""
        return self.distance_to(self.nearest_on_segment(start, end))


_set_vec_x, _set_vec_y = _slot_setters(Vec)
ZERO = Vec(0.0, 0.0)


@frozen(init=False)
class Twist:
    """A body's velocity: m/s along x and y, rad/s counter-clockwise. The holder names the frame."""

    vx: float
    vy: float
    omega: float

    def __init__(self, vx: float, vy: float, omega: float) -> None:
        _set_vx(self, vx)
        _set_vy(self, vy)
        _set_omega(self, omega)

    @property
    def linear(self) -> Vec:
        return Vec(self.vx, self.vy)

    @property
    def speed(self) -> float:
        return hypot(self.vx, self.vy)

    def is_finite(self) -> bool:
        """Whether no part is infinite or NaN."""
        return isfinite(self.vx) and isfinite(self.vy) and isfinite(self.omega)

    def rotated(self, angle: float) -> Twist:
        """By the heading: robot frame to field frame. By minus the heading: back."""
        c, s = cos(angle), sin(angle)
        return Twist(c * self.vx - s * self.vy, s * self.vx + c * self.vy, self.omega)


_set_vx, _set_vy, _set_omega = _slot_setters(Twist)
STILL = Twist(0.0, 0.0, 0.0)


@frozen(init=False)
class Pose:
    """A position and a heading, counter-clockwise from +x."""

    x: float
    y: float
    heading: float

    def __init__(self, x: float, y: float, heading: float) -> None:
        _set_pose_x(self, x)
        _set_pose_y(self, y)
        _set_heading(self, heading)

    @property
    def position(self) -> Vec:
        return Vec(self.x, self.y)

    def is_finite(self) -> bool:
        """Whether no part is infinite or NaN."""
        return isfinite(self.x) and isfinite(self.y) and isfinite(self.heading)

    def to_field(self, local: Vec) -> Vec:
        """Where a point given in this body's frame lies."""
        c, s = cos(self.heading), sin(self.heading)
        return Vec(self.x + c * local.x - s * local.y, self.y + s * local.x + c * local.y)

    def to_local(self, point: Vec) -> Vec:
        """A point as this body sees it: +x forward, +y to the left."""
        c, s = cos(self.heading), sin(self.heading)
        dx, dy = point.x - self.x, point.y - self.y
        return Vec(c * dx + s * dy, c * dy - s * dx)

    def moved(self, step: Pose) -> Pose:
        """This pose after a displacement given in its own frame."""
        c, s = cos(self.heading), sin(self.heading)
        return Pose(
            self.x + c * step.x - s * step.y,
            self.y + s * step.x + c * step.y,
            wrap(self.heading + step.heading),
        )

    def step_to(self, other: Pose) -> Pose:
        """The displacement that `moved` needs to reach `other`."""
        c, s = cos(self.heading), sin(self.heading)
        dx, dy = other.x - self.x, other.y - self.y
        return Pose(c * dx + s * dy, c * dy - s * dx, wrap(other.heading - self.heading))

    def driven(self, twist: Twist, duration: float) -> Pose:
        """This pose after holding a robot-frame velocity, which traces an arc."""
        if not (twist.vx or twist.vy or twist.omega):
            return self
        half_turn = 0.5 * twist.omega * duration
        chord = duration * (sin(half_turn) / half_turn if abs(half_turn) > 1e-9 else 1.0)
        c, s = cos(self.heading + half_turn), sin(self.heading + half_turn)
        return Pose(
            self.x + chord * (c * twist.vx - s * twist.vy),
            self.y + chord * (s * twist.vx + c * twist.vy),
            wrap(self.heading + 2.0 * half_turn),
        )

    def mirrored(self) -> Pose:
        """The same pose in the other team's frame."""
        return Pose(-self.x, -self.y, wrap(self.heading + pi))


_set_pose_x, _set_pose_y, _set_heading = _slot_setters(Pose)
ORIGIN = Pose(0.0, 0.0, 0.0)
