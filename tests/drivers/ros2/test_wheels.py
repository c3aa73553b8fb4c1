from math import nan, sqrt

import pytest
import trio
from attrs import evolve

from drivers.ros2 import messages
from drivers.ros2.conventions import header
from drivers.ros2.wheels import Wheels
from teamrt.config.settings import Settings
from teamrt.config.tables.drivers import BatterySettings, DriverSettings
from teamrt.geometry import Twist
from tests.drivers.ros2.wire import Wire

# 1 m/s ahead on wheels of 5 cm at 60°, 180° and -60°.
AHEAD = (-10 * sqrt(3), 0.0, 10 * sqrt(3))


def base(*settings, **ros2):
    wire = Wire(*settings, **ros2)
    return wire, Wheels(wire.settings, wire.node, wire.odometry)


async def test_wheel_speeds_are_the_bodys_twist_both_ways(autojump_clock):
    wire, wheels = base(cmd_vel_type="TwistStamped")
    wire.odom(twist=Twist(1.0, 0.0, 0.5), child="robot1/base_link")
    assert wheels.read().speeds == pytest.approx([speed + 2 for speed in AHEAD])
    wheels.drive([5 - 2, -10 - 2, 5 - 2])
    (sent,) = wire.sent["/cmd_vel"]
    linear, angular = sent.twist.linear, sent.twist.angular
    assert (linear.x, linear.y, angular.z) == pytest.approx((0.0, 0.5, -0.5))
    assert sent.header == messages.Header(messages.Time(1_800_000_000, 0), "base_link")


async def test_silent_odometry_brakes_within_the_limit_and_zeros_go_on(autojump_clock):
    wire, wheels = base()
    wire.odom(twist=Twist(1.0, 0.0, 0.0))
    for _ in range(100):
        fault = wheels.read().fault
        wheels.drive(AHEAD)
        await trio.sleep(0.01)
    speeds = [twist.linear.x for twist in wire.sent["/cmd_vel"]]
    assert speeds[:20] == pytest.approx([1.0] * 20) and 0.5 < speeds[30] < 0.8
    assert wire.sent["/cmd_vel"][55:] == [messages.Twist()] * 45
    assert "/odom is silent" in fault


@pytest.mark.parametrize(
    ("odom", "complaint"),
    [
        ({"age": 1.8e9}, "has no stamp"),
        ({"age": 1.8e9 - 50}, "use_sim_time"),
        ({"age": 0.3}, "stamped over 0.2 s ago"),
        ({"age": -0.3}, "in the future"),
        ({"child": "odom"}, "child_frame_id 'odom', not base_link"),
        ({"twist": Twist(nan, 0.0, 0.0)}, "out of range"),
        ({"twist": Twist(500.0, 0.0, 0.0)}, "metres"),
    ],
)
async def test_unusable_odometry_is_named_and_nothing_moves(odom, complaint, autojump_clock):
    wire, wheels = base()
    wire.odom(**odom)
    assert complaint in wheels.read().fault
    wheels.drive(AHEAD)
    assert wire.sent["/cmd_vel"] == [messages.Twist()]


async def test_a_clock_that_is_set_back_interrupts_only_one_reading(autojump_clock):
    wire, wheels = base()
    wire.odom()
    assert wheels.read().fault is None
    wire.epoch -= 3600
    assert wheels.read().fault
    wire.odom()
    assert wheels.read().fault is None


@pytest.mark.parametrize(
    ("percentage", "volts", "charge"),
    [(0.4, 24.0, 0.4), (nan, 24.0, 0.75), (0.0, 24.0, 0.75), (nan, nan, None), (40.0, 24.0, None)],
)
async def test_the_battery(percentage, volts, charge, autojump_clock):
    wire, wheels = base(evolve(Settings(), drivers=DriverSettings(battery=BatterySettings(21, 25))))
    state = messages.BatteryState(header(wire.now(), ""), volts, percentage=percentage)
    wire.put("/battery_state", state)
    wire.odom()
    assert (wheels.read().battery, wheels.read().fault) == (charge, None)
    assert bool(wheels.problems()) == (percentage == 40)
    await trio.sleep(11)
    assert wheels.read().battery is None
