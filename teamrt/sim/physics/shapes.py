"""The outlines that pymunk collides: robots, goals and the barrier."""

from collections.abc import Iterator
from enum import IntEnum, IntFlag
from math import cos, sin, tau

import pymunk

from teamrt.config.tables.field import Field
from teamrt.config.tables.platform import Platform

POST_WIDTH = 0.125
_BARRIER_THICKNESS = 0.5
_NET_THICKNESS = 0.03
_FLIPPER_RADIUS = 0.02
_FLIPPER_REACH = 0.03
_OUTLINE_POINTS = 72


class Kind(IntEnum):
    """Pymunk's collision types."""

    BALL = 1
    HULL = 2  # a robot as other robots and walls meet it: a circle
    SKIN = 3  # a robot as the ball meets it: with flat faces and a mouth
    OBSTACLE = 4
    GOAL = 5
    BARRIER = 6


class Layer(IntFlag):
    """Pymunk's filter categories. A flying ball stops meeting the layers below it."""

    BALL = 1
    HULL = 2
    SKIN = 4
    OBSTACLE = 8
    GOAL = 16
    BARRIER = 32


def _finish(
    shape: pymunk.Shape, kind: Kind, meets: int, elasticity: float, friction: float
) -> pymunk.Shape:
    shape.collision_type = kind
    shape.filter = pymunk.ShapeFilter(categories=int(Layer[kind.name]), mask=int(meets))
    shape.elasticity, shape.friction = elasticity, friction
    return shape


def mouth_half_width(ball_radius: float) -> float:
    """From the middle of the mouth to the tip of a flipper."""
    return ball_radius + 0.015


def ball_shape(body: pymunk.Body, radius: float) -> pymunk.Shape:
    # Pymunk multiplies both shapes' coefficients, so the other shape's alone decide.
    return _finish(pymunk.Circle(body, radius), Kind.BALL, ~Layer.BALL, 1.0, 1.0)


def robot_shapes(
    body: pymunk.Body, platform: Platform, ball_radius: float, restitution: float
) -> Iterator[pymunk.Shape]:
    solid = Layer.HULL | Layer.OBSTACLE | Layer.GOAL | Layer.BARRIER
    yield _finish(pymunk.Circle(body, platform.radius), Kind.HULL, solid, 0.3, 0.3)
    back = max(platform.hold_distance - ball_radius, 0.01)
    outline = [
        (platform.radius * cos(angle), platform.radius * sin(angle))
        for angle in (tau * i / _OUTLINE_POINTS for i in range(_OUTLINE_POINTS))
    ]
    outline = _cut(outline, 0.0, back)
    for direction in platform.push_faces:
        outline = _cut(outline, direction, platform.face_distance)
    yield _finish(pymunk.Poly(body, outline), Kind.SKIN, Layer.BALL, restitution, 0.3)
    for side in (-1, 1):
        tip = (back + _FLIPPER_REACH, side * mouth_half_width(ball_radius))
        flipper = pymunk.Circle(body, _FLIPPER_RADIUS, tip)
        yield _finish(flipper, Kind.SKIN, Layer.BALL, restitution, 0.3)


def _cut(
    outline: list[tuple[float, float]], direction: float, distance: float
) -> list[tuple[float, float]]:
    """A convex outline without what lies beyond `distance` in `direction`."""
    c, s = cos(direction), sin(direction)
    kept = []
    for (x, y), (next_x, next_y) in zip(outline, outline[1:] + outline[:1], strict=True):
        beyond, next_beyond = c * x + s * y - distance, c * next_x + s * next_y - distance
        if beyond <= 0:
            kept.append((x, y))
        if beyond * next_beyond < 0:
            share = beyond / (beyond - next_beyond)
            kept.append((x + share * (next_x - x), y + share * (next_y - y)))
    return kept


def obstacle_shape(body: pymunk.Body, radius: float, restitution: float) -> pymunk.Shape:
    circle = pymunk.Circle(body, radius)
    return _finish(circle, Kind.OBSTACLE, Layer.BALL | Layer.HULL, restitution, 0.3)


def field_shapes(body: pymunk.Body, field: Field) -> Iterator[pymunk.Shape]:
    movers = Layer.BALL | Layer.HULL
    x = field.length / 2 + field.border + _BARRIER_THICKNESS
    y = field.width / 2 + field.border + _BARRIER_THICKNESS
    corners = [(x, y), (-x, y), (-x, -y), (x, -y)]
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        barrier = pymunk.Segment(body, start, end, _BARRIER_THICKNESS)
        yield _finish(barrier, Kind.BARRIER, movers, 0.4, 0.5)
    side = (field.goal_width + POST_WIDTH) / 2
    for sign in (-1, 1):
        front = sign * (field.length - POST_WIDTH) / 2
        back = sign * (field.length / 2 + field.goal_depth + _NET_THICKNESS)
        frame = [(front, side), (back, side), (back, -side), (front, -side)]
        for post in (frame[0], frame[3]):
            yield _finish(pymunk.Circle(body, POST_WIDTH / 2, post), Kind.GOAL, movers, 0.6, 0.3)
        for i in range(3):
            net = pymunk.Segment(body, frame[i], frame[i + 1], _NET_THICKNESS)
            yield _finish(net, Kind.GOAL, movers, 0.1, 0.8)
