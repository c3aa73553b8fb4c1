"""Colour segmentation, and the runs of one colour along a row."""

from enum import IntEnum

import cv2
import numpy as np

from drivers.camera.mirror import Array
from teamrt.config.tables.camera import CameraSettings


class Label(IntEnum):
    """Named as in `[drivers.camera.colours]`. Where ranges overlap, the later one wins."""

    NOTHING = 0
    CARPET = 1
    LINE = 2
    MINUS_GOAL = 3
    PLUS_GOAL = 4
    BALL = 5
    OBSTACLE = 6


_GOALS = (Label.MINUS_GOAL, Label.PLUS_GOAL)
_LEVELS = np.arange(256)


class Segmenter:
    """Each channel's table has a bit for each label, so that all ranges are tested at once."""

    def __init__(self, camera: CameraSettings) -> None:
        self._tables = np.zeros((3, 256), np.uint8)
        self._winner = np.array([int(bits).bit_length() for bits in _LEVELS], np.uint8)
        hue, percent = _LEVELS * 2, _LEVELS / 2.55
        for label in list(Label)[1:]:
            if camera.goal_posts or label not in _GOALS:
                first, last, *limits = getattr(camera.colours, label.name.lower())
                after, before = hue >= first, hue <= last
                bit = np.uint8(1 << (label - 1))
                self._tables[0, after & before if first <= last else after | before] |= bit
                for channel, low, high in ((1, *limits[:2]), (2, *limits[2:])):
                    self._tables[channel, (percent >= low) & (percent <= high + 1e-6)] |= bit

    def labels(self, image: Array) -> Array:
        """A Label for each pixel of a BGR picture."""
        channels = cv2.split(cv2.cvtColor(image, cv2.COLOR_BGR2HSV))
        bits = [cv2.LUT(c, table) for c, table in zip(channels, self._tables, strict=True)]
        return cv2.LUT(np.bitwise_and(np.bitwise_and(bits[0], bits[1]), bits[2]), self._winner)


def hue_saturation_value(image: Array, across: int, down: int) -> tuple[int, int, int]:
    """One pixel, in the units of the settings."""
    pixel = image[down : down + 1, across : across + 1]
    hue, saturation, value = cv2.cvtColor(pixel, cv2.COLOR_BGR2HSV)[0, 0].tolist()
    return 2 * hue, round(saturation / 2.55), round(value / 2.55)


def runs(mask: Array) -> tuple[Array, Array, Array]:
    """The row, the first column and the column after the last, of each run of true cells."""
    padded = np.zeros((mask.shape[0], mask.shape[1] + 2), bool)
    padded[:, 1:-1] = mask
    rows, columns = np.divmod(np.flatnonzero(padded[:, 1:] != padded[:, :-1]), mask.shape[1] + 1)
    return rows[::2], columns[::2], columns[1::2]


def solid(labels: Array, label: Label, steps: int) -> Array:
    """Where a colour lasts for an odd number of steps along the ray: specks and fringes go."""
    mask = (labels == label.value).view(np.uint8)
    return cv2.morphologyEx(mask, cv2.MORPH_OPEN, np.ones((1, steps), np.uint8)).view(bool)
