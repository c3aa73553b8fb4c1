"""Which driver supplies each of a robot's devices, and how the hardware is wired."""

from typing import Literal

from attrs import Factory, frozen

from teamrt.config.tables.camera import CameraSettings
from teamrt.config.tables.corrections import Conventions, Wiring
from teamrt.config.tables.ros2 import Ros2Settings
from teamrt.config.tunable import tunable


@frozen
class CanSettings:
    """The CAN bus and the motors on it, for the `odrive` and `vesc` drivers."""

    interface: str = tunable("socketcan", "", "python-can's name for the kind of adapter")
    channel: str = tunable("can0", "", "which adapter")
    bitrate: int = tunable(500_000, "bit/s", "socketcan takes it from `ip link` instead", above=0)
    ids: tuple[int, ...] = tunable(
        (0, 1, 2),
        "",
        "each wheel's node or controller id, in the order of platform.wheel_angles",
        minimum=0,
        maximum=254,
    )
    reversed: tuple[int, ...] = tunable(
        (), "", "ids of the motors that turn the wrong way", minimum=0, maximum=254
    )
    gear_ratio: float = tunable(
        1.0, "", "turns of the motor (ODrive: of its encoder) for one of the wheel", above=0
    )

    def __attrs_post_init__(self) -> None:
        if len(set(self.ids)) != len(self.ids):
            raise ValueError("ids: one is listed twice; give each wheel's controller its own")
        if strangers := sorted(set(self.reversed) - set(self.ids)):
            raise ValueError(f"reversed: {strangers[0]} is not in ids; use some of {[*self.ids]}")


@frozen
class OdriveSettings:
    """ODrive controllers, with firmware 0.5.6 or 0.6."""

    current_limit: float = tunable(
        10.0, "A", "of each motor; replaces the one saved in the controller", above=0, maximum=200
    )
    calibration: Literal["none", "index", "offset"] = tunable(
        "none", "", "what an incremental encoder needs after power-up; it turns the wheel a little"
    )


@frozen
class VescSettings:
    """VESC controllers. The driver cannot read their settings, so copy them from VESC Tool."""

    pole_pairs: int = tunable(7, "", "half the motor's poles", minimum=1, maximum=100)
    min_erpm: float = tunable(
        900.0, "erpm", "the speed controller's minimum, which must be lowered", minimum=0
    )
    ramp: float = tunable(25_000.0, "erpm/s", "the speed controller's ramp", above=0)
    brake_current: float = tunable(5.0, "A", "that holds a standing wheel", above=0, maximum=200)


@frozen
class SerialSettings:
    """Your own board, for the `serial` driver."""

    port: str = tunable(
        "/dev/ttyACM0", "", "a name under /dev/serial/by-id/ stays the same when replugged"
    )
    kicker_port: str = tunable("", "", "if the kicker has a second board")
    baud_rate: int = tunable(115_200, "bit/s", "8 data bits, no parity", minimum=9600)


@frozen
class VisionSettings:
    """Where the `udp` driver listens for your own vision program."""

    host: str = tunable("127.0.0.1", "", "IPv4 address of this computer to listen on")
    port: int = tunable(28150, "", "UDP port", minimum=1024, maximum=65535)


@frozen
class BatterySettings:
    """Turns the voltage that the drive reports into a charge. Without them none is shown."""

    empty: float = tunable(0.0, "V", "at 0 %", minimum=0)
    full: float = tunable(0.0, "V", "at 100 %", minimum=0)

    def __attrs_post_init__(self) -> None:
        if (self.empty or self.full) and self.full <= self.empty:
            raise ValueError("full must be above empty; give both voltages")


@frozen
class DriverSettings:
    """Each device's driver: a built-in name, or `module:object` for your own."""

    wheels: str = tunable("simulated", "", "simulated, odrive, vesc, serial, ros2 or your own")
    kicker: str = tunable(
        "simulated", "", "and ball handler: simulated, serial, ros2, none or your own"
    )
    perception: str = tunable("simulated", "", "simulated, udp, camera, ros2 or your own")
    field_port: int = tunable(
        28199,
        "",
        "UDP port on loopback where the simulated drivers find `teamrt field`",
        minimum=1024,
        maximum=65535,
    )
    can: CanSettings = Factory(CanSettings)
    odrive: OdriveSettings = Factory(OdriveSettings)
    vesc: VescSettings = Factory(VescSettings)
    serial: SerialSettings = Factory(SerialSettings)
    udp: VisionSettings = Factory(VisionSettings)
    camera: CameraSettings = Factory(CameraSettings)
    battery: BatterySettings = Factory(BatterySettings)
    ros2: Ros2Settings = Factory(Ros2Settings)
    wiring: Wiring = Factory(Wiring)
    conventions: Conventions = Factory(Conventions)
