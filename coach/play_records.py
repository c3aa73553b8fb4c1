"""Counts how the robots' plays turn out. The robots rank one that keeps failing lower."""

from collections.abc import Iterable

from teamrt.link.messages import RobotReport
from teamrt.link.plays import PlayRecord

_MEMORY = 3.0  # s after its last mention by which a run's number may be used again
_MOST = 8  # records that fit in the orders beside the roles


class PlayRecords:
    def __init__(self) -> None:
        self._records: dict[str, PlayRecord] = {}
        self._counted: dict[tuple[int, int], float] = {}

    def update(self, now: float, reports: Iterable[RobotReport]) -> None:
        """Every robot of a cast repeats the outcome; the first to be heard counts."""
        self._counted = {run: at for run, at in self._counted.items() if now - at < _MEMORY}
        for play in (report.play for report in reports):
            if play is None or play.outcome not in ("completed", "failed"):
                continue
            if play.run not in self._counted:
                old = self._records.pop(play.name, PlayRecord(play.name))
                completed = old.completed + (play.outcome == "completed")
                self._records[play.name] = PlayRecord(play.name, old.tried + 1, completed)
            self._counted[play.run] = now

    @property
    def latest(self) -> tuple[PlayRecord, ...]:
        return tuple(self._records.values())[-_MOST:]
