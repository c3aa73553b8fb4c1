"""What this robot can still do, from all the evidence that it has."""

from math import inf

from teamrt.agent.attempts import DriveCheck, GripCheck, KickCheck
from teamrt.config.settings import Settings
from teamrt.link.defects import Defect
from teamrt.link.messages import Health
from teamrt.motion.commands import Kick
from teamrt.safety.machine import Permit
from teamrt.safety.reasons import Cause, Reason
from teamrt.value import evolve
from teamrt.world.entities import Estimate
from teamrt.world.percepts import DriveReport, KickerReading

_TRIAL = Cause(Reason.DEAD_DRIVE, speed=0.3, turn_rate=2.0)  # just enough to tell if they turn
_POSE_GAP = 2.0  # s without a fix; a localiser's gaps and slips last up to a second each
_OF_SAFETY: dict[str, Defect] = {
    Reason.WRONG_MOTION: Defect.WRONG_MOTION,
    Reason.WHEEL_FAULT: Defect.WRONG_MOTION,
    Reason.VISION_SILENT: Defect.NO_PICTURE,
    Reason.VISION_FROZEN: Defect.NO_PICTURE,
}


class Capabilities:
    def __init__(self, settings: Settings) -> None:
        self._drive = DriveCheck(settings)
        self._kicker = KickCheck(settings)
        self._handler = GripCheck(settings)
        self._first, self._waking = inf, True
        self._has_kicker = settings.drivers.kicker != "none"

    def update(
        self, now: float, present: Estimate, drive: DriveReport, kicker: KickerReading
    ) -> Estimate:
        """The estimate, with what has been found about this robot."""
        self._first = min(self._first, now)
        self._waking = now - self._first < _POSE_GAP and not present.senses.found
        self._drive.update(now, drive)
        self._kicker.update(now, kicker, present)
        self._handler.update(now, present)
        if self._kicker.defect is None and self._handler.defect is None:
            return present
        kicks, grips = self._kicker.defect is None, self._handler.defect is None
        return evolve(present, me=evolve(present.me, can_kick=kicks, can_grip=grips))

    def acted(self, now: float, kick: Kick | None, *, grips: bool) -> None:
        """`kick` is the one that was fired, at the speed wanted."""
        if kick:
            self._kicker.fired(now, kick)
            self._handler.kicked()
        if kick or not grips:
            self._handler.let_go(now)

    def causes(self, present: Estimate) -> list[Cause]:
        """The evidence on which `teamrt.safety` slows or stops the robot."""
        causes = [_TRIAL] if self._drive.defect else []
        if Defect.WRONG_POSE in present.senses.defects:
            causes.append(Cause(Reason.WRONG_POSE))
        return causes

    def health(self, present: Estimate, drive: DriveReport, permit: Permit) -> Health:
        me, senses = present.me, present.senses
        found = [self._drive.defect, _OF_SAFETY.get(permit.status.reason), *senses.defects]
        if senses.fix_age > _POSE_GAP and Defect.WRONG_POSE not in found:
            found.append(Defect.NO_POSE)
        found += self._handler.defect, self._kicker.defect if self._has_kicker else None
        defects = tuple([defect.value for defect in found if defect and not self._waking])
        return Health(drive.battery, me.can_kick, me.stuck, permit.faults, permit.status, defects)
