"""What passes between the bus and the controllers' protocols, which do no I/O."""

from collections.abc import Sequence
from typing import Protocol

from attrs import frozen


@frozen
class CanFrame:
    id: int
    data: bytes = b""
    extended: bool = False
    #: A remote frame, which asks for the data of its id.
    request: bool = False


class Controllers(Protocol):
    """All wheels' controllers. Speeds are in rad/s of the motor."""

    def hear(self, now: float, frame: CanFrame) -> None: ...

    def speeds(self, now: float) -> list[float | None]:
        """None for a motor that has gone silent."""

    def fault(self, now: float) -> str | None: ...

    def command(self, now: float, speeds: Sequence[float]) -> list[CanFrame]:
        """All that is sent in one step of the control loop, housekeeping included."""

    def stop(self) -> list[CanFrame]: ...
