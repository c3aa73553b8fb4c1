"""The live agent with the real cycle, on a mock clock and ideal hardware."""

import threading
from contextlib import asynccontextmanager
from itertools import pairwise
from math import inf

import pytest
import trio
from attrs import evolve

from roles.playbook import make_playbook
from teamrt.agent.cycle import Cycle
from teamrt.agent.devices import Hardware
from teamrt.agent.tasks import LiveAgent
from teamrt.agent.wheel_driver import WheelDriver
from teamrt.config.settings import Settings
from teamrt.decide.role import Task
from teamrt.game.state import GameState, Phase
from teamrt.geometry import Pose, Vec
from teamrt.link.messages import CoachOrders, Heard
from teamrt.motion.commands import Kick, Setpoint
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.world.percepts import KickerReading, VisionFrame, WheelReading

SETTINGS = evolve(Settings(), platform=evolve(Settings().platform, delay=0.0, motor_lag=0.0))
KINEMATICS = Kinematics(SETTINGS.platform)
TARGET = Vec(4.0, 1.0)
TICK = 0.005


class Body:
    """Wheels that obey at once, and a camera that sees the true pose at 50 Hz."""

    def __init__(self):
        self.pose = Pose(-4.0, 1.0, 0.0)
        self.speeds = (0.0, 0.0, 0.0)
        self.history = []
        self.frame_times = []
        self.blind = False
        self.stopped_after = None

    @property
    def speed(self):
        return KINEMATICS.twist(self.speeds).speed

    def read(self):
        return WheelReading(self.speeds)

    def drive(self, speeds):
        self.pose = self.pose.driven(KINEMATICS.twist(self.speeds), TICK)
        self.speeds = tuple(speeds)
        self.history.append((trio.current_time(), self.speed))

    def stop(self):
        self.stopped_after = len(self.history)

    async def next_frame(self):
        await trio.sleep(inf if self.blind else 0.020013)
        self.frame_times.append(trio.current_time())
        return VisionFrame(trio.current_time(), self.pose)


class Kicker:
    def __init__(self):
        self.kicks = []
        self.gripping = None

    def read(self):
        return KickerReading(has_ball=False)

    def grip(self, on):
        self.gripping = on

    def kick(self, kick):
        self.kicks.append(kick)


class Link:
    def __init__(self):
        self.phase = Phase.STARTED
        self.published = None

    def publish(self, message, time):
        self.published = message

    def take_heard(self):
        return (Heard(CoachOrders(GameState(self.phase)), trio.current_time()),)


class Rig:
    def __init__(self):
        self.body, self.link, self.cycles = Body(), Link(), []
        self.cycle = Cycle(SETTINGS, 2, make_playbook(SETTINGS, 2, Task("goto", TARGET, 0.0)))
        self.hardware = Hardware(self.body, Kicker(), self.body)
        self.trouble = None

    async def decide(self, decide, world):
        if self.trouble:
            await self.trouble()
        return decide(world)

    @asynccontextmanager
    async def at_speed(self):
        observers = [lambda given, output: self.cycles.append((given, output))]
        agent = LiveAgent(SETTINGS, self.cycle, self.hardware, self.link, observers, self.decide)
        async with trio.open_nursery() as nursery:
            nursery.start_soon(agent.run)
            await trio.sleep(1.002)  # between two ticks, which would else race the test
            assert self.body.speed > 1.0
            yield
            nursery.cancel_scope.cancel()

    def assert_stopped_gently(self):
        history = self.body.history
        assert self.body.speeds == (0.0, 0.0, 0.0)
        assert self.body.stopped_after == len(history)
        hardest = max((before - after) / TICK for (_, before), (_, after) in pairwise(history))
        assert hardest <= SETTINGS.platform.max_acceleration * 1.01


@pytest.fixture
def rig():
    return Rig()


async def test_it_drives_to_its_target_and_tells_the_team(rig, autojump_clock):
    async with rig.at_speed():
        await trio.sleep(5.0)
    assert rig.body.pose.position.distance_to(TARGET) < 0.1
    assert rig.link.published.pose.position.distance_to(TARGET) < 0.1


async def test_each_frame_becomes_a_setpoint_at_once_and_the_wheels_keep_their_own_period(
    rig, autojump_clock
):
    async with rig.at_speed():
        assert [output.setpoint.time for _, output in rig.cycles] == rig.body.frame_times
    for (before, _), (after, _) in pairwise(rig.body.history):
        assert after - before == pytest.approx(TICK)


async def test_what_an_observer_saw_replays_exactly(rig, autojump_clock):
    async with rig.at_speed():
        pass
    again = Rig().cycle
    assert all(again.step(given).setpoint == output.setpoint for given, output in rig.cycles)


async def test_stop_brakes_within_one_cycle(rig, autojump_clock):
    async with rig.at_speed():
        rig.link.phase = Phase.STOPPED
        await trio.sleep(0.03)
        before = rig.body.speed
        await trio.sleep(0.1)
        assert before - rig.body.speed == pytest.approx(0.3, abs=0.03)


async def test_a_hung_selector_brakes_when_the_setpoint_is_100_ms_old(rig, autojump_clock, caplog):
    async with rig.at_speed():
        rig.trouble = trio.sleep_forever
        await trio.sleep(2.0)
        assert rig.body.speed == 0.0
    assert caplog.text.count("is a skill stuck?") == 1
    last_setpoint = rig.cycles[-1][1].setpoint.time
    fastest_at = max(rig.body.history, key=lambda each: (round(each[1], 6), each[0]))[0]
    assert fastest_at - last_setpoint == pytest.approx(0.1, abs=TICK * 1.01)


async def test_a_dead_camera_stops_the_robot_and_is_reported(rig, autojump_clock):
    async with rig.at_speed():
        rig.body.blind = True
        await trio.sleep(2.5)
        assert rig.body.speed == 0.0
        assert rig.link.published.health.faults


async def test_cancelled_it_brakes_and_then_stops_the_wheels(rig, autojump_clock):
    async with rig.at_speed():
        pass
    rig.assert_stopped_gently()


async def test_crashed_it_brakes_and_then_stops_the_wheels(rig, autojump_clock):
    async def crash():
        raise ZeroDivisionError

    with pytest.RaisesGroup(ZeroDivisionError, flatten_subgroups=True):
        async with rig.at_speed():
            rig.trouble = crash
            await trio.sleep(5.0)
    rig.assert_stopped_gently()


async def test_a_broken_kicker_driver_does_not_keep_the_wheels_from_stopping(rig, autojump_clock):
    with pytest.raises(ExceptionGroup):
        async with rig.at_speed():
            rig.hardware.kicker.grip = None
            await trio.sleep(5.0)
    rig.assert_stopped_gently()


async def test_a_kick_fires_once_and_never_when_stale(autojump_clock):
    kicker = Kicker()
    driver = WheelDriver(SETTINGS, Body(), kicker)
    driver.follow(Setpoint(0.0, grip=True, kick=Kick(5.0)))
    driver.follow(Setpoint(0.0, grip=True))
    driver.step()
    driver.step()
    assert (kicker.kicks, kicker.gripping) == ([Kick(5.0)], True)
    driver.follow(Setpoint(0.0, grip=True, kick=Kick(6.0)))
    await trio.sleep(0.2)
    driver.step()
    assert (kicker.kicks, kicker.gripping) == ([Kick(5.0)], False)


async def test_a_skill_that_blocks_its_thread_does_not_hold_up_the_wheels():
    rig, entered, release = Rig(), threading.Event(), threading.Event()
    rig.cycle.decide = lambda world: (entered.set(), release.wait(10))
    async with trio.open_nursery() as nursery:
        nursery.start_soon(LiveAgent(SETTINGS, rig.cycle, rig.hardware, rig.link).run)
        await trio.to_thread.run_sync(entered.wait, 5)
        ticks = len(rig.body.history)
        with trio.fail_after(5):
            while len(rig.body.history) < ticks + 10:
                await trio.sleep(0.01)
        nursery.cancel_scope.cancel()
    release.set()
    assert rig.body.stopped_after is not None
