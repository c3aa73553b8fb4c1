"""The live agent drives the example node, and RViz's topics show it."""

from contextlib import asynccontextmanager, closing
from math import dist

import pytest
import trio

from drivers import BUILT_IN
from drivers.ros2 import messages
from drivers.ros2.dds import Participant
from drivers.ros2.rviz import publishing
from roles.playbook import make_playbook
from teamrt.agent.cycle import Cycle
from teamrt.agent.devices import open_hardware
from teamrt.agent.tasks import LiveAgent
from teamrt.decide.role import Task
from teamrt.game.state import GameState, Phase
from teamrt.geometry import Vec
from teamrt.link.messages import CoachOrders, Heard
from tests.drivers.ros2.peers import NODES, configured

pytestmark = pytest.mark.alone

# The example obeys at once. We attack the map's -x, so the team's frame is the map's, turned.
TEAM = 'platform = { delay = 0.02, motor_lag = 0.0 }\nends.first_half = "-x"'
GOAL, IN_MAP = Task("goto", Vec(-1.0, 2.0), -2.0), (1.0, -2.0, 1.1416)


class Coach:
    phase, report = Phase.STARTED, None

    def publish(self, message, time):
        self.report = message

    def take_heard(self):
        return (Heard(CoachOrders(GameState(self.phase)), trio.current_time()),)

    @property
    def safety(self):
        return self.report and (self.report.health.safety.state, self.report.health.safety.reason)


@asynccontextmanager
async def playing(settings):
    coach, cycle = Coach(), Cycle(settings, 2, make_playbook(settings, 2, GOAL))
    async with open_hardware(settings, 2, BUILT_IN) as hardware, trio.open_nursery() as nursery:
        with publishing(settings, 2) as rviz:
            nursery.start_soon(LiveAgent(settings, cycle, hardware, coach, [rviz]).run)
            yield coach
            nursery.cancel_scope.cancel()


async def until(condition, seconds=10):
    with trio.move_on_after(seconds):
        while not condition():
            await trio.sleep(0.02)
    assert condition()


async def test_it_stops_for_a_frozen_node_and_the_referee_and_reaches_its_pose(start, tmp_path):
    node = start(NODES / "witness.py", "-p stamped:=true")
    settings = configured(tmp_path, 'cmd_vel_type = "TwistStamped"', TEAM)
    with closing(Participant(settings.drivers.ros2)) as listener:
        take = listener.reader("/cmd_vel", messages.TwistStamped, wakes=False)

        async def sends_only_zeros():
            take()
            for _ in range(5):
                await trio.sleep(0.05)
                assert take()[0].twist == messages.Twist()

        async with playing(settings) as coach:
            await until(lambda: coach.report and coach.report.velocity.speed > 0.9)
            await until(lambda: node.told() and node.told()[-1]["drawn"].get("path"))
            assert node.told()[-1]["drawn"]["path"][-1][:2] == pytest.approx(IN_MAP[:2])
            node.freeze(True)
            assert take()[0].twist != messages.Twist()
            await trio.sleep(1.2)  # 0.2 s of silence, and braking from under 3 m/s
            await sends_only_zeros()
            assert coach.safety == ("stopped", "wheel_fault")
            assert "/odom is silent" in coach.report.health.faults[0]

            coach.phase = Phase.STOPPED
            node.freeze(False)
            await until(lambda: coach.safety == ("stopped", "referee"))
            await sends_only_zeros()

            coach.phase = Phase.STARTED
            await until(lambda: all(dist(t["pose"], IN_MAP) < 0.03 for t in node.told()[-6:]), 20)
            await until(lambda: coach.safety == ("free", ""))
            assert coach.report.health.battery == 0.75
    last = node.told()[-1]
    assert last["pose"] == pytest.approx(IN_MAP, abs=0.03)
    for name, place in {"pose": (1, -2, 0), "ball": (0, 0, 0.11), "opponents": (2, 2, 0)}.items():
        assert last["drawn"][name] == [pytest.approx(place, abs=0.05)]


async def test_a_base_that_drives_backwards_is_locked(start, tmp_path):
    node = start(NODES / "witness.py")
    settings = configured(tmp_path, more=f'{TEAM}\ndrivers.wiring.ahead = "-x"')
    async with playing(settings) as coach:
        await until(lambda: coach.safety == ("locked", "wrong_motion"), 20)
        await trio.sleep(0.8)
    before, last = (told["pose"] for told in node.told()[-2:])
    assert before == last and dist(last[:2], (-2.0, 0.0)) < 1.5
