"""What follows for safety from the state of the camera and the wheels."""

from collections.abc import Iterator

from teamrt.config.settings import Settings
from teamrt.safety.reasons import Cause, Reason
from teamrt.world.entities import Senses
from teamrt.world.percepts import DriveReport


def sensor_causes(senses: Senses, drive: DriveReport, settings: Settings) -> Iterator[Cause]:
    if drive.fault or not senses.odometry_usable:
        yield Cause(Reason.WHEEL_FAULT, drive.fault or "the wheels report no usable odometry")
    if senses.frame_age > settings.agent.vision_timeout:
        yield Cause(Reason.VISION_SILENT)
    elif not senses.found:
        yield Cause(Reason.NO_POSE, senses.hindrance)
    elif senses.fix_age > settings.world.pose_timeout:
        yield Cause(Reason.POSE_LOST, senses.hindrance)
