"""Which robot a person should take off the field, and why."""

from collections.abc import Sequence

from attrs import frozen

from teamrt.link.defects import Capability, lost, meaning
from teamrt.link.messages import RobotReport
from teamrt.safety.reasons import Reason, in_words

_TO_MOVE = {Capability.DRIVE, Capability.LOCALISE}


@frozen
class Advice:
    robot: int
    lost: tuple[Capability, ...]
    why: str

    def __str__(self) -> str:
        return f"Take robot {self.robot} off: it cannot {' or '.join(self.lost)}, as {self.why}."


def defects_in_words(report: RobotReport) -> list[str]:
    return [meaning(defect).words for defect in report.health.defects]


def take_off(reports: Sequence[RobotReport]) -> Advice | None:
    """The robot that is of least use. One that has lost no capability stays on."""
    broken = [report for report in reports if lost(report.health.defects)]
    broken = [report for report in broken if report.health.safety.state != "out_of_service"]
    if not broken:
        return None
    worst = max(broken, key=_harm)
    gone = lost(worst.health.defects)
    why = next(each.words for each in map(meaning, worst.health.defects) if each.costs)
    if worst.health.safety.reason == Reason.WRONG_MOTION:  # the lock knows which part is to blame
        why = in_words(worst.health.safety, worst.robot)
    return Advice(worst.robot, tuple(each for each in Capability if each in gone), why)


def _harm(report: RobotReport) -> tuple[bool, int, int]:
    gone = lost(report.health.defects)
    return bool(report.health.faults or gone & _TO_MOVE), len(gone), -report.robot
