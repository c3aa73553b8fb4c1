"""The calibrated mirror: between pixels, rays from the robot, and places on the ground."""

from math import tau
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator

from teamrt.config.tables.camera import CameraSettings
from teamrt.geometry import Vec

Array = NDArray[Any]

RAYS = 720
RAY_ANGLE = tau / RAYS
_MOST_STEPS = 320  # along a ray, so that a large picture costs no more


class Mirror:
    """Unwraps a picture so that each row is a ray, and each column one step outwards."""

    def __init__(self, camera: CameraSettings) -> None:
        self._camera = camera
        first, last = camera.radii[0], camera.radii[-1]
        self.steps = min(_MOST_STEPS, round(1.5 * (last - first)))
        self._radii = np.linspace(first, last, self.steps)
        # The angle from the vertical varies far more evenly with the radius than the distance.
        tilts = np.arctan(np.array(camera.distances) / camera.height)
        self._tilts = PchipInterpolator(camera.radii, tilts)(self._radii)
        bearings = RAY_ANGLE * np.arange(RAYS)
        across, down = pixels(camera, bearings[:, None], self._radii)
        self._maps = cv2.convertMaps(across.astype("f4"), down.astype("f4"), cv2.CV_16SC2)
        width, height = camera.size
        #: The cells of an unwrapped picture that show the world.
        self.clear: Array = (across >= 0) & (across <= width - 1)
        self.clear &= (down >= 0) & (down <= height - 1)
        for strut in camera.struts:
            self.clear[np.cos(bearings - strut) > np.cos(camera.strut_width / 2)] = False

    def unwrap(self, image: Array) -> Array:
        return cv2.remap(image, self._maps[0], self._maps[1], cv2.INTER_LINEAR)

    def tilt(self, step: Array | float) -> Array:
        """The angle of view from straight down; steps may be fractions."""
        return np.asarray(np.interp(step, np.arange(self.steps), self._tilts))

    def distance(self, step: Array | float) -> Array:
        return np.asarray(self._camera.height * np.tan(self.tilt(step)))

    def radius(self, distance: Array | float) -> Array:
        """In pixels from the centre."""
        tilt = np.arctan(distance / self._camera.height)
        return np.asarray(np.interp(tilt, self._tilts, self._radii))

    def pixel(self, point: Vec) -> tuple[float, float]:
        """Where a point on the ground appears."""
        across, down = pixels(self._camera, point.angle, self.radius(point.length))
        return float(across), float(down)


def pixels(camera: CameraSettings, bearing: Array | float, radius: Array) -> tuple[Array, Array]:
    angle = camera.ahead + (-bearing if camera.mirrored else bearing)
    return camera.centre[0] + radius * np.cos(angle), camera.centre[1] - radius * np.sin(angle)
