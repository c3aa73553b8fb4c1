from math import tau

import pytest
from attrs import evolve

from drivers.canbus.frame import CanFrame
from drivers.canbus.vesc import connect, encode
from teamrt.config.tables.drivers import VescSettings
from teamrt.errors import InputError
from tests.drivers.benches import hold

STILL = [0.0] * 3


@pytest.fixture
def robot(build):
    return build("vesc")


def test_the_vendors_example_of_51_amperes():
    assert encode(1, 23, 51_000) == CanFrame(0x0117, bytes.fromhex("0000C738"), extended=True)


async def test_speeds_are_electrical_and_a_standing_wheel_is_braked(robot, autojump_clock):
    async with robot.bench.opened() as devices:
        await hold(devices.wheels, STILL, 0.1)
        await hold(devices.wheels, [tau, tau, 0.0], 0.1)
        sent = [(each.arbitration_id, each.data.hex()) for each in robot.drive.received[-3:]]
    # 60 rpm, geared by 5, with 7 pole pairs: 2100 erpm. The brake's 5 A are 5000 mA.
    assert sent == [(0x304, "00000834"), (0x301, "fffff7cc"), (0x217, "00001388")]


@pytest.mark.parametrize(
    ("flaw", "value", "speed", "words"),
    [
        ("status", False, 5.0, "enable CAN status 1"),
        ("min_erpm", 900, 1.0, "lower its minimum ERPM"),
        ("failed", True, 5.0, "read its faults"),
    ],
)
async def test_one_unfit_controller_stops_all(robot, flaw, value, speed, words, autojump_clock):
    setattr(robot.drive.nodes[0], flaw, value)
    async with robot.bench.opened() as devices:
        await hold(devices.wheels, STILL, 0.1)
        assert words in (await hold(devices.wheels, [speed] * 3, 1.0)).fault
        assert robot.body.speeds == pytest.approx(STILL, abs=0.01)


@pytest.mark.parametrize(
    ("tuning", "words"),
    [
        (VescSettings(), "min_erpm: .* 334 or less"),  # 5 cm/s is 1 rad/s, or 334.2 erpm
        (VescSettings(min_erpm=20), "ramp: .* 30081 or more"),
    ],
)
async def test_the_factory_tuning_is_refused_with_the_figure_to_set(
    robot, tuning, words, autojump_clock
):
    settings = evolve(robot.settings, drivers=evolve(robot.settings.drivers, vesc=tuning))
    with pytest.raises(InputError, match=words):
        async with connect(settings, 1):
            pass
