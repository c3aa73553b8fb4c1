"""The pre-match check, on emulated hardware and a hurried clock."""

import socket
from contextlib import ExitStack

import pytest
import trio

from drivers import BUILT_IN
from roles.playbook import make_playbook
from teamrt.agent.cycle import Cycle
from teamrt.checkup.robot import check_robot
from teamrt.link.messages import COACH, CoachOrders
from teamrt.link.transport import open_link
from tests.drivers.benches import robot_with


@pytest.fixture
def build(tmp_path):
    with ExitStack() as stack:
        yield lambda kind, more="": stack.enter_context(robot_with(kind, tmp_path, more))


async def check(robot, announce=None, coach=True):
    settings, findings = robot.settings, []
    cycle = Cycle(settings, 1, make_playbook(settings, 1))
    async with trio.open_nursery() as nursery, open_link(settings, COACH if coach else 2) as link:
        if coach:
            link.publish(CoachOrders(), trio.current_time())
        nursery.start_soon(robot.body.run)
        await check_robot(settings, 1, cycle, BUILT_IN, findings.append, announce)
        nursery.cancel_scope.cancel()
    return {each.name: f"{each.status}: {each.text}" for each in findings}


def failures(found):
    return {name for name, text in found.items() if text.startswith("failed")}


async def test_a_sound_robot_passes_without_moving_or_calling_the_referee_box(
    build, autojump_clock
):
    with socket.create_server(("127.0.0.1", 0)) as box:
        more = f'refbox = {{ host = "127.0.0.1", port = {box.getsockname()[1]} }}'
        robot = build("odrive-0.6", more)
        start = robot.body.robot.truth().pose
        found = await check(robot)
        box.setblocking(False)
        with pytest.raises(BlockingIOError):
            box.accept()
    assert failures(found) == set()
    assert robot.body.robot.truth().pose == start
    assert found["watchdog"].startswith("ok")
    assert found["vision"].startswith("ok: 50 frames/s")
    assert found["pose"].startswith("ok: (-2.0, 1.0) m, heading 29°")
    assert "2, 3, 4, 5" in found["team-mates"]


async def test_each_flaw_is_found(build, autojump_clock):
    robot = build("serial", "team.robots = [1, 2]")
    robot.drive.watchdog = 0.0
    robot.vision.plug(False)
    found = await check(robot, announce=print, coach=False)
    assert failures(found) == {"wheels", "kicker", "vision", "wheel test"}
    assert found["coach"].startswith("warning") and "team.key" not in found["coach"]
    assert "needs a watchdog" in found["wheels"]


async def test_the_wheel_test_finds_a_vescs_factory_timeout_and_the_wrong_end_is_noticed(
    build, autojump_clock
):
    robot, said = build("vesc", 'team.robots = [1]\nends.first_half = "-x"'), []
    robot.drive.nodes[1].timeout = 1.0
    found = await check(robot, said.append)
    assert failures(found) == {"watchdog"}
    assert found["wheel 2"] == "ok: asked for 2.0 rad/s, measured [0.0, 2.0, 0.0]"
    assert [text.split(" wheel")[0][10:] for text in said[:3]] == [
        "front left",
        "rear",
        "front right",
    ]
    assert "rear wheel (180°)" in said[1]
    assert "change ends.first_half" in found["pose"]


async def test_a_robot_with_a_key_needs_its_coach(build, autojump_clock, tmp_path):
    (key := tmp_path / "team.key").write_text("5a" * 32)
    key.chmod(0o600)
    found = await check(build("vesc", f'link.key_file = "{key}"'), coach=False)
    assert failures(found) == {"coach"} and "team.key" in found["coach"]


async def test_a_running_agent_keeps_its_devices(build, autojump_clock):
    robot = build("vesc")
    async with open_link(robot.settings, 1):
        found = await check(robot, print)
    assert failures(found) == {"link"}
    assert "Ctrl-C" in found["devices"] and "stop teamrt-agent@1" in found["devices"]
    assert robot.drive.received == []


async def test_a_camera_that_is_slow_to_start_passes(build, autojump_clock):
    async def start_late():
        await trio.sleep(2.0)
        robot.vision.plug(True)

    robot = build("serial", "team.robots = [1]")
    robot.vision.plug(False)
    async with trio.open_nursery() as nursery:
        nursery.start_soon(start_late)
        found = await check(robot)
    assert found["vision"].startswith("ok: 50 frames/s")


async def test_what_a_device_has_noticed_is_shown(build, autojump_clock, monkeypatch):
    problems = lambda _: ["the mirror is loose; tighten it"]  # noqa: E731
    monkeypatch.setattr("drivers.no_kicker._NoKicker.problems", problems, raising=False)
    found = await check(build("vesc"))
    assert found["kicker"] == "warning: the mirror is loose; tighten it"
