"""Speed follows certainty: what the state of the camera and the wheels means for safety."""

from collections.abc import Iterator
from math import hypot, inf

from teamrt.config.settings import Settings
from teamrt.geometry import ORIGIN, Pose, Vec, clamp
from teamrt.safety.reasons import Cause, Reason
from teamrt.world.entities import Estimate
from teamrt.world.percepts import DriveReport, VisionFrame

# m of doubt in the position. The first is what the guard's own margin allows for; the second is
# the pose filter's gate, which contradicting fixes always exceed.
_SURE, _VAGUE = 0.15, 0.3
_NOTICEABLE = 0.1  # m, or rad: any working camera shows so much motion


def sensor_causes(present: Estimate, drive: DriveReport, settings: Settings) -> Iterator[Cause]:
    senses, safety = present.senses, settings.safety
    if drive.fault or not senses.odometry_usable:
        yield Cause(Reason.WHEEL_FAULT, drive.fault or "the wheels report no usable odometry")
    doubt = present.me.uncertainty
    if senses.frame_age > settings.agent.vision_timeout:
        yield Cause(Reason.VISION_SILENT)
    elif not senses.found:
        yield Cause(Reason.NO_POSE, senses.hindrance)
    elif senses.fix_age > settings.world.pose_timeout:
        yield Cause(Reason.POSE_LOST, senses.hindrance)
    elif senses.ambiguous:
        yield Cause(Reason.POSE_DOUBT, "it may be in the other half", safety.crawl_speed)
    elif senses.fix_age > _patience(settings):
        yield Cause(Reason.POSE_DOUBT, "", safety.doubt_speed)
    elif doubt > _SURE:
        share = clamp((doubt - _SURE) / (_VAGUE - _SURE), 0.0, 1.0)
        top = max(settings.platform.max_speed, safety.doubt_speed)
        yield Cause(Reason.POSE_DOUBT, "", top + share * (safety.doubt_speed - top))


def _patience(settings: Settings) -> float:
    """The age of the newest fix at which a robot slows down."""
    return settings.platform.camera_delay + settings.safety.fix_patience


class RepeatWatch:
    """Notices a picture that stays the same under new stamps while the wheels turn."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._picture: Pose | tuple[Vec, ...] | None = None
        self._changed, self._repeated = -inf, -inf
        self._odometer = ORIGIN
        self._travel = 0.0

    def is_current(self, frame: VisionFrame) -> bool:
        """False if it repeats the last pose, or line points, although the wheels have turned."""
        picture = frame.pose or frame.line_points
        if not picture:
            return False
        if picture == self._picture:
            self._repeated = frame.captured
            return self._travel < _NOTICEABLE / 3
        self._picture, self._changed, self._travel = picture, frame.captured, 0.0
        return True

    def causes(self, drive: DriveReport) -> Iterator[Cause]:
        before, self._odometer = self._odometer, drive.odometer
        if self._repeated <= self._changed:
            return
        step, settings = before.step_to(drive.odometer), self._settings
        if step.is_finite():
            self._travel += hypot(step.x, step.y) + abs(step.heading)
        age = self._repeated - self._changed
        if self._travel > _NOTICEABLE and age > settings.safety.fix_patience:
            if age > max(settings.agent.vision_timeout, 2 * settings.safety.fix_patience):
                yield Cause(Reason.VISION_FROZEN)
            else:
                yield Cause(Reason.POSE_DOUBT, "", settings.safety.doubt_speed)
