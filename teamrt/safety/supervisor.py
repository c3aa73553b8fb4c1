"""Gathers each cycle's causes, and puts them to the state machine."""

from collections.abc import Iterable

from teamrt.config.settings import Settings
from teamrt.safety.machine import Permit, SafetyMachine
from teamrt.safety.reasons import Cause
from teamrt.safety.senses import sensor_causes
from teamrt.world.entities import Estimate
from teamrt.world.percepts import DriveReport


class Supervisor:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._machine = SafetyMachine(settings.safety)

    def update(
        self,
        present: Estimate,
        drive: DriveReport,
        given: Iterable[Cause],
        *,
        by_hand: bool = False,
    ) -> Permit:
        """`given` are the causes that others have found; `by_hand`, that a person is driving."""
        causes = [*given, *sensor_causes(present.senses, drive, self._settings)]
        return self._machine.update(causes, by_hand=by_hand)
