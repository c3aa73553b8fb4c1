"""What the wheels were told lately."""

from collections import deque

from teamrt.geometry import Pose, Twist
from teamrt.world.percepts import DriveReport


class CommandLog:
    def __init__(self, span: float) -> None:
        self.span = span
        self._reports: deque[DriveReport] = deque()

    def add(self, report: DriveReport) -> None:
        reports = self._reports
        if reports and report.time < reports[-1].time:
            reports.clear()
        if not reports or report.time > reports[-1].time:
            reports.append(report)
        while len(reports) > 2 and reports[1].time < report.time - self.span:
            reports.popleft()

    def odometer(self, time: float) -> Pose:
        """Where the commands had led by `time`, which may fall between two cycles."""
        later = None
        for report in reversed(self._reports):
            if report.time <= time:
                break
            later = report
        else:
            return self._reports[0].command_odometer
        mean = report.commanded
        if later is not None:
            share, end = (time - report.time) / (later.time - report.time) / 2, later.commanded
            mean = Twist(
                mean.vx + share * (end.vx - mean.vx),
                mean.vy + share * (end.vy - mean.vy),
                mean.omega + share * (end.omega - mean.omega),
            )
        return report.command_odometer.driven(mean, time - report.time)
