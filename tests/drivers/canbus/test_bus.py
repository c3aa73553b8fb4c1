import subprocess
import sys

import can
import pytest
from attrs import evolve

from drivers.canbus import odrive
from teamrt.errors import InputError
from tests.drivers.benches import hold

STILL = [0.0] * 3


@pytest.mark.parametrize(
    ("method", "words"), [("send", "takes no frames"), ("recv", "plug it in and bring it up")]
)
async def test_a_failing_adapter_is_a_fault_until_it_works(build, monkeypatch, method, words):
    def broken(*_, **__):
        raise can.CanOperationError("Network is down")

    def spied(*arguments, **options):
        opened.append(real(*arguments, **options))
        return opened[-1]

    robot, opened, real = build("vesc"), [], can.Bus
    monkeypatch.setattr(can, "Bus", spied)
    async with robot.bench.opened() as devices:
        with monkeypatch.context() as patch:
            patch.setattr(opened[0], method, broken)
            await hold(devices.wheels, STILL, 0.005)
            if method == "send":
                await hold(devices.wheels, STILL, 0.06)
            assert words in devices.wheels.read().fault

        def ready():
            devices.wheels.drive(STILL)
            return devices.wheels.read().fault is None

        assert await robot.bench.repeat(10, ready)


@pytest.mark.parametrize("kind", ["odrive-0.6", "vesc"])
async def test_short_and_foreign_frames_change_nothing(kind, build, autojump_clock):
    robot = build(kind)
    async with robot.bench.opened() as devices:
        await hold(devices.wheels, STILL, 1.5)
        odrive_ids, vesc_ids = (0x21, 0x29, 0x37), (0x901, 0x1B01)
        for extended, ids in ((False, odrive_ids), (True, vesc_ids)):
            ours = extended == (kind == "vesc")
            for number in (*ids, *(() if ours else odrive_ids)):
                data = b"\x7f" * (3 if ours else 8)
                robot.drive.bus.send(
                    can.Message(arbitration_id=number, is_extended_id=extended, data=data)
                )
        reading = devices.wheels.read()
        assert (reading.speeds, reading.battery, reading.fault) == ((0, 0, 0), 0.75, None)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"ids": (1, 2)}, "one for each of 3 wheels"),
        ({"ids": (1, 2, 63)}, "from 0 to 62"),
        ({"interface": "sockcan"}, "drivers.can.interface: .* socketcan"),
    ],
)
async def test_impossible_wiring_is_refused(build, change, words):
    settings = build("odrive-0.6").settings
    drivers = evolve(settings.drivers, can=evolve(settings.drivers.can, **change))
    with pytest.raises(InputError, match=words):
        async with odrive.connect(evolve(settings, drivers=drivers), 1):
            pass


@pytest.mark.parametrize(("kind", "extra"), [("vesc", "can"), ("serial", "serial")])
def test_a_missing_extra_is_named_and_troubles_no_other_command(build, kind, extra):
    hidden = "import sys; sys.modules.update(can=None, serial=None); import teamrt.__main__ as m; "
    command = [sys.executable, "-c", hidden + "m.main()", "agent", "--robot", "1", "--config"]
    ended = subprocess.run([*command, build(kind).config], capture_output=True, timeout=60)
    assert ended.returncode == 2
    assert f"'.[{extra}]'" in ended.stderr.decode().splitlines()[-1]
