"""The mouth sensor, checked against the cameras."""

from collections.abc import Sequence
from math import hypot, inf

from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.link.defects import Defect
from teamrt.link.messages import SeenBall
from teamrt.world.ball.fusion import BallView
from teamrt.world.entities import Mate

_FRESH = 0.15  # s, besides the camera's delay
_LONGEST_STEP = 0.1  # s that one cycle may count for
# Metres from the holding point.
_SEATED = 0.05  # where any sensor should feel the ball
_IN_FRONT = 0.2  # where none can
_ELSEWHERE = 0.6  # beyond what a camera errs by, also for a ball that has just been stopped
_ELSEWHERE_TO_MATES = 1.5  # and beyond what two poses err by
_SEATED_SPEED = 0.5  # m/s between ball and mouth
_LAG = 0.25  # s for which a track rolls on after the ball has been caught
_IN_PLAIN_VIEW = 4.0  # m within which a team-mate in front of the mouth sees what is in it
# Seconds of contradiction. Each is many frames, and far more than a sensor's dropouts last.
_STUCK_ON = 0.4
_ABSENT = 1.0
_BYPASSED, _STUCK_OFF = 0.3, 0.7
_RECOVERED = 0.3


class MouthCheck:
    """A reading that the cameras contradict is withheld, so that vision decides instead."""

    def __init__(self, settings: Settings) -> None:
        self._fresh = _FRESH + settings.platform.camera_delay
        self.defect: Defect | None = None
        self._time = self._on_at = -inf
        self._phantom = self._missed = 0.0
        self._sees_into_mouth = False

    def believed(
        self,
        now: float,
        sensor: bool | None,
        pose: Pose,
        mouth: BallView,
        ball: SeenBall | None,
        mates: Sequence[Mate],
        *,
        sighted: bool,
    ) -> bool | None:
        """`sighted` says whether the camera works and the pose is known."""
        step, self._time = min(now - self._time, _LONGEST_STEP), now
        ball = ball if ball and ball.age < self._fresh else None
        if sensor:
            self._on_at, self._missed = now, 0.0
            if sighted and self._is_contradicted(step, pose, mouth, ball, mates):
                sensor = None
        elif sensor is not None:
            if now - self._on_at > _RECOVERED:
                self._phantom = 0.0
            if sighted and ball and _is_seated(mouth, ball):
                self._missed += step
        on, off = self._phantom >= _STUCK_ON, self._missed >= _STUCK_OFF
        self.defect = Defect.MOUTH_ON if on else Defect.MOUTH_OFF if off else None
        return None if on or self._missed >= _BYPASSED else sensor

    def _is_contradicted(
        self, step: float, pose: Pose, mouth: BallView, ball: SeenBall | None, mates: Sequence[Mate]
    ) -> bool:
        at = Vec(mouth.x, mouth.y)
        if ball:
            gap, ahead = (
                ball.position.distance_to(at),
                (ball.position - at).rotated(-pose.heading).x,
            )
            elsewhere = ahead > _IN_FRONT or gap > _ELSEWHERE + _LAG * ball.velocity.length
            self._sees_into_mouth |= gap < _SEATED
        elif gaps := [seen.position.distance_to(at) for seen in _fresh_balls(mates)]:
            elsewhere = min(gaps) > _ELSEWHERE_TO_MATES
        else:
            if self._sees_into_mouth or any(_would_see(mate, pose) for mate in mates):
                self._phantom += step * _STUCK_ON / _ABSENT
            return False
        if elsewhere:
            self._phantom += step
        elif self._phantom < _STUCK_ON:
            self._phantom = 0.0
        return elsewhere


def _is_seated(mouth: BallView, ball: SeenBall) -> bool:
    gap = hypot(ball.position.x - mouth.x, ball.position.y - mouth.y, ball.height)
    speed = hypot(ball.velocity.x - mouth.vx, ball.velocity.y - mouth.vy)
    return gap < _SEATED and speed < _SEATED_SPEED


def _fresh_balls(mates: Sequence[Mate]) -> list[SeenBall]:
    """Not that of a holder, which may be only another mouth sensor's word."""
    balls = (mate.report.ball for mate in mates if not mate.has_ball)
    return [ball for ball in balls if ball and ball.age < 2 * _FRESH]


def _would_see(mate: Mate, pose: Pose) -> bool:
    place, health = pose.to_local(mate.position), mate.report.health
    return place.x > 0 and place.length < _IN_PLAIN_VIEW and health.can_see and not health.faults
