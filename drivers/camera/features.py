"""Lines, balls and obstacles in an unwrapped, segmented picture, in the robot's frame."""

from math import asin, tan

import cv2
import numpy as np

from drivers.camera.colours import Label, runs, solid
from drivers.camera.mirror import RAY_ANGLE, RAYS, Array, Mirror
from teamrt.config.settings import Settings
from teamrt.geometry import Vec
from teamrt.world.percepts import BallSighting

_EVERY_RAY, _EVERY_RING = 4, 12  # of which one is searched for lines
_FRINGE = 2  # cells in which a colour blurs into the next
_WIDEST_CROSSING = 3.0  # line widths; a longer run lies along the line, or is something else
_BLUR_STEPS = 4
_MOST_LINE_POINTS = 160
_MOST_BALLS = 4
_SMALLEST_BALL = 5  # cells
_BALL_SIZES = 0.35, 2.2  # of the width that its distance calls for
_OBSTACLE_STEPS = 5
_BEFORE_FOOT = np.array([3, 6, 12])  # steps
_NARROWEST_OBSTACLE = 0.15  # m
_MOST_OBSTACLES = 24


def crossings(labels: Array) -> tuple[Array, Array, Array]:
    """The runs of white, along each row, that have carpet on both sides."""
    row, first, end = runs(labels == Label.LINE.value)
    before = labels[row, np.maximum(first - _FRINGE, 0)]
    after = labels[row, np.minimum(end - 1 + _FRINGE, labels.shape[1] - 1)]
    kept = (before == Label.CARPET.value) & (after == Label.CARPET.value)
    return row[kept], first[kept], end[kept]


def line_points(labels: Array, mirror: Mirror, settings: Settings) -> tuple[Vec, ...]:
    """Rays cross most lines; rings cross those that point at the robot."""
    widest = _WIDEST_CROSSING * settings.field.line_width
    ray, first, end = crossings(labels[::_EVERY_RAY])
    near, far = mirror.distance(first - 0.5), mirror.distance(end - 0.5)
    thin = (far - near < widest) | (end - first <= _BLUR_STEPS)
    on_rays = ((near + far) / 2 * np.exp(1j * RAY_ANGLE * _EVERY_RAY * ray))[thin]

    rings = labels[:, ::_EVERY_RING].T
    ring, first, end = crossings(np.hstack([rings, rings[:, : RAYS // 8]]))
    distance = mirror.distance(ring * _EVERY_RING)
    thin = ((end - first) * RAY_ANGLE * distance < widest) & (end - first > 1)
    thin &= first < RAYS + _FRINGE
    on_rings = (distance * np.exp(0.5j * RAY_ANGLE * (first + end - 1)))[thin]

    points = np.concatenate([on_rays, on_rings])
    points = points[np.abs(points) < settings.drivers.camera.line_range]
    if len(points) > _MOST_LINE_POINTS:
        points = points[np.arange(_MOST_LINE_POINTS) * len(points) // _MOST_LINE_POINTS]
    return tuple([Vec(point.real, point.imag) for point in points.tolist()])


def balls(labels: Array, mirror: Mirror, settings: Settings) -> tuple[BallSighting, ...]:
    """Patches of the ball's colour whose width suits a ball on the ground there, best first."""
    mask = labels == Label.BALL.value
    coloured = mask.any(axis=1)
    if not coloured.any():
        return ()
    # Only the rays with that colour, and one after each group of them, which keeps patches apart.
    ring = np.roll(np.arange(RAYS), -int(coloured.argmin()))
    kept = ring[(coloured | np.roll(coloured, 1))[ring]]
    _, _, patches, _ = cv2.connectedComponentsWithStats(mask[kept].view(np.uint8))
    radius, found = settings.ball.radius, []
    drop = settings.drivers.camera.height - radius
    patches = patches[1:][patches[1:, cv2.CC_STAT_AREA] >= _SMALLEST_BALL]
    for step, row, steps, rays, area in patches[:64].tolist():
        tilt = float(mirror.tilt(step - 0.5) + mirror.tilt(step + steps - 0.5)) / 2
        distance = drop * tan(tilt)
        size = rays * RAY_ANGLE / (2 * asin(radius / max(distance, radius)))
        if _BALL_SIZES[0] < size < _BALL_SIZES[1]:
            confidence = min(size, 1 / size) * min(1.0, area / (0.7 * steps * rays))
            position = Vec.polar(distance, (int(kept[row]) + (rays - 1) / 2) * RAY_ANGLE)
            found.append(BallSighting(position, 0.0, confidence))
    return tuple(sorted(found, key=lambda ball: -ball.confidence)[:_MOST_BALLS])


def obstacles(labels: Array, mirror: Mirror, settings: Settings) -> tuple[Vec, ...]:
    """Centres of black things on the carpet, nearest first. A wide one counts as several robots."""
    black = solid(labels, Label.OBSTACLE, _OBSTACLE_STEPS)
    step = black.argmax(axis=1)
    foot = np.where(black.any(axis=1), mirror.distance(step - 0.5), 1e3)
    before = np.take_along_axis(labels, np.maximum(step[:, None] - _BEFORE_FOOT, 0), axis=1)
    on_carpet = (before == Label.CARPET.value).any(axis=1) | (step < _BEFORE_FOOT[-1])
    seam = int(foot.argmax())
    foot, on_carpet = np.roll(foot, -seam), np.roll(on_carpet, -seam)
    radius = settings.platform.radius
    jumps = np.abs(np.diff(foot)) > radius + 0.08 * np.minimum(foot[1:], foot[:-1])
    found = []
    for rays in np.split(np.arange(RAYS), np.flatnonzero(jumps) + 1):
        nearest = float(foot[rays].min())
        width = len(rays) * RAY_ANGLE * (nearest + radius)
        if nearest < 1e3 and width > _NARROWEST_OBSTACLE and on_carpet[rays].any():
            for part in np.array_split(rays, min(len(rays), max(1, round(width / radius / 2.2)))):
                front = float(np.sort(foot[part])[len(part) // 4])
                found.append(Vec.polar(front + radius, (seam + float(part.mean())) * RAY_ANGLE))
    return tuple(sorted(found, key=lambda point: point.length)[:_MOST_OBSTACLES])
