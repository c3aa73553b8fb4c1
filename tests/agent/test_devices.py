import sys
from contextlib import asynccontextmanager
from types import SimpleNamespace

import pytest
from attrs import evolve

from teamrt.agent.devices import Devices, open_drivers, open_hardware
from teamrt.config.settings import Settings
from teamrt.config.tables.drivers import DriverSettings
from teamrt.errors import InputError

BUILT_IN = {"board": "my_robot:board"}


@pytest.fixture
def events(monkeypatch):
    events = []

    def driver(name, devices):
        @asynccontextmanager
        async def connect(settings, robot):
            events.append(f"open {name} of {robot}")
            yield devices
            events.append(f"close {name}")

        return connect

    module = SimpleNamespace(
        board=driver("board", Devices(wheels="wheels", kicker="kicker")),
        camera=driver("camera", Devices(perception="camera")),
        number=3,
    )
    monkeypatch.setitem(sys.modules, "my_robot", module)
    return events


def with_perception(name):
    return evolve(Settings(), drivers=DriverSettings("board", "board", name))


async def test_a_driver_of_two_devices_is_opened_once(events):
    async with open_drivers(with_perception("my_robot:camera"), 4, BUILT_IN) as robot:
        assert (robot.wheels, robot.kicker, robot.perception) == ("wheels", "kicker", "camera")
    assert events == ["open board of 4", "open camera of 4", "close camera", "close board"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("bord", "drivers.perception: .* did you mean 'board'"),
        (".relative:camera", "there is no driver"),
        ("no_such_module:camera", "drivers.perception: cannot load .* PYTHONPATH"),
        ("my_robot:camrea", "cannot load"),
        ("my_robot:number", "is no driver"),
        ("board", "supplies no perception"),
    ],
)
async def test_a_wrong_choice_is_explained(events, name, message):
    with pytest.raises(InputError, match=message):
        async with open_hardware(with_perception(name), 4, BUILT_IN):
            pass
