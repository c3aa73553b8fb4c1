"""Begins and ends faults on time."""

from collections.abc import Iterable, Mapping
from math import inf

from teamrt.record.truth import TICK, RobotId
from teamrt.sim.faults.breakable import BreakableRobot
from teamrt.sim.faults.kinds import DrillFault


class Injector:
    def __init__(self, robots: Mapping[RobotId, BreakableRobot]) -> None:
        self._robots = robots
        self._waiting: list[DrillFault] = []
        self._next_change = inf
        #: Those that robots have now; a new tuple after every change.
        self.active: tuple[DrillFault, ...] = ()

    def add(self, faults: Iterable[DrillFault]) -> None:
        self._waiting = sorted((*self._waiting, *faults), key=lambda fault: fault.at)
        self._next_change = 0.0

    def mend(self, robot: RobotId) -> None:
        """End every fault that this robot has now."""
        self._robots[robot].set_faults(())
        self._next_change = 0.0

    def step(self, now: float) -> None:
        due = now + TICK / 2
        if due < self._next_change:
            return
        while self._waiting and self._waiting[0].at <= due:
            self._begin(self._waiting.pop(0))
        for robot in self._robots.values():
            if robot.faults:
                robot.set_faults([fault for fault in robot.faults if (fault.end or inf) > due])
        self.active = tuple(fault for robot in self._robots.values() for fault in robot.faults)
        ends = (fault.end or inf for fault in self.active)
        self._next_change = min((*ends, *(fault.at for fault in self._waiting)), default=inf)

    def _begin(self, fault: DrillFault) -> None:
        robot = self._robots[fault.team, fault.robot]
        if fault.kind == "on":
            robot.set_faults([other for other in robot.faults if other.kind != "off"])
            robot.switch(on=True)
        else:
            robot.set_faults((*robot.faults, fault))
