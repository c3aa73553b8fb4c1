"""What the live agent does to a report for the dashboard and the log, outside the pure cycle."""

import logging
from collections import deque

from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.link.detail import turn_to_page
from teamrt.link.messages import RobotReport
from teamrt.link.safety import SafetyState, SafetyStatus
from teamrt.safety.reasons import Reason, in_words

_log = logging.getLogger(__name__)

_ROUNDS_A_PAGE = 1.3  # so that every page meets one of our slots, even in a stretched round


class Telemetry:
    def __init__(self, settings: Settings) -> None:
        self._times: deque[float] = deque(maxlen=max(1, round(settings.platform.camera_rate)))
        self._safety = SafetyStatus()
        crowded = settings.link.interface and settings.link.mode == "unicast"
        self._page_size = 2 if crowded else 5
        self._page_time = _ROUNDS_A_PAGE * settings.link.round

    def log(self, report: RobotReport) -> None:
        """Each change of the safety state. The referee's whistles are no news."""
        status = report.health.safety
        if status != self._safety and status.reason != Reason.REFEREE:
            self._safety = status
            level = logging.ERROR if status.state is SafetyState.LOCKED else logging.INFO
            words = in_words(status, report.robot)
            _log.log(level, "safety: %s", ": ".join(filter(None, (status.state, words))))

    def for_sending(self, report: RobotReport, began: float, now: float) -> RobotReport:
        """With the slowest cycle of the last second, and one page of the detail."""
        self._times.append(now - began)
        turn = int(now / self._page_time)
        detail = report.detail and turn_to_page(report.detail, turn, self._page_size)
        return evolve(report, cycle_time=max(self._times), detail=detail)
