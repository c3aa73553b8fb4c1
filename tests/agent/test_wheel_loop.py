from math import nan

import pytest
from pytest import approx

from teamrt.agent.wheel_loop import WheelLoop
from teamrt.config.settings import Settings
from teamrt.geometry import Twist
from teamrt.motion.commands import Setpoint
from teamrt.world.percepts import WheelReading

TICK = 0.005
STANDING = WheelReading((0.0, 0.0, 0.0))


def cruising():
    """A loop that has driven at 1.5 m/s until t = 1."""
    loop = WheelLoop(Settings())
    for tick in range(1, 201):
        loop.step(tick * TICK, Setpoint(tick * TICK, Twist(1.5, 0.0, 0.0)), STANDING)
    assert loop.report.commanded.vx == approx(1.5)
    return loop


def test_brakes_at_the_limit_once_the_setpoint_is_100_ms_old():
    loop, last = cruising(), Setpoint(1.0, Twist(1.5, 0.0, 0.0))
    speeds = {}
    for tick in range(201, 330):
        loop.step(tick * TICK, last, STANDING)
        speeds[tick] = loop.report.commanded.vx
    assert speeds[219] == approx(1.5)
    assert speeds[270] == approx(1.5 - 3.0 * 0.25, abs=0.02)
    assert loop.at_rest


@pytest.mark.parametrize(
    ("velocity", "reading"),
    [
        (Twist(nan, 0.0, 0.0), STANDING),
        (Twist(1.5, 0.0, 0.0), WheelReading((0.0, 0.0, 0.0), fault="overheated")),
        (Twist(1.5, 0.0, 0.0), WheelReading((nan, 0.0, 0.0))),
    ],
)
def test_any_doubt_stops_the_wheels(velocity, reading):
    loop = cruising()
    for tick in range(201, 305):
        loop.step(tick * TICK, Setpoint(tick * TICK, velocity), reading)
    assert loop.at_rest


def test_wheels_that_braked_during_a_stall_are_not_set_off_again():
    assert not any(cruising().step(4.0, None, STANDING))


def test_wheels_that_ran_on_during_a_stall_are_braked_within_the_limit():
    loop = cruising()
    running = WheelReading(loop.step(1.005, Setpoint(1.005, Twist(1.5, 0.0, 0.0)), STANDING))
    loop.step(1.3, None, running)
    assert loop.report.commanded.vx == approx(1.5 - 3.0 * 10 * TICK)
