"""The driver contract, in real time against the example node."""

import re
from collections.abc import Sequence

import pytest

from drivers.contract import Bench, KickerContract, PerceptionContract, WheelsContract
from drivers.ros2.driver import connect
from teamrt.motion.commands import Kick
from tests.drivers.ros2.peers import configured, inside, running
from tests.link.namespaces import new_hosts

pytestmark = pytest.mark.alone


class LoggedKicks(Sequence):
    """Those that the node reports from now on."""

    def __init__(self, peer):
        self._peer, self._start = peer, len(peer.said())

    def __len__(self):
        return len(self[:])

    def __getitem__(self, index):
        logged = re.findall(r"(kick|lob) at (\S+) m/s", self._peer.said()[self._start :])
        return [Kick(float(speed), kind == "lob") for kind, speed in logged][index]


@pytest.fixture(scope="module")
def robot(tmp_path_factory):
    folder = tmp_path_factory.mktemp("robot")
    with new_hosts() as new_host, running(host := new_host(), folder) as peer:
        yield host, peer, configured(folder, "domain = 0", "agent.wheel_rate = 100")


@pytest.fixture
def bench(robot):
    host, peer, settings = robot

    def plug(connected):
        # Cyclone ends its threads with a tiny datagram to itself, which no cable would carry.
        host.drop() if connected else host.drop("udp length > 16")

    with inside(host):
        yield Bench(connect, settings, plug=plug, kicks=LoggedKicks(peer), stall=peer.freeze)
    plug(True)
    peer.freeze(False)


class TestWheels(WheelsContract):
    pass


class TestKicker(KickerContract):
    pass


class TestPerception(PerceptionContract):
    pass
