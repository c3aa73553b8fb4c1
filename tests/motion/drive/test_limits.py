from math import hypot, pi

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from teamrt.agent.wheel_loop import WheelLoop
from teamrt.config.settings import Settings
from teamrt.config.tables.motion import MotionSettings
from teamrt.config.tables.platform import PLATFORMS, Platform
from teamrt.geometry import ORIGIN, Twist, Vec
from teamrt.motion.commands import Setpoint
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.motion.drive.limits import arc_corrected, limit_direction_first, limit_plainly, saturate
from teamrt.world.percepts import WheelReading


@pytest.mark.parametrize("angles", [(1.0, 3.0, -1.0), (0.6, 2.4, -2.4, -0.6), (0, 1, 2, 4, 5)])
def test_odometry_undoes_the_kinematics_of_any_ring_of_wheels(angles):
    kinematics = Kinematics(Platform(wheel_angles=angles))
    back = kinematics.twist(kinematics.wheel_speeds(Twist(1.0, -0.5, 2.0)))
    assert (back.vx, back.vy, back.omega) == approx((1.0, -0.5, 2.0))


def test_an_arc_corrected_command_ends_on_the_straight_line():
    end = ORIGIN.driven(arc_corrected(Twist(2.0, 1.0, 6.0), 0.2), 0.2)
    assert (end.x, end.y, end.heading) == approx((0.4, 0.2, 1.2))


@pytest.mark.parametrize(
    ("priority", "expected"),
    [("equal", (10, -10 / 7, 50 / 7)), ("linear", (10, -6, 6)), ("angular", (10, 2, 8))],
)
def test_saturation_uses_the_whole_wheel_and_keeps_what_has_priority(priority, expected):
    assert saturate((8, -8, 4), (6, 6, 6), 10, priority) == approx(expected)


def test_direction_first_gives_up_speed_for_direction():
    present, wanted = Vec(1.0, 0.3), Vec(3.0, 0.0)
    assert limit_direction_first(present, wanted, 0.5).distance_to(Vec(1.4, 0.0)) < 1e-9
    assert limit_direction_first(present, wanted, 0.1).distance_to(Vec(1.0, 0.2)) < 1e-9
    assert limit_plainly(present, wanted, 0.5).y > 0.2


@pytest.mark.parametrize("wanted", [Vec(0.0, 0.0), Vec(0.1, 0.1), Vec(-2.0, 1.0)])
def test_direction_first_never_lengthens_braking(wanted):
    present = Vec(4.0, 0.0)
    assert limit_direction_first(present, wanted, 0.1) == limit_plainly(present, wanted, 0.1)


NUMBERS = st.one_of(st.floats(-20, 20), st.floats())
STEPS = st.tuples(
    st.builds(Twist, NUMBERS, NUMBERS, NUMBERS),
    st.one_of(st.floats(0, 0.05), st.floats()),  # the setpoint's age
    st.floats(0, 0.03),  # the loop's period
    st.integers(1, 40),
)


@settings(max_examples=80, deadline=None, derandomize=True)
@given(
    st.sampled_from(list(PLATFORMS.values())),
    st.sampled_from(["equal", "linear", "angular"]),
    st.sampled_from(["direction-first", "plain"]),
    st.lists(STEPS, max_size=8),
)
def test_no_input_makes_a_wheel_exceed_its_limits(platform, priority, limiter, steps):
    motion = MotionSettings(priority=priority, limiter=limiter)
    loop = WheelLoop(Settings(platform=platform, motion=motion))
    reading = WheelReading((0.0,) * len(platform.wheel_angles))
    now, before = 0.0, loop.step(0.0, None, reading)
    for velocity, age, period, repeats in steps:
        for _ in range(repeats):
            now += period
            speeds = loop.step(now, Setpoint(now - age, velocity), reading)
            for new, old in zip(speeds, before, strict=True):
                assert abs(new) <= platform.max_wheel_speed
                assert abs(new - old) <= platform.max_wheel_acceleration * period + 1e-6
            before = speeds
    for _ in range(600):
        now += 0.005
        loop.step(now, None, reading)
    assert loop.at_rest


@pytest.mark.parametrize(("corrected", "least", "most"), [(True, 0, 0.005), (False, 0.02, 1)])
def test_the_wheel_loop_keeps_a_line_while_the_body_turns(corrected, least, most):
    platform = evolve(PLATFORMS["msl"], camera_rate=25.0)
    loop = WheelLoop(Settings(platform=platform, motion=MotionSettings(arc_correction=corrected)))
    for tick in range(400):
        if tick % 8 == 0:
            report = loop.report
            heading = report.command_odometer.driven(report.commanded, 0.005).heading
            setpoint = Setpoint(tick * 0.005, Twist(1.0, 0.0, pi / 2).rotated(-heading))
        loop.step(tick * 0.005, setpoint, WheelReading((0.0, 0.0, 0.0)))
    end = loop.report.command_odometer
    assert least <= abs(end.y) < most
    assert hypot(end.x, end.y) == approx(2 - 1 / 6, abs=0.05)
