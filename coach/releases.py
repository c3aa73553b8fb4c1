"""The presses of Release that are on their way to the robots."""

from collections.abc import Sequence

from teamrt.link.messages import RobotReport
from teamrt.link.safety import SafetyState

_REPEATED_FOR = 1.0  # s; a robot that hears it later might have hands in it again
_RELEASABLE = (SafetyState.LOCKED, SafetyState.OUT_OF_SERVICE)


class Releases:
    """Each is repeated until its robot has followed it, or for a second."""

    def __init__(self) -> None:
        self._pressed: dict[int, float] = {}

    @property
    def robots(self) -> tuple[int, ...]:
        return tuple(sorted(self._pressed))

    def press(self, robot: int, now: float) -> None:
        self._pressed.setdefault(robot, now)

    def update(self, now: float, reports: Sequence[RobotReport]) -> None:
        if self._pressed:
            waiting = {r.robot for r in reports if r.health.safety.state in _RELEASABLE}
            self._pressed = {
                robot: time
                for robot, time in self._pressed.items()
                if robot in waiting and now - time < _REPEATED_FOR
            }
