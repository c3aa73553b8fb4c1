"""Pictures of a made-up camera, for trying the driver without one.

It shares no geometry with the driver or the localiser: it casts rays by a formula for the mirror,
and paints the lines from the field's outer measures. The default settings are its calibration.
"""

from collections.abc import Sequence
from math import pi, tau

import cv2
import numpy as np
from attrs import frozen

from drivers.camera.mirror import Array
from teamrt.config.tables.field import Field
from teamrt.geometry import Pose, Vec

_WIDTH, _HEIGHT, _RIM = 640, 480, 236  # px
_FINE = 2  # rays for each pixel, each way
_EYE_HEIGHT = 0.75  # m; robots and goals are taller, so they hide all behind them
_BEARINGS = 5760
_TEXELS = 80  # per metre
_POST, _ROBOT, _BALL = 0.125, 0.25, 0.11  # m: a side, and two radii

_CARPET, _WHITE, _FLOOR = (50, 125, 45), (225, 228, 228), (105, 115, 125)
_BLACK, _ORANGE, _BLUE, _YELLOW = (20, 19, 19), (20, 105, 240), (185, 80, 30), (35, 200, 215)


@frozen
class Scene:
    """In the venue's frame."""

    pose: Pose
    ball: Vec | None = None
    robots: Sequence[Vec] = ()
    #: Blue inside at -x and yellow at +x, instead of white.
    coloured_goals: bool = False
    #: White strips across the way ahead, at these distances.
    tapes: Sequence[float] = ()


class Renderer:
    def __init__(self, field: Field) -> None:
        self._field = field
        self._extent = complex(field.length, field.width) / 2 + (field.border + 3) * (1 + 1j)
        self._ground = self._paint_ground()
        steps = ((np.arange(_HEIGHT * _FINE) + 0.5) / _FINE - _HEIGHT / 2).astype("f4")
        # The front is at the top and, in a mirror, the left is on the right.
        offsets = -steps[:, None] + 1j * steps
        radius = np.abs(offsets)
        self._distance = 2.2 * radius / (285 - np.minimum(radius, 280))
        self._spots = (offsets / radius * self._distance).astype("c8")
        self._bearing = np.round(np.angle(offsets) / tau * _BEARINGS).astype(np.intp) % _BEARINGS
        self._unseen = (radius > _RIM) | (self._distance < _ROBOT)

    def render(self, scene: Scene, seed: int) -> Array:
        """A BGR picture with uneven light, blur and noise, which all vary with the seed."""
        pose = scene.pose
        spots = self._spots * np.complex64(np.exp(1j * pose.heading) * _TEXELS)
        spots += np.complex64((complex(pose.x, pose.y) + self._extent) * _TEXELS)
        fine = cv2.remap(self._ground, spots.real.copy(), spots.imag.copy(), cv2.INTER_LINEAR)
        for tape in scene.tapes:
            fine[(abs(self._spots.real - tape) < 0.04) & (abs(self._spots.imag) < 0.3)] = _WHITE
        depths, colours = self._uprights(scene)
        covered = self._distance > depths[self._bearing]
        fine[covered] = colours[self._bearing[covered]]
        if scene.ball:
            self._add_ball(fine, pose.to_local(scene.ball), depths)
        fine[self._unseen] = _BLACK
        image = np.full((_HEIGHT, _WIDTH, 3), _BLACK, np.uint8)
        left = (_WIDTH - _HEIGHT) // 2
        small = cv2.resize(fine, (_HEIGHT, _HEIGHT), interpolation=cv2.INTER_AREA)
        image[:, left : left + _HEIGHT] = small
        return _spoiled(image, np.random.default_rng(seed))

    def _paint_ground(self) -> Array:
        field, line = self._field, self._field.line_width
        x = np.abs(np.arange(2 * self._extent.real * _TEXELS) / _TEXELS - self._extent.real)
        y = np.abs(np.arange(2 * self._extent.imag * _TEXELS) / _TEXELS - self._extent.imag)
        x, y = x.astype("f4"), y.astype("f4")[:, None]
        from_end, from_side = field.length / 2 - x, field.width / 2 - y
        # How far each place is inside each outline; the paint is just inside.
        insides = (
            np.minimum(from_end, from_side),
            np.minimum(field.penalty_area_depth - from_end, field.penalty_area_width / 2 - y),
            np.minimum(field.goal_area_depth - from_end, field.goal_area_width / 2 - y),
            field.centre_circle_radius - np.hypot(x, y),
            field.corner_arc_radius - np.hypot(from_end, from_side),
        )
        white = (x < line / 2) | (np.hypot(from_end - field.penalty_mark, y) < 0.075)
        for inside in insides:
            white |= (inside >= 0) & (inside < line)
        ground = np.full((*white.shape, 3), _CARPET, np.uint8)
        ground[white & (insides[0] >= 0)] = _WHITE
        ground[insides[0] < -field.border] = _FLOOR
        return ground

    def _uprights(self, scene: Scene) -> tuple[Array, Array]:
        """For each bearing, the distance and the colour of the nearest wall, post or robot."""
        here = complex(scene.pose.x, scene.pose.y)
        looks = np.exp(1j * (scene.pose.heading + tau * (np.arange(_BEARINGS) + 1e-3) / _BEARINGS))
        depths, colours = np.full(_BEARINGS, np.inf, "f4"), np.zeros((_BEARINGS, 3), np.uint8)

        def add(depth: Array, hit: Array, colour: tuple[int, int, int]) -> None:
            nearer = hit & (depth > 0) & (depth < depths)
            depths[nearer], colours[nearer] = depth[nearer], colour

        for sign, paint in ((-1, _BLUE), (1, _YELLOW)):
            for start, end, inner in _goal_walls(self._field):
                a, along = (sign * start - here) / looks, sign * (end - start) / looks
                share = -a.imag / along.imag
                colour = paint if inner and scene.coloured_goals else _WHITE
                add(a.real + share * along.real, (share >= 0) & (share <= 1), colour)
        for robot in scene.robots:
            centre = (complex(robot.x, robot.y) - here) / looks
            chord = _ROBOT**2 - centre.imag**2
            add(centre.real - np.sqrt(np.abs(chord)), chord > 0, _BLACK)
        return depths, colours

    def _add_ball(self, fine: Array, ball: Vec, depths: Array) -> None:
        drop = _EYE_HEIGHT - _BALL
        along = self._spots.real * ball.x + self._spots.imag * ball.y + _EYE_HEIGHT * drop
        nearest = ball.length**2 + drop**2 - along**2 / (self._distance**2 + _EYE_HEIGHT**2)
        fine[(nearest < _BALL**2) & (along > 0) & (depths[self._bearing] > ball.length)] = _ORANGE


def _goal_walls(field: Field) -> list[tuple[complex, complex, bool]]:
    """Of the goal at +x, each with whether it is an inner face. The outside and posts are white."""
    front, side = field.length / 2, field.goal_width / 2
    back, outer = front + field.goal_depth, side + _POST
    half = [
        (complex(back, 0), complex(back, side), True),
        (complex(back, side), complex(front, side), True),
        (complex(front, side), complex(front, outer), False),
        (complex(front, outer), complex(back + _POST, outer), False),
        (complex(back + _POST, outer), complex(back + _POST, 0), False),
    ]
    return half + [(start.conjugate(), end.conjugate(), inner) for start, end, inner in half]


def _spoiled(image: Array, chance: np.random.Generator) -> Array:
    patches = chance.uniform(0.55, 1.15, (4, 5, 1)) * chance.uniform(0.93, 1.07, 3)
    light = cv2.resize(patches.astype("f4"), (_WIDTH, _HEIGHT), interpolation=cv2.INTER_CUBIC)
    blurred = cv2.GaussianBlur(image * light, (0, 0), chance.uniform(0.5, 1.0))
    noise = chance.standard_normal(image.shape, "f4") * chance.uniform(3, 6)
    return np.asarray(np.clip(blurred + noise, 0, 255), np.uint8)


def crowded(pose: Pose, field: Field, seed: int, *, coloured_goals: bool = False) -> Scene:
    """A scene with the ball and five robots on the field, within 0.7 to 5 m of the camera."""
    chance = np.random.default_rng([seed, 1])
    places: list[Vec] = []
    for _ in range(200):
        place = pose.position + Vec.polar(chance.uniform(0.7, 5.0), chance.uniform(-pi, pi))
        if field.contains(place) and all(place.distance_to(p) > 2 * _ROBOT for p in places):
            places.append(place)
    return Scene(pose, places[0] if places else None, places[1:6], coloured_goals)
