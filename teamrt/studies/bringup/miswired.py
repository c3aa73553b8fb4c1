"""A simulated robot that was put together wrongly. Shares no code with the corrections."""

from cmath import rect
from collections.abc import Sequence
from math import degrees, pi

import numpy as np
from attrs import evolve, frozen

from teamrt.config.tables.platform import Platform
from teamrt.geometry import Pose, Vec, wrap
from teamrt.sim.physics.chassis import wheel_rows
from teamrt.world.percepts import VisionFrame


@frozen
class Mistakes:
    #: The wheel that each output is plugged into, from 0, and that wheel's speed for a unit.
    plugs: tuple[int, ...] = ()
    gains: tuple[float, ...] = ()
    #: Quarter turns from the robot's front to the front that its drive believes in.
    drive_quarters: int = 0
    degrees: bool = False
    clockwise: bool = False
    #: Where the heading is zero.
    north: float = 0.0
    #: The pose's axes are turned by so many quarters, and then its y may be mirrored.
    field_quarters: int = 0
    field_mirrored: bool = False
    #: Where the camera looks, from the mouth. It moves the heading and all sightings.
    camera: float = 0.0
    #: As for the field, but of the sightings alone.
    robot_quarters: int = 0
    robot_mirrored: bool = False

    def wheel_matrix(
        self, platform: Platform
    ) -> "np.ndarray[tuple[int, int], np.dtype[np.float64]]":
        """From the outputs' speeds to the wheels'."""
        count = len(platform.wheel_angles)
        matrix = np.zeros((count, count))
        for output, wheel in enumerate(self.plugs or range(count)):
            matrix[wheel, output] = self.gains[output] if self.gains else 1.0
        if not self.drive_quarters:
            return matrix
        believed = [angle + self.drive_quarters * pi / 2 for angle in platform.wheel_angles]
        to_body = np.linalg.pinv(wheel_rows(evolve(platform, wheel_angles=tuple(believed))))
        return np.asarray(np.array(wheel_rows(platform)) @ to_body @ matrix)

    def garble(self, frame: VisionFrame) -> VisionFrame:
        pose = frame.pose
        if pose:
            place = _seen_in(pose.position, self.field_quarters * pi / 2, self.field_mirrored)
            pose = Pose(place.x, place.y, self._heading(pose.heading))
        return VisionFrame(
            frame.captured,
            pose,
            tuple([evolve(b, position=self._sighting(b.position)) for b in frame.balls]),
            self._sightings(frame.obstacles),
            self._sightings(frame.line_points),
            in_venue=True,
        )

    def _heading(self, true: float) -> float:
        heading = wrap((true + self.camera - self.north) * (-1 if self.clockwise else 1))
        return degrees(heading) % 360 if self.degrees else heading

    def _sighting(self, point: Vec) -> Vec:
        return _seen_in(point, self.camera + self.robot_quarters * pi / 2, self.robot_mirrored)

    def _sightings(self, points: Sequence[Vec]) -> tuple[Vec, ...]:
        return tuple(map(self._sighting, points))


def _seen_in(point: Vec, axes: float, mirrored: bool) -> Vec:
    turned = complex(point.x, point.y) * rect(1, -axes)
    return Vec(turned.real, -turned.imag if mirrored else turned.imag)
