"""The live agent, through each real driver, to emulated hardware that moves a simulated robot."""

from contextlib import asynccontextmanager

import pytest
import trio

from drivers import BUILT_IN
from roles.playbook import make_playbook
from teamrt.agent.cycle import Cycle
from teamrt.agent.devices import open_hardware
from teamrt.agent.tasks import LiveAgent
from teamrt.decide.role import Task
from teamrt.game.state import GameState, Period, Phase
from teamrt.geometry import Vec
from teamrt.link.messages import CoachOrders, Heard
from teamrt.studies.safety.mistakes import miswirings
from tests.drivers.benches import REAL_WHEELS

TARGET = Vec(2.0, -1.0)


class Coach:
    period, report = Period.FIRST_HALF, None

    def publish(self, message, time):
        self.report = message

    def take_heard(self):
        game = GameState(Phase.STARTED, period=self.period)
        return (Heard(CoachOrders(game), trio.current_time()),)


@asynccontextmanager
async def playing(robot, speed=1.0):
    async def decide(decide, world):
        return decide(world)

    settings, coach = robot.settings, Coach()
    cycle = Cycle(settings, 2, make_playbook(settings, 2, Task("goto", TARGET, 0.0)))
    async with open_hardware(settings, 2, BUILT_IN) as hardware, trio.open_nursery() as nursery:
        nursery.start_soon(robot.body.run)
        nursery.start_soon(LiveAgent(settings, cycle, hardware, coach, run_decision=decide).run)
        with trio.fail_after(4):
            while robot.body.robot.truth().velocity.speed < speed:
                await trio.sleep(0.05)
        yield coach
        nursery.cancel_scope.cancel()


def miss(robot, target=TARGET):
    return robot.body.robot.truth().pose.position.distance_to(target)


@pytest.mark.parametrize("kind", [*REAL_WHEELS, "serial-noisy"])
async def test_it_stops_for_a_pulled_plug_and_then_reaches_its_target(kind, build, autojump_clock):
    robot = build(kind)
    async with playing(robot) as coach:
        robot.drive.plug(False)
        await trio.sleep(1.0)
        assert robot.body.speeds == pytest.approx([0, 0, 0], abs=0.01)
        assert coach.report.health.faults
        robot.drive.plug(True)
        await trio.sleep(7.5)  # wheels that fell silent one by one are tested first, for 2.5 s
        assert miss(robot) < 0.05
        assert coach.report.health.faults == ()
        assert coach.report.health.battery == pytest.approx(0.75)  # 24 V, of 21 to 25
        assert coach.report.health.can_kick == kind.startswith("serial")


async def test_silent_vision_stops_it_and_the_coach_is_told(build, autojump_clock):
    robot = build("serial")
    async with playing(robot) as coach:
        robot.vision.plug(False)
        await trio.sleep(1.8)
        assert robot.body.speeds == pytest.approx([0, 0, 0], abs=0.01)
        assert "vision" in coach.report.health.faults[0]


async def test_it_changes_ends_at_half_time(build, autojump_clock):
    robot = build("serial", 'ends.first_half = "-x"')
    robot.vision.turned = True
    async with playing(robot) as coach:
        await trio.sleep(3.5)
        assert miss(robot) < 0.05
        coach.period = Period.SECOND_HALF
        await trio.sleep(4.0)
        assert miss(robot, -TARGET) < 0.05


async def test_swapped_motor_cables_lock_it_within_a_metre(build, autojump_clock, caplog):
    robot = build("serial")
    miswirings(3)[3].inflict(robot.body.robot)
    driven = 0.0
    async with playing(robot, speed=0.1) as coach:
        for _ in range(300):
            await trio.sleep(0.02)
            driven += 0.02 * robot.body.robot.truth().velocity.speed
        assert robot.body.speeds == pytest.approx([0, 0, 0], abs=0.01)
    assert (coach.report.health.safety.state, driven < 1.0) == ("locked", True)
    assert "safety: locked" in caplog.text and "wheels 1 and 2 are swapped" in caplog.text
