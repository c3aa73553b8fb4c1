"""Where our DDS traffic goes."""

import json
import subprocess

import pytest
import trio

from drivers.contract import Bench
from drivers.ros2.driver import connect
from teamrt.errors import InputError
from tests.drivers.ros2.peers import configured

pytestmark = pytest.mark.alone


@pytest.fixture
def neighbour(host, new_host):
    """Another computer, at the far end of the adapter that has our default route."""
    other = new_host()
    host.ip(f"link add wlan0 type veth peer name wlan0 netns {other.name}")
    for number, each in enumerate((host, other), 1):
        each.ip(
            "link set wlan0 addrgenmode none",  # or IPv6 would chatter
            f"address add 10.77.0.{number}/24 dev wlan0",
            "link set wlan0 up",
            "route add default dev wlan0",
        )
    return other


def packets_sent(host):
    shown = subprocess.check_output(["ip", "-n", host.name, "-s", "-j", "link", "show", "wlan0"])
    return json.loads(shown)[0]["stats64"]["tx"]["packets"]


async def fault_after(seconds, settings):
    """None as soon as the wheels are ready."""
    bench = Bench(connect, settings)
    async with bench.opened() as devices:

        def step():
            devices.wheels.drive([0.0, 0.0, 0.0])
            return devices.wheels.read().fault is None

        await bench.repeat(seconds, step)
        return devices.wheels.read().fault


async def test_another_computer_is_reached_only_when_configured(host, neighbour, start, tmp_path):
    start(on=neighbour, local=False)
    assert "none is heard in domain 0" in await fault_after(2.5, configured(tmp_path))
    assert packets_sent(host) == 0
    assert await fault_after(10, configured(tmp_path, 'interface = "wlan0"')) is None
    assert packets_sent(host) > 0


async def test_a_node_beside_us_is_reached_either_way(neighbour, start, tmp_path):
    start()
    assert await fault_after(10, configured(tmp_path)) is None
    assert await fault_after(10, configured(tmp_path, 'interface = "10.77.0.1"')) is None


async def test_the_domain_is_the_setting_or_else_the_environments(start, tmp_path, monkeypatch):
    start()
    monkeypatch.setenv("ROS_DOMAIN_ID", "5")
    assert "none is heard in domain 5" in await fault_after(2.1, configured(tmp_path))
    assert await fault_after(10, configured(tmp_path, "domain = 0")) is None
    monkeypatch.setenv("ROS_DOMAIN_ID", "five")
    with pytest.raises(InputError, match="ROS_DOMAIN_ID is no number"):
        async with connect(configured(tmp_path), 1):
            pass


async def test_a_missing_adapter_is_named(host, tmp_path):
    with pytest.raises(InputError, match="cannot join domain 0 on eth7"):
        async with connect(configured(tmp_path, 'interface = "eth7"'), 1):
            pass


async def test_a_node_that_starts_late_is_found(host, start, tmp_path):
    async with trio.open_nursery() as nursery:
        nursery.start_soon(trio.to_thread.run_sync, start)
        assert await fault_after(30, configured(tmp_path)) is None
