"""How often and for how long the safety state machine held our robots back."""

from collections.abc import Mapping

from teamrt.agent.cycle import CycleOutput
from teamrt.link.safety import SafetyState
from teamrt.record.truth import RobotId
from teamrt.safety.reasons import Reason
from teamrt.sim.statistics.totals import Statistics


class SafetyWatch:
    def __init__(self) -> None:
        self._states: dict[RobotId, SafetyState] = {}

    def see(
        self, now: float, step: float, ours: Mapping[RobotId, CycleOutput], totals: Statistics
    ) -> None:
        for robot, output in ours.items():
            status = output.report.health.safety
            before, self._states[robot] = self._states.get(robot), status.state
            if status.state is SafetyState.LOCKED and before is not SafetyState.LOCKED:
                totals.locks.append(f"robot {robot[1]} at {now:.1f} s: {status.detail}")
            if status.state is not SafetyState.FREE and status.reason != Reason.REFEREE:
                # In milliseconds, since a Counter holds whole numbers.
                totals.held_back[f"{status.state} {status.reason}"] += round(1000 * step)
