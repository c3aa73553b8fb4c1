"""One robot's cycles as columns of numbers. Nothing that the simulator hides is among them."""

from array import array
from collections.abc import Iterable
from math import inf, isfinite, nan
from typing import Any

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from teamrt.agent.cycle import CycleInput
from teamrt.calibrate.poses import pose_of
from teamrt.config.settings import Settings
from teamrt.geometry import Pose
from teamrt.record.entries import Outcome
from teamrt.world.percepts import VisionFrame

#: Real or complex; a point or a velocity in the plane is x + iy.
Column = NDArray[Any]


@frozen(eq=False)
class Track:
    """Poses over time; the heading runs on past a whole turn."""

    time: Column
    position: Column
    heading: Column

    @staticmethod
    def of(rows: Column) -> "Track":
        return Track(rows[:, 0], rows[:, 1] + 1j * rows[:, 2], np.unwrap(rows[:, 3]))

    def at(self, time: Any) -> tuple[Any, Any]:
        return np.interp(time, self.time, self.position), np.interp(time, self.time, self.heading)


@frozen(eq=False)
class Sightings:
    """The ball on the field, by the pose of the same frame."""

    time: Column
    position: Column
    height: Column
    #: From this robot's centre, and from that of the nearest other one.
    distance: Column
    room: Column


@frozen(eq=False)
class Series:
    settings: Settings
    seen: Track
    #: Seconds from each frame's capture to its cycle.
    latency: Column
    commanded: Track
    odometer: Track
    ball: Sightings
    #: When each flat kick was ordered, and the speed asked of the kicker.
    kicks: list[tuple[float, float]]
    #: The cycles in which the robot had the ball, or ordered any kick.
    handled: Column

    @staticmethod
    def of(settings: Settings, cycles: Iterable[tuple[CycleInput, Outcome]]) -> "Series":
        frames, commands, wheels, balls, handled = (array("d") for _ in range(5))
        kicks = []
        for given, outcome in cycles:
            drive, kick = given.drive, outcome.setpoint.kick
            for rows, pose in ((commands, drive.command_odometer), (wheels, drive.odometer)):
                rows.extend((drive.time, pose.x, pose.y, pose.heading))
            for frame in given.frames:
                age = given.now - frame.captured
                if seen := pose_of(settings, frame, age, outcome.report):
                    frames.extend((frame.captured, seen.x, seen.y, seen.heading))
                    frames.append(age)
                    balls.extend(_sighting(frame, seen, outcome))
            if kick or outcome.report.has_ball:
                handled.append(given.now)
            if kick and not kick.lob and kick.speed > 0:
                kicks.append((given.now, kick.speed))
        poses, (time, x, y, *more) = _table(frames, 5), _table(balls, 6).T
        return Series(
            settings,
            Track.of(poses),
            poses[:, 4],
            Track.of(_table(commands, 4)),
            Track.of(_table(wheels, 4)),
            Sightings(time, x + 1j * y, *more),
            kicks,
            np.array(handled),
        )


def _table(values: "array[float]", width: int) -> Column:
    """The rows that are finite, in order of time and each time once."""
    rows = np.array(values).reshape(-1, width)
    rows = rows[np.isfinite(rows).all(axis=1)]
    return np.asarray(rows[np.unique(rows[:, 0], return_index=True)[1]])


def _sighting(frame: VisionFrame, pose: Pose, outcome: Outcome) -> tuple[float, ...]:
    """Of several balls, the one that the robot believed in."""
    belief = outcome.ball
    if not (frame.balls and isfinite(pose.heading)):
        return (nan,) * 6
    if belief:
        ball = min(
            frame.balls, key=lambda b: pose.to_field(b.position).distance_to(belief.position)
        )
    else:
        ball = max(frame.balls, key=lambda each: each.confidence)
    at = pose.to_field(ball.position)
    room = min(map(ball.position.distance_to, frame.obstacles), default=inf)
    return frame.captured, at.x, at.y, ball.height, ball.position.length, min(room, 99.0)
