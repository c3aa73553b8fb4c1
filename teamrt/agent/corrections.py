"""Applies `[drivers.wiring]` and `[drivers.conventions]` between any driver and the agent."""

import logging
from collections.abc import Sequence
from math import cos, isfinite, radians, sin

import numpy as np
from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.config.tables.corrections import Axis, Conventions, Wiring
from teamrt.config.tables.platform import Platform
from teamrt.geometry import Pose, Vec, wrap
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.world.percepts import VisionFrame, WheelReading

_log = logging.getLogger(__name__)

AXES: dict[Axis, Vec] = {"+x": Vec(1, 0), "+y": Vec(0, 1), "-x": Vec(-1, 0), "-y": Vec(0, -1)}

_MOST_RADIANS = 100.0  # sixteen turns; a heading that counts on from there is a mistake of units


class WheelCorrection:
    """Between the wheels of `platform.wheel_angles` and the driver's outputs."""

    def __init__(self, platform: Platform, wiring: Wiring) -> None:
        count = len(platform.wheel_angles)
        gains = np.multiply(wiring.signs or [1] * count, wiring.scale or 1.0)
        matrix = np.zeros((count, count))
        matrix[np.subtract(wiring.order or range(1, count + 1), 1), range(count)] = gains
        if wiring.ahead != "+x":
            rows, ahead = np.array(Kinematics(platform).rows), AXES[wiring.ahead]
            turn = np.array([[ahead.x, -ahead.y, 0], [ahead.y, ahead.x, 0], [0, 0, 1]])
            matrix = matrix @ rows @ turn @ np.linalg.pinv(rows)
        self._out: list[list[float]] = matrix.tolist()
        self._back: list[list[float]] = np.linalg.pinv(matrix, 1e-9).tolist()

    def command(self, speeds: Sequence[float]) -> Sequence[float]:
        """What to send to the driver, so that the wheels turn at `speeds`."""
        return _times(self._out, speeds)

    def reading(self, reading: WheelReading) -> WheelReading:
        return evolve(reading, speeds=_times(self._back, reading.speeds))


def _times(matrix: list[list[float]], speeds: Sequence[float]) -> tuple[float, ...]:
    """A wrong number of speeds passes unchanged, to be refused where it arrives."""
    if len(speeds) != len(matrix):
        return tuple(speeds)
    return tuple([sum([a * b for a, b in zip(row, speeds, strict=True)]) for row in matrix])


class VisionCorrection:
    """Puts a frame in teamrt's conventions, with its headings wrapped."""

    def __init__(self, conventions: Conventions) -> None:
        self._conventions = conventions
        self._field = [AXES[axis] for axis in conventions.field_axes]
        ahead, left = (AXES[axis] for axis in conventions.robot_axes)
        c, s = cos(conventions.camera_turn), sin(conventions.camera_turn)
        self._ahead, self._left = ahead * c - left * s, ahead * s + left * c
        self._turns_sightings = (self._ahead, self._left) != (AXES["+x"], AXES["+y"])
        self._warned = False

    def frame(self, frame: VisionFrame) -> VisionFrame:
        pose = None
        if frame.pose and (heading := self._heading(frame.pose.heading)) is not None:
            place = frame.pose.position
            pose = Pose(place.dot(self._field[0]), place.dot(self._field[1]), heading)
        frame = evolve(frame, pose=pose, compass=self._heading(frame.compass))
        if not self._turns_sightings:
            return frame
        return evolve(
            frame,
            balls=tuple([evolve(b, position=self._sighting(b.position)) for b in frame.balls]),
            obstacles=tuple(map(self._sighting, frame.obstacles)),
            line_points=tuple(map(self._sighting, frame.line_points)),
        )

    def _sighting(self, point: Vec) -> Vec:
        return Vec(point.dot(self._ahead), point.dot(self._left))

    def _heading(self, given: float | None) -> float | None:
        if given is None or not isfinite(given):
            return None
        conventions = self._conventions
        if conventions.heading_unit == "deg":
            given = radians(given)
        elif abs(given) > _MOST_RADIANS:
            if not self._warned:
                self._warned = True
                remedy = 'for degrees, set drivers.conventions.heading_unit = "deg"'
                _log.warning("vision: ignoring a heading of %g rad; %s", given, remedy)
            return None
        given = -given if conventions.heading_clockwise else given
        return wrap(given + conventions.heading_offset)


def for_drivers(settings: Settings) -> Settings:
    """With the platform's limits in the driver's own scale, since it caps and brakes by them."""
    scale, body = max(settings.drivers.wiring.scale, default=1.0), settings.platform
    limits = ("speed", "acceleration", "turn_rate", "turn_acceleration")
    names = [f"max_{limit}" for limit in (*limits, "wheel_speed", "wheel_acceleration")]
    scaled = evolve(body, **{name: getattr(body, name) * scale for name in names})
    return settings if scale == 1 else evolve(settings, platform=scaled)
