"""Breaking and mending simulated robots from the practice controls."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from attrs import frozen

from teamrt.config.schema import nearest
from teamrt.config.settings import Settings
from teamrt.config.tunable import tunable
from teamrt.errors import InputError


class BreakableField(Protocol):
    @property
    def fault_kinds(self) -> Sequence[str]: ...

    @property
    def faults(self) -> Sequence[str]:
        """Those that robots have now, in words."""

    def cause(self, robot: int, kind: str, lasts: float | None, wheel: int) -> None: ...

    def mend(self, robot: int) -> None: ...


@frozen
class FaultRequest:
    robot: int
    #: None mends the robot.
    kind: str | None = None
    lasts: float | None = tunable(None, "s", "without it, until it is mended", minimum=0.1)
    wheel: int = tunable(0, "", "for a fault of one wheel", minimum=0)


class Rehearsal:
    """`check` refuses a robot that is not in the team, and anything while controls are locked."""

    def __init__(
        self, field: BreakableField | None, settings: Settings, check: Callable[[int], None]
    ) -> None:
        self._field, self._settings, self._check = field, settings, check

    def describe(self) -> dict[str, Any]:
        kinds = list(self._field.fault_kinds) if self._field else []
        return {"fault_kinds": kinds, "wheels": len(self._settings.platform.wheel_angles)}

    @property
    def faults(self) -> tuple[str, ...]:
        return tuple(self._field.faults) if self._field else ()

    def fault(self, asked: FaultRequest, now: float) -> str:
        self._check(asked.robot)
        if self._field is None:
            raise InputError("Only a simulated robot can be broken from here.")
        if asked.kind is None:
            self._field.mend(asked.robot)
            return f"Robot {asked.robot} is mended."
        kinds, wheels = self._field.fault_kinds, len(self._settings.platform.wheel_angles)
        if asked.kind not in kinds:
            raise InputError(f"There is no fault {asked.kind!r}; try {nearest(asked.kind, kinds)}.")
        if asked.wheel >= wheels:
            raise InputError(f"wheel: this key counts from 0; give 0 to {wheels - 1}.")
        self._field.cause(asked.robot, asked.kind, asked.lasts, asked.wheel)
        return f"Robot {asked.robot} has the fault {asked.kind}."
