"""From one picture to what it shows. No clock and no device."""

import cv2
from attrs import frozen

from drivers.camera import features
from drivers.camera.colours import Label, Segmenter
from drivers.camera.goal_posts import GoalView, view_goal
from drivers.camera.mirror import Array, Mirror
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.geometry import Pose, Vec
from teamrt.world.percepts import BallSighting, VisionFrame

_GOALS_AGREE = 0.5  # m


@frozen
class Detections:
    balls: tuple[BallSighting, ...]
    obstacles: tuple[Vec, ...]
    line_points: tuple[Vec, ...]
    #: By the name of their colour; empty without `goal_posts`.
    goals: dict[str, GoalView]

    @property
    def pose(self) -> Pose | None:
        poses = [goal.pose for goal in self.goals.values() if goal.pose]
        if poses and poses[0].position.distance_to(poses[-1].position) < _GOALS_AGREE:
            return poses[0]
        return None

    def frame(self, captured: float) -> VisionFrame:
        seen = self.pose, self.balls, self.obstacles, self.line_points
        return VisionFrame(captured, *seen, in_venue=True)


class Detector:
    def __init__(self, settings: Settings) -> None:
        cv2.setNumThreads(1)  # its pool would compete with the control cycle for every core
        self._settings, self._camera = settings, settings.drivers.camera
        self.mirror, self.segmenter = Mirror(self._camera), Segmenter(self._camera)

    def look(self, image: Array) -> Detections:
        """`image` is BGR, of the calibrated size."""
        settings, mirror = self._settings, self.mirror
        height, width = image.shape[:2]
        if (width, height) != self._camera.size:
            raise InputError(
                f"drivers.camera.size: the picture is [{width}, {height}], not "
                f"{[*self._camera.size]}; set this, and centre and radii to suit"
            )
        labels = self.segmenter.labels(mirror.unwrap(image)) * mirror.clear
        goals = (Label.MINUS_GOAL, Label.PLUS_GOAL) if self._camera.goal_posts else ()
        return Detections(
            features.balls(labels, mirror, settings),
            features.obstacles(labels, mirror, settings),
            features.line_points(labels, mirror, settings),
            {goal.name.lower(): view_goal(labels, goal, mirror, settings.field) for goal in goals},
        )
