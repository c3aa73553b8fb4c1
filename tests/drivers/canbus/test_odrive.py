from math import inf, tau

import pytest
import trio
from attrs import evolve

from drivers.battery import Battery
from drivers.canbus.frame import CanFrame
from drivers.canbus.odrive import ODrives
from drivers.canbus.odrive_axis import Axis
from teamrt.config.settings import Settings
from tests import needs
from tests.drivers.benches import hold

STILL, FAST = [0.0] * 3, [40.0, -40.0, 40.0]


@pytest.fixture(params=["0.5.6", "0.6"])
def robot(request, build):
    return build(f"odrive-{request.param}")


@pytest.fixture
def dbc(robot):
    import cantools

    version = "0.6.10" if robot.drive.nodes[0].new else "0.5.6"
    return cantools.database.load_file(needs.shared_data(f"odrive/odrive-cansimple-{version}.dbc"))


def test_the_vendors_example_of_a_setpoint():
    assert Axis(1, 1).set_speed(2.5 * tau) == CanFrame(0x02D, bytes.fromhex("0000204000000000"))


async def test_every_frame_sent_means_what_the_dbc_file_says(robot, dbc, autojump_clock):
    async with robot.bench.opened() as devices:
        await hold(devices.wheels, STILL, 2.0)
        await hold(devices.wheels, [0.0, tau, 0.0], 1.1)
        received = [*robot.drive.received]
    meant = {}
    for message in received:
        assert not message.is_extended_id
        if message.arbitration_id >> 5 == 23 or message.arbitration_id & 31 == 0:
            continue  # the files end at node 7, and the older has no Get_Version
        known = dbc.get_message_by_frame_id(message.arbitration_id)
        if message.is_remote_frame:
            assert known.name == "Axis4_Get_Bus_Voltage_Current"
        else:
            assert len(message.data) == known.length
            values = [
                getattr(value, "name", value) for value in known.decode(message.data).values()
            ]
            meant[known.name] = values
    assert {name[6:]: values for name, values in meant.items() if name[4] == "1"} == {
        "Clear_Errors": [0] if robot.drive.nodes[0].new else [],
        "Set_Controller_Mode": ["VELOCITY_CONTROL", "PASSTHROUGH"],
        "Set_Limits": [pytest.approx(1.1 * 90 * 5 / tau), 10.0],
        "Set_Axis_State": ["CLOSED_LOOP_CONTROL"],
        "Set_Input_Vel": [-5.0, 0.0],  # one turn a second, geared and reversed
    }


async def test_frames_made_from_the_dbc_file_are_understood(robot, dbc, autojump_clock):
    def hear(name, **values):
        known = dbc.get_message_by_name(f"Axis1_{name}")
        data = known.encode({signal.name: 0 for signal in known.signals} | values)
        axis.hear(0.0, known.frame_id & 31, data)
        drives.hear(0.0, CanFrame(known.frame_id, data))

    axis, battery = Axis(1, 1), Battery(robot.settings.drivers.battery)
    drives = ODrives(Settings(), battery)
    if robot.drive.nodes[0].new:
        hear("Get_Version", Fw_Version_Minor=6)
    hear("Get_Encoder_Estimates", Pos_Estimate=7.0, Vel_Estimate=-1.5)
    hear("Get_Bus_Voltage_Current", Bus_Voltage=22.0, Bus_Current=3.0)
    assert (drives.speeds(0.0)[1], battery.charge) == (-1.5 * tau, 0.25)
    hear("Heartbeat", Axis_State="CLOSED_LOOP_CONTROL", Trajectory_Done_Flag=1)
    assert axis.trouble() is None
    for error, words in (("WATCHDOG_TIMER_EXPIRED", "watchdog"), ("ESTOP_REQUESTED", "emergency")):
        hear("Heartbeat", Axis_State="IDLE", Axis_Error=error)
        assert words in axis.trouble()


async def test_it_outruns_the_factory_speed_limit_even_after_a_reboot(robot, autojump_clock):
    async with robot.bench.opened() as devices:
        for _ in range(2):
            await hold(devices.wheels, STILL, 2.0)
            await hold(devices.wheels, FAST, 0.3)
            assert robot.body.speeds == pytest.approx(FAST, abs=0.1)
            robot.drive.nodes[2].reboot()


@pytest.mark.parametrize(
    ("flaw", "value", "words"),
    [
        ("watchdog", inf, "has no watchdog"),
        ("watchdog", 1.0, "has no watchdog"),
        ("encoder_frames", False, "sends no speed"),
        ("calibrated", False, "is it calibrated"),
        ("connected", False, "is silent"),
    ],
)
async def test_one_unfit_axis_keeps_all_still_until_it_is_mended(
    robot, flaw, value, words, autojump_clock
):
    axis = robot.drive.nodes[2]
    sound = getattr(axis, flaw)
    setattr(axis, flaw, value)
    async with robot.bench.opened() as devices:
        await hold(devices.wheels, STILL, 1.8)
        fault = (await hold(devices.wheels, FAST, 0.3)).fault
        assert fault.startswith("wheel 3 (node 23)")
        assert words in fault
        assert robot.body.speeds == (0, 0, 0)
        setattr(axis, flaw, sound)
        assert (await hold(devices.wheels, STILL, 2.5)).fault is None


async def test_an_error_brakes_all_gently_and_is_cleared_only_three_times(robot, autojump_clock):
    async with robot.bench.opened() as devices:
        await hold(devices.wheels, STILL, 1.5)
        for _ in range(3):
            assert (await hold(devices.wheels, STILL, 0.5)).fault is None
            await hold(devices.wheels, FAST, 0.2)
            robot.drive.nodes[0].error = 0x200
            assert "0x200" in (await hold(devices.wheels, FAST, 0.2)).fault
            assert 25 < robot.body.speeds[2] < 39
            await hold(devices.wheels, FAST, 0.8)
            assert robot.body.speeds == pytest.approx(STILL, abs=0.01)
        assert "0x200" in (await hold(devices.wheels, STILL, 1.0)).fault


async def test_an_emergency_stop_is_never_cleared_not_even_through_the_other_axis(
    robot, autojump_clock
):
    axis = robot.drive.nodes[1]
    axis.error = axis.estop
    async with robot.bench.opened() as devices:
        assert "emergency stop" in (await hold(devices.wheels, STILL, 2.0)).fault
    assert axis.error & axis.estop


async def test_a_calibration_is_not_interrupted(robot, autojump_clock):
    axis = robot.drive.nodes[0]
    axis.state, axis.watchdog = 3, inf
    async with robot.bench.opened() as devices:
        assert (await hold(devices.wheels, STILL, 1.0)).fault
    assert axis.state == 3


@pytest.mark.parametrize(("calibration", "broken"), [("index", False), ("offset", True)])
async def test_a_calibration_that_the_watchdog_aborted_is_ordered_again_once(
    robot, calibration, broken, autojump_clock
):
    axis, drivers = robot.drive.nodes[0], robot.settings.drivers
    axis.state, axis.calibrated, axis.broken_encoder = 6, False, broken
    drivers = evolve(drivers, odrive=evolve(drivers.odrive, calibration=calibration))
    bench = evolve(robot.bench, settings=evolve(robot.settings, drivers=drivers))
    async with bench.opened() as devices:
        await trio.sleep(0.3)
        assert (axis.state, axis.error) == (1, axis.expired)
        assert "is calibrating" in (await hold(devices.wheels, STILL, 2.2)).fault
        assert axis.state == {"index": 6, "offset": 7}[calibration]
        fault = (await hold(devices.wheels, STILL, 3.0)).fault
    assert "is it calibrated" in fault if broken else fault is None
    assert [each.calibrations for each in robot.drive.nodes] == [1, 0, 0]


def test_the_same_bits_mean_different_things_in_the_two_firmwares():
    old, new = Axis(1, 1), Axis(1, 1)
    new.hear(0.0, 0x00, bytes(8))
    for heartbeat, in_old, in_new in (
        ("0040000001000000", "emergency", "inverter too hot"),
        ("0000000008010000", "error", "None"),
    ):
        for axis, words in ((old, in_old), (new, in_new)):
            axis.hear(0.0, 0x01, bytes.fromhex(heartbeat))
            assert words in str(axis.trouble())
