"""What the vision says of a standing robot, in conventions that are not known yet."""

from collections.abc import Mapping, Sequence
from math import radians
from statistics import median
from typing import Literal

from attrs import frozen

from teamrt.checkup.headings import looks_like_degrees, mean_angle
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.world.localisation.matching import LineScan
from teamrt.world.localisation.search import VAGUEST, search
from teamrt.world.percepts import VisionFrame

Unit = Literal["rad", "deg"]

BALL_RANGE = 2.0
"""Metres within which a ball counts as the one that was put down for the test."""


@frozen
class Station:
    """Where the robot stood between two strokes. A point is x + iy."""

    position: complex
    #: In radians, for each unit that the vision might mean.
    heading: Mapping[Unit, float]
    #: The nearest one, if it was seen in most frames.
    ball: complex | None = None
    looks_like_degrees: bool = False
    #: Whether the pose was found here, from line points.
    from_lines: bool = False
    in_venue: bool = True

    @staticmethod
    def of(frames: Sequence[VisionFrame], from_lines: bool) -> "Station":
        poses = [frame.pose for frame in frames if frame.pose]
        headings = [pose.heading for pose in poses]
        balls = [ball for frame in frames if (ball := nearest_ball(frame, BALL_RANGE))]
        return Station(
            middle([pose.position for pose in poses]),
            {"rad": mean_angle(headings), "deg": mean_angle([*map(radians, headings)])},
            middle(balls) if 2 * len(balls) > len(frames) else None,
            looks_like_degrees(headings),
            from_lines,
            frames[-1].in_venue,
        )


@frozen
class Stroke:
    """One move from rest to rest. `travel` is the radians asked of each of the driver's outputs."""

    travel: tuple[float, ...]
    start: Station
    end: Station


def middle(points: Sequence[Vec]) -> complex:
    return complex(median(point.x for point in points), median(point.y for point in points))


def nearest_ball(frame: VisionFrame, reach: float) -> Vec | None:
    near = (ball.position for ball in frame.balls if ball.position.length < reach)
    return min(near, key=lambda ball: ball.length, default=None)


class LineTracker:
    """A pose from each frame's line points alone, since the wheels cannot be trusted yet.

    The field is symmetric, so the points of a mirrored or turned camera fit it too.
    """

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._pose: Pose | None = None

    def locate(self, frame: VisionFrame) -> Pose | None:
        settings, scan = self._settings, LineScan(self._settings, frame.line_points)
        if not scan.enough:
            return None
        match = scan.match(self._pose) if self._pose else search(settings, scan)
        if not match or match.score < settings.localisation.min_score or match.deviation > VAGUEST:
            return None
        self._pose = match.pose
        return match.pose
