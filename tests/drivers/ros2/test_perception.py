from math import nan, pi

import pytest
import trio
from attrs import astuple

from drivers.ros2 import messages
from drivers.ros2.conventions import header
from drivers.ros2.perception import Perception
from teamrt.geometry import ORIGIN, Pose, Twist
from tests.drivers.ros2.wire import Wire


def camera(**ros2):
    wire = Wire(**ros2)
    return wire, Perception(wire.settings, wire.node, wire.odometry)


async def frame_within(perception, seconds=0.1):
    with trio.move_on_after(seconds):
        return await perception.next_frame()
    return None


def near(*numbers):
    return pytest.approx(numbers, abs=1e-4)


async def test_three_messages_of_one_stamp_are_one_frame(autojump_clock):
    wire, perception = camera()
    wire.pose(Pose(-3.0, 1.0, 2.0), age=0.03)
    wire.points("/balls", (1.5, 0.2, 0.0), (4.0, 0.0, 0.61), age=0.03)
    wire.points("/obstacles", (2.0, -1.0), age=0.03)
    frame = await frame_within(perception)
    assert trio.current_time() - frame.captured == pytest.approx(0.03, abs=1e-5)
    assert astuple(frame.pose) == near(-3.0, 1.0, 2.0) and frame.in_venue
    assert [ball.height for ball in frame.balls] == pytest.approx([0.0, 0.5], abs=0.005)
    assert astuple(frame.balls[0].position) == near(1.5, 0.2)
    assert astuple(frame.obstacles[0]) == near(2.0, -1.0)
    assert await frame_within(perception) is None


async def test_a_frame_waits_for_the_rest_of_its_picture_but_not_for_long(autojump_clock):
    wire, perception = camera(obstacles="")
    wire.pose(ORIGIN)
    wire.points("/balls")
    await frame_within(perception)
    await trio.sleep(0.02)
    wire.points("/balls")
    assert await frame_within(perception, 0.004) is None
    wire.pose(Pose(1.0, 0.0, 0.0), age=0.004)
    assert (await frame_within(perception, 0.001)).pose.x == 1.0
    await trio.sleep(0.02)
    wire.points("/balls")
    assert (await frame_within(perception, 0.012)).pose is None


@pytest.mark.parametrize(
    ("frame", "point"), [("base_link", (2.0, 0.0)), ("odom", (9.0, 0.0)), ("map", (1.0, 3.0))]
)
async def test_slower_topics_are_carried_to_the_balls_stamp(frame, point, autojump_clock):
    """The robot drives at 2 m/s: along +x of odom, which is +y of the map."""
    wire, perception = camera()
    wire.odom(Pose(7.0, 0.0, 0.0), Twist(2.0, 0.0, 0.0))
    wire.pose(Pose(1.0, 1.0, pi / 2))
    wire.points("/obstacles", point, frame=frame)
    await frame_within(perception, 0.1)
    wire.odom(Pose(7.2, 0.0, 0.0), Twist(2.0, 0.0, 0.0))
    wire.points("/balls")
    first = await frame_within(perception)
    assert astuple(first.pose) == near(1.0, 1.2, pi / 2)
    assert astuple(first.obstacles[0]) == near(1.8, 0.0)
    await trio.sleep(0.05)
    wire.points("/balls")
    second = await frame_within(perception)
    assert second.pose is None and astuple(second.obstacles[0]) == near(1.7, 0.0)


async def test_without_odometry_an_older_pose_is_left_out_and_named(autojump_clock):
    wire, perception = camera(obstacles="")
    wire.pose(ORIGIN, age=0.1)
    wire.points("/balls")
    assert (await frame_within(perception)).pose is None
    assert perception.problems() == [
        "/pose is stamped unlike /balls, which needs odometry; publish /odom"
    ]


async def test_no_frames_come_while_the_obstacles_are_silent(autojump_clock, caplog):
    wire, perception = camera()
    wire.points("/obstacles")
    for tick in range(30):
        wire.odom()
        wire.pose(ORIGIN)
        wire.points("/balls")
        assert (await frame_within(perception, 0.02) is not None) == (tick < 3)
        await trio.sleep(0.08)
    assert caplog.text.count("vision: /obstacles is silent") == 1


async def test_a_picture_that_is_published_again_is_no_new_frame(autojump_clock):
    wire, perception = camera(obstacles="")
    wire.points("/balls")
    assert await frame_within(perception)
    await trio.sleep(0.125)
    wire.points("/balls", age=0.125)
    assert await frame_within(perception) is None


@pytest.mark.parametrize(
    ("publish", "complaint"),
    [
        (lambda wire: wire.pose(ORIGIN, frame="odom"), "frame_id 'odom', not map"),
        (lambda wire: wire.pose(ORIGIN, variance=4.0), "uncertain"),
        (lambda wire: wire.pose(Pose(0.0, 0.0, nan)), "no unit quaternion"),
        (lambda wire: wire.points("/balls", frame="camera"), "not base_link or odom or map"),
        (lambda wire: wire.points("/balls", (1500.0, 0.0)), "metres"),
    ],
)
async def test_what_cannot_be_used_is_named(publish, complaint, autojump_clock):
    wire, perception = camera(obstacles="")
    wire.pose(ORIGIN)
    wire.points("/balls")
    publish(wire)
    frame = await frame_within(perception)
    assert frame is None or frame.pose is None
    (problem,) = perception.problems()
    assert complaint in problem


@pytest.mark.parametrize("kind", ["PoseStamped", "Odometry"])
async def test_a_pose_alone_makes_frames_in_its_other_types(kind, autojump_clock):
    wire, perception = camera(balls="", obstacles="", pose_type=kind)
    message = getattr(messages, kind)(header(wire.now(), "map"))
    pose = getattr(message.pose, "pose", message.pose)
    pose.position.x, pose.orientation = 2.0, messages.Quaternion(0.0, 0.0, -0.7071068, 0.7071068)
    wire.put("/pose", message)
    assert astuple((await frame_within(perception)).pose) == near(2.0, 0.0, -pi / 2)
