"""A simulated robot whose six methods can go wrong."""

from collections.abc import Sequence

from attrs import evolve

from teamrt.geometry import Pose, wrap
from teamrt.motion.commands import Kick
from teamrt.sim.faults.kinds import DrillFault, FaultKind
from teamrt.sim.physics.robot import Robot
from teamrt.world.percepts import KickerReading, VisionFrame, WheelReading


class BreakableRobot(Robot):
    """A miswired wheel's encoder is miswired with it, so the wheels seem to do as told."""

    faults: tuple[DrillFault, ...] = ()
    _switched_on = True
    _picture: VisionFrame | None = None

    def set_faults(self, faults: Sequence[DrillFault]) -> None:
        self.faults = tuple(faults)
        self.switch(on=self._switched_on)
        if self.has("dead_handler"):
            self.grip(False)

    def has(self, *kinds: FaultKind) -> bool:
        return bool(self.faults) and any(fault.kind in kinds for fault in self.faults)

    def switch(self, *, on: bool) -> None:
        self._switched_on = on
        super().switch(on=on and not self.has("off"))

    def drive(self, speeds: Sequence[float]) -> None:
        if self.faults and len(speeds) == len(self.platform.wheel_angles):
            for fault in self.faults:
                speeds = _without_dead(_rewired(speeds, fault), fault)
        super().drive(speeds)

    def grip(self, on: bool) -> None:
        super().grip(on and not (self.faults and self.has("dead_handler")))

    def kick(self, kick: Kick) -> None:
        if not self.has("dead_kicker", "kicker_fault"):
            super().kick(kick)

    def wheels(self) -> WheelReading:
        reading = super().wheels()
        for fault in reversed(self.faults):
            reading = evolve(reading, speeds=tuple(_rewired(reading.speeds, fault)))
        return reading

    def kicker(self) -> KickerReading:
        reading = super().kicker()
        for fault in self.faults:
            if fault.kind == "dead_kicker" and not fault.ready:
                reading = evolve(reading, ready=False)
            elif fault.kind == "kicker_fault":
                reading = evolve(reading, ready=False, fault="the kicker does not charge")
            elif fault.kind in ("mouth_stuck_on", "mouth_stuck_off"):
                reading = evolve(reading, has_ball=fault.kind == "mouth_stuck_on")
        return reading

    def take_frames(self) -> tuple[VisionFrame, ...]:
        frames = super().take_frames()
        if not frames or not self.faults:
            self._picture = frames[-1] if frames else self._picture
            return frames
        if self.has("camera_silent"):
            return ()
        if self.has("camera_frozen"):
            self._picture = picture = self._picture or frames[0]
            return tuple(evolve(picture, captured=frame.captured) for frame in frames)
        for fault in self.faults:
            frames = tuple(_mislocated(frame, fault) for frame in frames)
        self._picture = frames[-1]
        return frames


def _rewired(speeds: Sequence[float], fault: DrillFault) -> list[float]:
    """Its own inverse, so it serves commands and encoders alike."""
    result = list(speeds)
    wheel, other = fault.wheels(len(result))
    if fault.kind == "reversed_wheel":
        result[wheel] = -result[wheel]
    elif fault.kind == "swapped_wheels":
        result[wheel], result[other] = result[other], result[wheel]
    return result


def _without_dead(speeds: list[float], fault: DrillFault) -> list[float]:
    if fault.kind == "dead_drive":
        return [0.0] * len(speeds)
    if fault.kind == "dead_wheel":
        speeds[fault.wheel or 0] = 0.0
    return speeds


def _mislocated(frame: VisionFrame, fault: DrillFault) -> VisionFrame:
    """A frame without a pose gets the line points and the compass that lead to the wrong one."""
    pose, compass, points = frame.pose, frame.compass, frame.line_points
    if fault.kind == "pose_mirrored":
        pose = pose and pose.mirrored()
        compass = None if compass is None else Pose(0.0, 0.0, compass).mirrored().heading
    elif fault.kind == "pose_offset":
        shift = fault.shift
        pose = pose and Pose(pose.x + shift.x, pose.y + shift.y, pose.heading)
        points = tuple(point - shift.rotated(-(compass or 0.0)) for point in points)
    elif fault.kind == "heading_offset":
        pose = pose and Pose(pose.x, pose.y, wrap(pose.heading + fault.turn))
        compass = None if compass is None else wrap(compass + fault.turn)
        points = tuple(point.rotated(-fault.turn) for point in points)
    else:
        return frame
    return evolve(frame, pose=pose, compass=compass, line_points=points)
