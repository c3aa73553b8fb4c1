"""The wheels, the kicker and the handler, judged by what their last attempts achieved."""

from math import inf

from teamrt.config.settings import Settings
from teamrt.geometry import Twist, Vec
from teamrt.link.defects import Defect
from teamrt.motion.commands import Kick
from teamrt.world.entities import Estimate
from teamrt.world.percepts import DriveReport, KickerReading

_TOLD = 0.25  # m/s at the wheels; a slower command may lie in a motor's dead band
_TURNING = 0.05  # m/s at the wheels, above an encoder's noise
_SPIN_UP = 0.4  # s, besides the drive's delay and lag
_UNREADY = 1.0  # s for which a kicker that has not fired may be uncharged
_LEAVING = 0.35  # s, besides the delay, in which a kicked ball is seen to leave
_HARD = 1.5  # m/s; a softer kick may fail in a sound kicker, so it takes two
_IN_THE_WAY = 0.9  # m from a robot at which another can block its kick or take its ball
_FUMBLES = 2  # in a row
_HELD = 1.5  # s after which a ball counts as held
_SEATED = 0.12  # s; a ball that only bounced out of the mouth says little of the handler
_DOUBT = 2.5  # s for which one seated ball that rolls away is left to a team-mate
_LET_GO = 0.15  # s for which a ball is gone before it counts as lost


class DriveCheck:
    """Wheels that stand although they are told to turn. A wrong motion is `teamrt.safety`'s."""

    def __init__(self, settings: Settings) -> None:
        platform = settings.platform
        self._arm = platform.wheel_distance
        self._patience = _SPIN_UP + platform.drive_delay + platform.motor_lag
        self._since = inf
        self.defect: Defect | None = None

    def update(self, now: float, drive: DriveReport) -> None:
        if self._pace(drive.measured) > _TURNING:
            self._since, self.defect = inf, None
        elif drive.fault or self._pace(drive.commanded) < _TOLD:
            self._since = inf
        elif now - self._since > self._patience:
            self.defect = Defect.DEAD_DRIVE
        else:
            self._since = min(self._since, now)

    def _pace(self, twist: Twist) -> float:
        return twist.speed + abs(twist.omega) * self._arm


class Probation:
    """Only another attempt can show that a part has recovered. Each failure doubles the wait."""

    def __init__(self, first: float) -> None:
        self._first = self._wait = first
        self.until = -inf

    def fail(self, now: float) -> None:
        if now >= self.until:
            self.until, self._wait = now + self._wait, 2 * self._wait

    def clear(self) -> None:
        self.until, self._wait = -inf, self._first


class KickCheck:
    def __init__(self, settings: Settings) -> None:
        self._verdict_after = _LEAVING + settings.platform.delay
        self._recharge = settings.agent.recharge_timeout
        self._probation = Probation(settings.agent.retry_part_after)
        self._ready_by: float | None = None
        #: When the kick under watch was fired, and its speed.
        self._attempt: tuple[float, float] | None = None
        self._failures = 0
        self.defect: Defect | None = None

    def fired(self, now: float, kick: Kick) -> None:
        self._ready_by = now + self._recharge
        self._attempt = self._attempt or (now, kick.speed)

    def update(self, now: float, kicker: KickerReading, present: Estimate) -> None:
        if self._attempt:
            self._judge(now, present, *self._attempt)
        if self._ready_by is None or (kicker.ready and not self._attempt):
            self._ready_by = now + _UNREADY
        if kicker.fault is not None:
            self.defect = Defect.KICKER_FAULT
        elif now > self._ready_by:
            self.defect = Defect.UNCHARGED
        else:
            self.defect = Defect.MISFIRES if now < self._probation.until else None

    def _judge(self, now: float, present: Estimate, fired: float, speed: float) -> None:
        if now - fired < self._verdict_after:
            return
        self._attempt, me, ball = None, present.me, present.ball
        if not me.has_ball:
            if ball and ball.position.distance_to(me.position) > _IN_THE_WAY:
                self._failures = 0
                self._probation.clear()
        elif not _is_crowded(present):
            self._failures += 2 if speed >= _HARD else 1
            if self._failures >= 2:
                self._probation.fail(now)


class GripCheck:
    """A ball that is lost again and again with the handler on and nobody near."""

    def __init__(self, settings: Settings) -> None:
        self._has_handler = settings.platform.handler == "active"
        self._probation = Probation(settings.agent.retry_part_after)
        self._caught: float | None = None
        self._held = self._excused_until = self._doubted_until = -inf
        self._fumbles = 0
        self.defect: Defect | None = None

    def let_go(self, now: float) -> None:
        """By a kick, or by switching the handler off."""
        self._caught, self._excused_until = None, now + _LEAVING

    def update(self, now: float, present: Estimate) -> None:
        if present.me.has_ball and self._has_handler and now > self._excused_until:
            self._caught, self._held = now if self._caught is None else self._caught, now
            if now - self._caught > _HELD:
                self._fumbles = 0
        elif self._caught is not None and now - self._held > _LET_GO:
            fumbled, seated = not _is_crowded(present), _SEATED < self._held - self._caught < _HELD
            self._caught, self._fumbles = None, self._fumbles + fumbled
            if fumbled and seated:
                self._doubted_until = now + _DOUBT
            if self._fumbles >= _FUMBLES:
                self._fumbles = 0
                self._probation.fail(now)
        failing = now < max(self._probation.until, self._doubted_until)
        self.defect = Defect.FUMBLES if failing else None

    def kicked(self) -> None:
        self._fumbles = 0
        self._probation.clear()


def _is_crowded(present: Estimate) -> bool:
    mouth = present.me.pose.to_field(Vec(_IN_THE_WAY / 3, 0.0))
    others = (*(o.position for o in present.opponents), *(m.position for m in present.mates))
    return any(mouth.distance_to(other) < _IN_THE_WAY for other in others)
