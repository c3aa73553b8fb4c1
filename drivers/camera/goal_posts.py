"""The pose from a goal that is coloured inside.

After chapter 5 of Lausen, Nielsen and Nielsen's report on the SocRob goalkeeper. Here the goal is
seen in a frame of its own: the mouth on the y axis, and the field towards +x.
"""

from math import pi, tau
from typing import NamedTuple

import cv2
import numpy as np

from drivers.camera.colours import Label, runs, solid
from drivers.camera.mirror import RAY_ANGLE, RAYS, Array, Mirror
from teamrt.config.tables.field import Field
from teamrt.geometry import Pose, wrap

_WALL_STEPS = 5
_FRINGE = np.ones((11, 5), np.uint8)  # rays and steps
_FEWEST_VOTES = 8  # edge cells on a line through the centre
_EDGE_RAYS = 3  # over which an edge is blurred
_NARROWEST = 0.2  # rad between the posts
_FEWEST_SAMPLES, _SAMPLES = 12, 48
_PLACES = 400
_TOLERANCE = 0.04, 0.008  # m and 1/m: of a wall's foot close by, and per distance squared
_LEAST_FIT = 0.7
_LEAD, _ELSEWHERE = 0.06, 0.25  # of the best fit, over that of any place so many metres away
_OFF_FIELD = 0.5  # m


class GoalView(NamedTuple):
    """What came of one goal. The pose is in the venue's frame; without one, `doubt` says why."""

    pose: Pose | None
    doubt: str | None = None
    #: The bearings of the two posts, as far as they were found.
    posts: tuple[float, ...] = ()


def view_goal(labels: Array, goal: Label, mirror: Mirror, field: Field) -> GoalView:
    wall = solid(labels, goal, _WALL_STEPS)
    if wall.any():  # where an orange ball blurs into the carpet, it is yellow
        wall &= ~cv2.dilate((labels == Label.BALL.value).view(np.uint8), _FRINGE).view(bool)
    if not wall.any():
        return GoalView(None, "its colour is not in view")
    edges = _posts(wall)
    if edges is None:
        return GoalView(None, "its colour has no two edges that point at the centre")
    right, left = edges
    posts = (wrap((right - 0.5) * RAY_ANGLE), wrap((left + 0.5) * RAY_ANGLE))
    span = (left - right + 1) * RAY_ANGLE
    if not _NARROWEST < span < tau - _NARROWEST:
        return GoalView(None, "it is too far away, or seen from the side", posts)
    if _hidden(labels, mirror, wall, right, -1) or _hidden(labels, mirror, wall, left, 1):
        return GoalView(None, "something stands before a post", posts)
    rays = np.arange(right + 1, left)
    rays = rays[wall[rays % RAYS].any(axis=1)]
    if len(rays) < _FEWEST_SAMPLES:
        return GoalView(None, "too little of it is in view", posts)
    rays = rays[:: max(1, len(rays) // _SAMPLES)]
    feet = mirror.distance(wall[rays % RAYS].argmax(axis=1) - 0.5)
    placed = _place(span, (rays - right + 0.5) * RAY_ANGLE, feet, field)
    if placed is None:
        return GoalView(None, "the foot of its walls fits no place, or several", posts)
    place, towards_right = placed
    pose = Pose(place.real - field.length / 2, place.imag, wrap(towards_right - posts[0]))
    if not field.contains(pose.position, _OFF_FIELD):
        return GoalView(None, "the pose would be off the field", posts)
    return GoalView(pose if goal is Label.MINUS_GOAL else pose.mirrored(), None, posts)


def _posts(wall: Array) -> tuple[int, int] | None:
    """The first and the last ray of the goal, anticlockwise; the last may exceed RAYS.

    Upright edges point at the centre, so the Hough transform needs only the lines through it:
    one cell for each ray. An edge votes by the side on which the colour lies. That tells the
    right post from the left even on the goal line, where the bearings alone cannot.
    """
    begins = (wall & ~np.roll(wall, _EDGE_RAYS, axis=0)).sum(axis=1) >= _FEWEST_VOTES
    ends = (wall & ~np.roll(wall, -_EDGE_RAYS, axis=0)).sum(axis=1) >= _FEWEST_VOTES
    # Robots in the goal make more edges. The posts are those beside the widest gap.
    _, first, end = runs(np.tile(wall.sum(axis=1) < _FEWEST_VOTES, 2)[None])
    if not len(first):
        return None
    widest = int((end - first).argmax())
    right, left = int(end[widest]) % RAYS, int(first[widest] - 1) % RAYS
    if not (begins[right] and ends[left]):
        return None
    return right, left if left >= right else left + RAYS


def _hidden(labels: Array, mirror: Mirror, wall: Array, edge: int, outwards: int) -> bool:
    """Whether the colour ends here only because a robot or a strut is in the way."""
    beside = (edge + outwards * np.arange(1, _EDGE_RAYS + 1)) % RAYS
    blocked = (labels[beside] == Label.OBSTACLE.value) | ~mirror.clear[beside]
    # A robot behind the post is black only further out than the foot.
    within = (edge - outwards * np.arange(_EDGE_RAYS + 1)) % RAYS
    foot = np.flatnonzero(wall[within].any(axis=0))[:_FEWEST_VOTES]
    return bool(blocked[:, foot].mean(axis=1).max() > 0.5)


def _place(span: float, turns: Array, feet: Array, field: Field) -> tuple[complex, float] | None:
    """The robot's place, and the direction from there to the right post.

    The angle between the posts puts the robot on an arc through both. The walls' feet, seen
    `turns` to the left of the right post, say where on it. So no post's own foot is needed, which
    from beside the goal is hidden.
    """
    half = field.goal_width / 2
    # The triangle's angle at the right post; negative inside the goal.
    share = (np.arange(_PLACES) + 0.5) / _PLACES
    if abs(np.sin(span)) < 1e-6:
        span += 1e-4
    corner = (pi - span) * share
    reach = field.goal_width * np.sin(span + corner) / np.sin(span)
    places = 1j * half + reach * np.exp(1j * (corner - pi / 2))
    towards = corner + pi / 2
    looks = np.outer(np.exp(1j * towards), np.exp(1j * turns))
    with np.errstate(divide="ignore", invalid="ignore"):
        to_back = (places.real[:, None] + field.goal_depth) / (-looks.real).clip(0, 1)
        to_side = (np.copysign(half, looks.imag) - places.imag[:, None]) / looks.imag
    errors = (np.fmin(to_back, to_side) - feet) / (_TOLERANCE[0] + _TOLERANCE[1] * feet**2)
    fits = (1 / (1 + errors**2)).mean(axis=1)
    best = int(fits.argmax())
    rival = fits[np.abs(places - places[best]) > _ELSEWHERE].max(initial=0.0)
    if not (fits[best] >= _LEAST_FIT and fits[best] - rival >= _LEAD):
        return None
    return complex(places[best]), float(towards[best])
