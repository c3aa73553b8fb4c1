from math import pi

import pytest
from attrs import astuple, evolve

from teamrt.agent.corrections import VisionCorrection, WheelCorrection, for_drivers
from teamrt.config.load import load_configuration
from teamrt.config.tables.corrections import Conventions, Wiring
from teamrt.config.tables.platform import PLATFORMS, Platform
from teamrt.errors import InputError
from teamrt.geometry import Pose, Twist, Vec
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.world.percepts import BallSighting, VisionFrame, WheelReading


def settings_with(**tables):
    return load_configuration(None, {"drivers": tables}).common


def test_commands_and_readings_pass_through_the_wiring():
    wiring = WheelCorrection(Platform(), Wiring((2, 3, 1), (1, -1, 1), (1.0, 1.0, 5.0)))
    assert wiring.command([1.0, 2.0, 3.0]) == (15.0, 1.0, -2.0)
    reading = wiring.reading(WheelReading((15.0, 1.0, -2.0), 0.5, "hot"))
    assert reading == WheelReading(pytest.approx((1, 2, 3)), 0.5, "hot")
    assert wiring.reading(WheelReading((1.0,))).speeds == (1.0,)


@pytest.mark.parametrize("preset", ["msl", "omni4"])
def test_a_drive_with_y_ahead_is_asked_for_y(preset):
    platform = PLATFORMS[preset]
    kinematics, wiring = Kinematics(platform), WheelCorrection(platform, Wiring(ahead="+y"))
    speeds = kinematics.wheel_speeds(Twist(1.0, 0.25, 2.0))
    sent = wiring.command(speeds)
    assert astuple(kinematics.twist(sent)) == pytest.approx((-0.25, 1.0, 2.0))
    assert wiring.reading(WheelReading(sent)).speeds == pytest.approx(speeds)


def test_a_vision_with_y_ahead_and_clockwise_degrees():
    axes = ("+y", "-x")
    correction = VisionCorrection(Conventions("deg", True, 0.0, axes, axes))
    ahead_and_right = Vec(0.5, 2.0)
    points = (ahead_and_right,)
    sent = VisionFrame(1.0, Pose(1, 5, 270), (BallSighting(*points, 0.3),), points, points, 45.0)
    frame = correction.frame(sent)
    assert (*astuple(frame.pose), frame.compass) == pytest.approx((5, -1, pi / 2, -pi / 4))
    assert frame.balls == (BallSighting(Vec(2.0, -0.5), 0.3),)
    assert frame.obstacles == frame.line_points == (Vec(2.0, -0.5),)


def test_a_camera_that_looks_left():
    correction = VisionCorrection(Conventions(heading_offset=-pi / 2, camera_turn=pi / 2))
    frame = correction.frame(VisionFrame(1.0, Pose(0, 0, pi / 2), obstacles=(Vec(1, 0),)))
    assert (frame.pose.heading, *astuple(frame.obstacles[0])) == pytest.approx((0, 0, 1))


def test_degrees_that_nobody_declared_give_no_pose(caplog):
    correction, frame = VisionCorrection(Conventions()), VisionFrame(1.0, Pose(0, 0, 170))
    assert correction.frame(frame).pose is None
    assert 'heading_unit = "deg"' in caplog.text
    assert correction.frame(evolve(frame, pose=Pose(0, 0, 2.5 * pi))).pose.heading == pi / 2


def test_a_driver_caps_and_brakes_in_its_own_scale():
    body = for_drivers(settings_with(wiring={"scale": [5, 5, 5]})).platform
    assert (body.max_wheel_speed, body.max_acceleration, body.wheel_radius) == (450, 15, 0.05)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"wiring": {"order": [1, 1, 2]}}, "each number from 1 to 3 once"),
        ({"wiring": {"order": [2, 1]}}, "one for each of 3 wheels"),
        ({"wiring": {"signs": [1, 0, 1]}}, "1 or -1"),
        ({"conventions": {"robot_axes": ["+x", "-x"]}}, "x once and y once"),
    ],
)
def test_an_impossible_correction_is_refused(tables, words):
    with pytest.raises(InputError, match=words):
        settings_with(**tables)
