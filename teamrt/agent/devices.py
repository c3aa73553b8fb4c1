"""What the agent needs of a robot's hardware, and how drivers supply it.

Only `Perception.next_frame` may wait. Every other method is called at the wheel rate and returns
at once: a driver uses I/O that cannot block, or talks in tasks of its own. A device
that has gone quiet says so with a `fault`, and what waited in a queue is as old as it was there.
Times are on trio's clock.

A device may also have a method `problems()`, which returns a text for each mistake that it has
noticed in its set-up, with the remedy. `teamrt check --robot` prints them as warnings, and fails
on one that is a `Mistake`.
"""

from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from contextlib import AbstractAsyncContextManager, AsyncExitStack, asynccontextmanager
from difflib import get_close_matches
from functools import partial
from importlib import import_module
from typing import Any, Protocol, cast

from attrs import evolve, frozen

from teamrt.agent.corrections import VisionCorrection, WheelCorrection, for_drivers
from teamrt.config.settings import Settings
from teamrt.config.tables.corrections import Wiring
from teamrt.errors import InputError
from teamrt.motion.commands import Kick
from teamrt.world.percepts import BallSighting, KickerReading, VisionFrame, WheelReading

__all__ = [
    "BallSighting",
    "Devices",
    "Driver",
    "Kick",
    "Kicker",
    "KickerReading",
    "Mistake",
    "Perception",
    "VisionFrame",
    "WheelReading",
    "Wheels",
]

DEVICES = ("wheels", "kicker", "perception")


class Mistake(str):
    """A text of `problems()` with which the robot is not ready to play."""

    def __new__(cls, text: str) -> "Mistake":
        return super().__new__(cls, text)


class Wheels(Protocol):
    """The drive. It needs a watchdog of its own for the day that the agent is killed outright."""

    def read(self) -> WheelReading:
        """The newest measurement, with one speed for each wheel."""

    def drive(self, speeds: Sequence[float]) -> None:
        """Speeds in rad/s, in the order of `platform.wheel_angles`."""

    def stop(self) -> None:
        """The agent's last call. It must work although the driver's tasks have ended."""


class Kicker(Protocol):
    """The kicker and the ball handler."""

    def read(self) -> KickerReading: ...

    def grip(self, on: bool) -> None:
        """Repeated at the wheel rate."""

    def kick(self, kick: Kick) -> None:
        """Called once for each kick."""


class Perception(Protocol):
    async def next_frame(self) -> VisionFrame:
        """Waits for a frame that it has not yet returned, however long that takes."""


@frozen
class Devices:
    """What one driver supplies: one device or several."""

    wheels: Wheels | None = None
    kicker: Kicker | None = None
    perception: Perception | None = None
    #: How the driver knows, once its wheels report no fault, that they have a watchdog.
    watchdog: str | None = None


Driver = Callable[[Settings, int], AbstractAsyncContextManager[Devices]]
"""Opens the devices of one robot, given its settings and its number."""


@frozen
class Hardware:
    """A whole robot."""

    wheels: Wheels
    kicker: Kicker
    perception: Perception
    watchdog: str | None = None
    #: What the devices have to say of their set-up, each as the device's name and a text.
    problems: Callable[[], Sequence[tuple[str, str]]] = tuple


@frozen
class _CorrectedWheels:
    wheels: Wheels
    correction: WheelCorrection

    def read(self) -> WheelReading:
        return self.correction.reading(self.wheels.read())

    def drive(self, speeds: Sequence[float]) -> None:
        self.wheels.drive(self.correction.command(speeds))

    def stop(self) -> None:
        self.wheels.stop()


@frozen
class _CorrectedPerception:
    perception: Perception
    correction: VisionCorrection

    async def next_frame(self) -> VisionFrame:
        return self.correction.frame(await self.perception.next_frame())


def corrected(hardware: Hardware, settings: Settings) -> Hardware:
    """The same devices, with their wiring and conventions put right."""
    drivers, wheels = settings.drivers, hardware.wheels
    if drivers.wiring != Wiring():
        wheels = _CorrectedWheels(wheels, WheelCorrection(settings.platform, drivers.wiring))
    perception = _CorrectedPerception(hardware.perception, VisionCorrection(drivers.conventions))
    return evolve(hardware, wheels=wheels, perception=perception)


@asynccontextmanager
async def open_hardware(
    settings: Settings, robot: int, built_in: Mapping[str, str]
) -> AsyncIterator[Hardware]:
    """The robot as the agent needs it. `built_in` maps drivers' names to `module:object`."""
    async with open_drivers(settings, robot, built_in) as hardware:
        yield corrected(hardware, settings)


@asynccontextmanager
async def open_drivers(
    settings: Settings, robot: int, built_in: Mapping[str, str]
) -> AsyncIterator[Hardware]:
    """Opens each driver of `[drivers]` once, and corrects nothing."""
    settings = for_drivers(settings)
    names: dict[str, str] = {device: getattr(settings.drivers, device) for device in DEVICES}
    drivers = {name: _find_driver(name, device, built_in) for device, name in names.items()}
    async with AsyncExitStack() as stack:
        supplied = {
            name: await stack.enter_async_context(_open(driver, name, settings, robot))
            for name, driver in drivers.items()
        }
        picked = {device: _pick(supplied[name], name, device) for device, name in names.items()}
        watchdog = supplied[names["wheels"]].watchdog
        yield Hardware(**picked, watchdog=watchdog, problems=partial(_problems, picked))


def _problems(devices: Mapping[str, object]) -> list[tuple[str, str]]:
    return [
        (name, text)
        for name, device in devices.items()
        if callable(problems := getattr(device, "problems", None))
        for text in problems()
    ]


def locate_driver(name: str, device: str, built_in: Mapping[str, str]) -> tuple[str, str]:
    """A driver's module and object. Imports nothing: the module may exist on the robot only."""
    module, _, attribute = built_in.get(name.lower(), name).partition(":")
    if not (attribute and all(part.isidentifier() for part in module.split("."))):
        nearest = "".join(f"did you mean {n!r}? " for n in get_close_matches(name, built_in, 1))
        raise InputError(
            f"drivers.{device}: there is no driver {name!r}; {nearest}"
            f"Use one of {', '.join(built_in)}, or module:object for your own"
        )
    return module, attribute


def _find_driver(name: str, device: str, built_in: Mapping[str, str]) -> Driver:
    module, attribute = locate_driver(name, device, built_in)
    try:
        return cast(Driver, getattr(import_module(module), attribute))
    except (ImportError, AttributeError) as error:
        raise InputError(
            f"drivers.{device}: cannot load {name!r} ({error}); "
            "check the spelling, and install the module or put its folder on PYTHONPATH"
        ) from None


def _open(
    driver: Driver, name: str, settings: Settings, robot: int
) -> AbstractAsyncContextManager[Devices]:
    opening: object = driver(settings, robot) if callable(driver) else None
    if not isinstance(opening, AbstractAsyncContextManager):
        raise InputError(
            f"drivers: {name!r} is no driver; name an async context manager "
            "that takes (settings, robot) and yields Devices"
        )
    return opening


def _pick(supplied: Devices, name: str, device: str) -> Any:
    picked = getattr(supplied, device, None)
    if picked is None:
        raise InputError(f"drivers.{device}: {name!r} supplies no {device}; name another driver")
    return picked
