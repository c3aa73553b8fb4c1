"""The lines look the same from a pose and from its mirror image. This tells the two apart."""

from collections.abc import Sequence
from math import cos

from teamrt.config.settings import Settings
from teamrt.geometry import Pose
from teamrt.world.entities import Mate
from teamrt.world.localisation.search import near
from teamrt.world.percepts import VisionFrame

_CLEAR_COMPASS = 0.35  # cosine; a compass some 90 degrees off says nothing
_SAME_BALL = 1.0  # m
_FRESH_BALL = 0.3  # s
_RECKONING = 2.0, 1.0  # m and rad within which a robot is found again where it was lost
_CLEAR_OF_HALFWAY = 0.25  # m


class Side:
    def __init__(self, settings: Settings) -> None:
        self._start = settings.localisation.start
        self._patience = settings.world.mirror_after * settings.platform.camera_rate
        self._objections = 0

    def choose(
        self, pose: Pose, reckoned: Pose | None, frame: VisionFrame, mates: Sequence[Mate]
    ) -> Pose | None:
        """The pose or its mirror image, by the first witness that can tell; None if none can."""
        verdict = (
            _compass(pose, frame)
            or _reckoning(pose, reckoned)
            or _team(pose, frame, mates)
            or self._start_side(pose)
        )
        return None if not verdict else pose if verdict > 0 else pose.mirrored()

    def is_wrong(self, pose: Pose, frame: VisionFrame, mates: Sequence[Mate]) -> bool:
        """Whether the compass, or else a majority of the team, has long been against this side."""
        if frame.compass is not None:
            verdict = _compass(pose, frame)
        else:
            verdict = _team(pose, frame, mates) + 1  # this robot has a vote too
        self._objections = self._objections + 1 if verdict < 0 else max(0, self._objections - 1)
        if self._objections < self._patience:
            return False
        self._objections = 0
        return True

    def _start_side(self, pose: Pose) -> int:
        if self._start == "unknown" or abs(pose.x) < _CLEAR_OF_HALFWAY:
            return 0
        return 1 if (pose.x < 0) == (self._start == "own-half") else -1


def _compass(pose: Pose, frame: VisionFrame) -> int:
    if frame.compass is None or not abs(frame.compass) < 1e3:
        return 0
    agreement = cos(frame.compass - pose.heading)
    return (agreement > _CLEAR_COMPASS) - (agreement < -_CLEAR_COMPASS)


def _reckoning(pose: Pose, reckoned: Pose | None) -> int:
    if reckoned is None:
        return 0
    return near(pose, reckoned, *_RECKONING) - near(pose.mirrored(), reckoned, *_RECKONING)


def _team(pose: Pose, frame: VisionFrame, mates: Sequence[Mate]) -> int:
    """Team-mates that see the ball where this pose puts it, less those that see it opposite."""
    ours = [pose.to_field(ball.position) for ball in frame.balls]
    votes = 0
    for mate in mates:
        theirs = mate.report.ball
        if theirs and theirs.age < _FRESH_BALL and theirs.position.length > _SAME_BALL:
            votes += any(ball.distance_to(theirs.position) < _SAME_BALL for ball in ours)
            votes -= any(ball.distance_to(-theirs.position) < _SAME_BALL for ball in ours)
    return votes
