"""One ODrive axis in CANSimple: its frames, and what it has said. Firmware 0.5.6 and 0.6."""

from math import inf, isfinite, tau
from struct import pack, unpack_from

from attrs import frozen

from drivers.canbus.frame import CanFrame
from drivers.interlock import SILENCE

IDLE, CLOSED_LOOP = 1, 8
CALIBRATIONS = {"index": 6, "offset": 7}
"""The states that search the encoder's index, and that measure its offset."""
BUS_VOLTAGE = 0x17

_VERSION, _HEARTBEAT, _SET_STATE, _ENCODER = 0x00, 0x01, 0x07, 0x09
_SET_MODE, _SET_VELOCITY, _SET_LIMITS, _CLEAR_ERRORS = 0x0B, 0x0D, 0x0F, 0x18
_VELOCITY_CONTROL, _PASSTHROUGH = 2, 1
_HEARTBEAT_SILENCE = 0.35  # s; three are missing at the default rate


@frozen
class Firmware:
    """The two lines give the same error bits different meanings."""

    watchdog: int
    estop: int
    clear_errors: bytes
    hints: dict[int, str]


_OLD = Firmware(
    0x800,
    0x4000,
    b"",
    {0x1: "is it calibrated?", 0x40: "motor", 0x100: "encoder", 0x200: "controller"}
    | {0x40000: "too hot"},
)
_NEW = Firmware(
    0x0100_0000,
    0x0200_0000,
    b"\0",
    {0x100: "overvoltage", 0x200: "undervoltage", 0x1000: "overcurrent", 0x2000: "motor too hot"}
    | {0x4000: "inverter too hot", 0x8000: "overspeed", 0x4000_0000: "is it calibrated?"},
)


class Axis:
    def __init__(self, wheel: int, node: int) -> None:
        self.name = f"wheel {wheel} (node {node})"
        self._base = node << 5
        #: Only 0.6 answers a request for its version.
        self._firmware = _OLD
        self._speed, self._speed_time = 0.0, -inf
        self._flagged = False
        self.heartbeat_time = -inf
        self.error = self.state = 0
        #: Whether we have had it calibrate since it was powered up.
        self.calibrated = False

    def hear(self, now: float, command: int, data: bytes) -> None:
        if len(data) < 8:
            return
        if command == _ENCODER and isfinite(turns := unpack_from("<f", data, 4)[0]):
            self._speed, self._speed_time = turns * tau, now
        elif command == _HEARTBEAT:
            self.error, self.state = unpack_from("<IB", data)
            self._flagged = bool((data[5] | data[6] | data[7]) & 1)
            self.heartbeat_time = now
        elif command == _VERSION:
            self._firmware = _NEW

    def speed(self, now: float) -> float | None:
        return self._speed if now - self._speed_time <= SILENCE else None

    def is_gone(self, now: float) -> bool:
        return now - self.heartbeat_time > _HEARTBEAT_SILENCE

    @property
    def watchdog_expired(self) -> bool:
        return bool(self.error & self._firmware.watchdog)

    @property
    def emergency(self) -> bool:
        return bool(self.error & self._firmware.estop)

    @property
    def failed(self) -> bool:
        """Whether it has an error that a late host does not explain."""
        flagged = self._flagged and self._firmware is _OLD
        return flagged or bool(self.error & ~self._firmware.watchdog)

    def silence(self, now: float) -> str | None:
        if self.speed(now) is not None and not self.is_gone(now):
            return None
        if now - self.heartbeat_time > SILENCE * 1.5 or self._speed_time > -inf:
            return f"{self.name} is silent; check its power, cable, node id and bit rate"
        return f"{self.name} sends no speed; it needs firmware 0.5.6 or 0.6, and encoder messages"

    def trouble(self) -> str | None:
        """Why it does not follow setpoints."""
        if self.emergency:
            return f"{self.name}: emergency stop; switch it off and on"
        if self.failed:
            hints = [hint for bit, hint in self._firmware.hints.items() if self.error & bit]
            hint = f" ({hints[0]})" if hints else ""
            return f"{self.name}: error {self.error:#x}{hint}; look at it with odrivetool"
        if self.watchdog_expired:
            return f"{self.name}: its watchdog expired"
        if self.state in CALIBRATIONS.values():
            return f"{self.name} is calibrating its encoder"
        if self.state != CLOSED_LOOP:
            return f"{self.name} is in state {self.state}, not in closed loop; is it calibrated?"
        return None

    def set_speed(self, speed: float) -> CanFrame:
        return CanFrame(self._base | _SET_VELOCITY, pack("<ff", speed / tau, 0.0))

    def ask_version(self) -> CanFrame:
        return CanFrame(self._base | _VERSION, request=True)

    def ask_voltage(self) -> CanFrame:
        return CanFrame(self._base | BUS_VOLTAGE, request=True)

    def arming(self, speed_limit: float, current_limit: float) -> list[CanFrame]:
        return [
            CanFrame(self._base | _CLEAR_ERRORS, self._firmware.clear_errors),
            CanFrame(self._base | _SET_MODE, pack("<II", _VELOCITY_CONTROL, _PASSTHROUGH)),
            CanFrame(self._base | _SET_LIMITS, pack("<ff", speed_limit / tau, current_limit)),
            self.set_speed(0.0),
            CanFrame(self._base | _SET_STATE, pack("<I4x", CLOSED_LOOP)),
        ]

    def calibrating(self, state: int) -> list[CanFrame]:
        return [
            CanFrame(self._base | _CLEAR_ERRORS, self._firmware.clear_errors),
            CanFrame(self._base | _SET_STATE, pack("<I4x", state)),
        ]
