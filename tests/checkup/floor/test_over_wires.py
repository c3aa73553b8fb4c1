"""The whole check through the serial and udp drivers, on a hurried clock."""

from math import pi

import pytest
import trio
from attrs import astuple, evolve

from drivers import BUILT_IN
from roles.playbook import make_playbook
from teamrt.agent.cycle import Cycle
from teamrt.agent.devices import open_hardware
from teamrt.agent.tasks import LiveAgent
from teamrt.checkup.floor.port import Person
from teamrt.checkup.robot import check_robot
from teamrt.config.load import load_settings
from teamrt.decide.role import Task
from teamrt.geometry import Pose
from teamrt.link.safety import SafetyState
from teamrt.studies.bringup.lab import START, Lab, flaws
from teamrt.studies.bringup.miswired import Mistakes
from tests.checkup.floor.wired import WiredLab
from tests.drivers.benches import robot_with
from tests.drivers.test_whole_agent import Coach

MISWIRED = Mistakes((1, 0, 2), (1, 1, -1), degrees=True, field_quarters=-1, robot_quarters=-1)


@pytest.fixture
def robot(tmp_path):
    with robot_with("serial", tmp_path, "team.robots = [1]\nagent.wheel_rate = 50") as robot:
        yield robot


async def check(robot, wired, person=None, settings=None):
    settings, findings = settings or robot.settings, []
    cycle = Cycle(settings, 1, make_playbook(settings, 1))
    async with trio.open_nursery() as nursery:
        nursery.start_soon(wired.run)
        await check_robot(settings, 1, cycle, BUILT_IN, findings.append, None, person)
        nursery.cancel_scope.cancel()
    return [f"{each.status} {each.name}: {each.text}" for each in findings]


@pytest.fixture
def answered_at_once(monkeypatch):
    """The hurried clock would race on while a thread thinks."""

    async def run_sync(function, *arguments, **_):
        return function(*arguments)

    monkeypatch.setattr("teamrt.checkup.floor.port.trio.to_thread.run_sync", run_sync)


async def test_its_lines_load_and_put_the_robot_right(robot, answered_at_once, autojump_clock):
    lab = Lab(robot.settings, MISWIRED)
    found = await check(robot, WiredLab(lab, robot), Person(lab.tell, lab.answer, lab.keep))
    failed = [text.split(":")[0] for text in found if text.startswith("failed")]
    assert failed == ["failed heading", "failed wiring", "failed convention"]
    assert [text[:7] for text in found[-3:]] == ["ok mout", "ok hand", "ok kick"]
    robot.config.write_text(robot.config.read_text() + lab.lines)
    settings = load_settings(robot.config, 1)
    assert flaws(settings, MISWIRED) == []
    found = await check(robot, WiredLab(Lab(settings, MISWIRED), robot), settings=settings)
    assert "ok pose: (-2.0, 1.0) m" in "".join(found)
    assert "ok ball: 0.60 m ahead and 0.02 m to the left" in "".join(found)
    assert not any("degrees" in text for text in found)


async def test_ctrl_c_stops_the_wheels_before_any_watchdog(robot, answered_at_once, autojump_clock):
    lab = Lab(robot.settings, MISWIRED)
    wired = WiredLab(lab, robot)
    async with trio.open_nursery() as nursery:
        nursery.start_soon(check, robot, wired, Person(lab.tell, lab.answer, lab.keep))
        while lab.fastest < 0.1:
            await trio.sleep(0.05)
        nursery.cancel_scope.cancel()
    assert any(wired.targets)
    robot.drive.step(robot.drive.fed, wired)
    assert not any(wired.targets)


@pytest.mark.parametrize("heading", [0.0, pi / 4, pi])
async def test_the_plain_check_names_degrees_and_unknown_keys(robot, heading, autojump_clock):
    start = Pose(START.x, START.y, heading + 0.05)
    wired = WiredLab(Lab(robot.settings, Mistakes(degrees=True), start=start), robot)
    wired.ball_key, wired.more = "ball", {"frame_id": 7}
    found = "\n".join(await check(robot, wired))
    assert "failed vision: ignoring the unknown key 'ball'; did you mean 'balls'?" in found
    assert "warning vision: ignoring the unknown key 'frame_id'" in found
    assert "failed heading: reads" in found
    assert "warning ball: not seen" in found


def test_the_command_needs_a_robot_and_one_test_at_a_time(teamrt):
    teamrt("init")
    assert "of which robot" in teamrt("check", "--floor-test").stderr
    assert "one at a time" in teamrt("check", "--robot", 1, "--floor-test", "--wheel-test").stderr


CORRECTED = """
[robot.1.drivers]
wiring = { order = [2, 3, 1], signs = [-1, 1, 1], scale = [2.0, 2.0, 2.0] }
[robot.1.drivers.conventions]
heading_unit = "deg"
heading_clockwise = true
field_axes = ["+y", "-x"]
robot_axes = ["+y", "-x"]
"""


async def test_a_corrected_robot_drives_to_its_target_and_is_never_doubted(robot, autojump_clock):
    async def decide(decide, world):
        return decide(world)

    robot.config.write_text(robot.config.read_text() + CORRECTED)
    settings, coach, states = load_settings(robot.config, 1), Coach(), set()
    mistakes = evolve(MISWIRED, plugs=(2, 0, 1), gains=(0.5, -0.5, 0.5), clockwise=True)
    lab, target = Lab(settings, mistakes, ball=None), Pose(1.0, -1.0, 2.0)
    cycle = Cycle(settings, 1, make_playbook(settings, 1, Task("goto", target.position, 2.0)))
    async with open_hardware(settings, 1, BUILT_IN) as hardware, trio.open_nursery() as nursery:
        nursery.start_soon(WiredLab(lab, robot).run)
        nursery.start_soon(LiveAgent(settings, cycle, hardware, coach, run_decision=decide).run)
        await trio.sleep(1.5)
        for _ in range(80):
            states.add(coach.report.health.safety.state)
            await trio.sleep(0.05)
        nursery.cancel_scope.cancel()
    assert astuple(lab.robot.truth().pose) == pytest.approx(astuple(target), abs=0.1)
    assert states == {SafetyState.FREE}
