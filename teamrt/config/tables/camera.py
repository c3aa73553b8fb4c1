"""Settings of the `camera` driver. docs/camera.md says how to find them."""

from itertools import pairwise
from math import pi
from typing import Literal

from attrs import Factory, asdict, frozen

from teamrt.config.tunable import tunable

Colour = tuple[int, ...]


def _colour(default: Colour, meaning: str) -> Colour:
    return tunable(default, "", meaning, minimum=0, maximum=360)


@frozen
class Colours:
    """Each is from and to of hue (0 to 360, may wrap), of saturation and of value (0 to 100)."""

    carpet: tuple[int, ...] = _colour((75, 175, 40, 100, 14, 100), "the field")
    line: tuple[int, ...] = _colour((0, 360, 0, 40, 30, 100), "white, and its blur with the carpet")
    obstacle: tuple[int, ...] = _colour((0, 360, 0, 100, 0, 16), "the robots' black")
    ball: tuple[int, ...] = _colour((350, 40, 55, 100, 25, 100), "orange; a yellow ball is 40, 70")
    minus_goal: tuple[int, ...] = _colour(
        (200, 255, 45, 100, 20, 100), "inside of the goal at the venue's -x, for goal_posts"
    )
    plus_goal: tuple[int, ...] = _colour((45, 70, 45, 100, 25, 100), "and of that at +x")

    def __attrs_post_init__(self) -> None:
        for name, c in asdict(self).items():
            if not (len(c) == 6 and c[2] <= c[3] <= 100 and c[4] <= c[5] <= 100):
                raise ValueError(
                    f"{name}: give six numbers: where the hue begins and ends, the lowest and "
                    "highest saturation, and the lowest and highest value; "
                    "the last four are at most 100"
                )


@frozen
class CameraSettings:
    """An omnidirectional camera above the robot's centre, for the `camera` driver."""

    source: str = tunable("/dev/video0", "", "a video device, or a video file to play once")
    size: tuple[int, ...] = tunable(
        (640, 480), "px", "width and height of a frame", minimum=64, maximum=8192
    )
    latency: float = tunable(
        0.02, "s", "age of a frame on arrival, if the device gives no time", minimum=0, maximum=0.4
    )
    centre: tuple[float, ...] = tunable(
        (319.5, 239.5), "px", "of the mirror, from the left and from the top", minimum=0
    )
    ahead: float = tunable(
        pi / 2,
        "rad",
        "where the robot's front is in the picture, anticlockwise from the right",
        minimum=-2 * pi,
        maximum=2 * pi,
    )
    mirrored: bool = tunable(True, "", "whether the robot's left is clockwise from its front")
    height: float = tunable(0.75, "m", "of the mirror above the ground", minimum=0.2, maximum=2)
    distances: tuple[float, ...] = tunable(
        (0.35, 0.6, 1.0, 1.5, 2.0, 3.0, 4.0, 5.5, 7.0, 9.0),
        "m",
        "on the ground; nothing nearer than the first or beyond the last is looked at",
        above=0,
        maximum=30,
    )
    radii: tuple[float, ...] = tunable(
        (39.1, 61.1, 89.1, 115.5, 135.7, 164.4, 183.9, 203.6, 216.8, 229.0),
        "px",
        "from the centre, at which each of those distances appears",
        above=0,
        maximum=4096,
    )
    line_range: float = tunable(6.5, "m", "within which lines are reported", above=0)
    struts: tuple[float, ...] = tunable(
        (), "rad", "bearings of the robot's own parts in view", minimum=-2 * pi, maximum=2 * pi
    )
    strut_width: float = tunable(0.1, "rad", "ignored at each of them", above=0, maximum=pi)
    goal_posts: bool = tunable(False, "", "whether to take a pose from coloured goals")
    colours: Colours = Factory(Colours)
    format: Literal["any", "mjpeg"] = tunable(
        "any", "", "any prefers uncompressed pictures, which USB 2 carries only up to 24 MB/s"
    )

    def __attrs_post_init__(self) -> None:
        for name, pair in (("size", self.size), ("centre", self.centre)):
            if len(pair) != 2:
                raise ValueError(f"{name}: give two numbers, across and down")
        if any(place >= edge for place, edge in zip(self.centre, self.size, strict=True)):
            raise ValueError("centre: it is outside the picture; check both `centre` and `size`")
        if not len(self.radii) == len(self.distances) >= 3:
            raise ValueError("radii: give one for each of the distances, and at least three")
        for name, values in (("distances", self.distances), ("radii", self.radii)):
            if any(a >= b for a, b in pairwise(values)):
                raise ValueError(f"{name}: each must be larger than the one before")
        if self.radii[-1] - self.radii[0] < 20:
            raise ValueError(
                "radii: the first and last are less than 20 apart; give them in pixels"
            )
