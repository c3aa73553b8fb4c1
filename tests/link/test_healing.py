"""The link heals from whatever happens to a radio, between real processes in namespaces."""

import time

import pytest

from tests.link.namespaces import Switch, address, new_hosts, wait_for
from tests.link.team import MULTICAST, Team

pytestmark = pytest.mark.alone

PAIR, APART = [(0, 1)], [(0,), (1,)]
HEALING = 3.0


@pytest.fixture
def switch():
    with new_hosts() as new_host:
        yield Switch(new_host, (0, 1))


@pytest.fixture
def team(switch, tmp_path):
    return Team(switch.hosts, tmp_path)


def heals(team, after):
    seconds = team.seconds_until_together(*PAIR)
    print(f"{seconds:.2f} s after {after}")
    assert seconds < HEALING, after


def says(team, member, words):
    wait_for(lambda: words in team.said(member), words, 30)


def move(host, to):
    host.ip("address flush dev eth0", f"address add {to}/24 dev eth0")


@pytest.mark.parametrize("mode", ["", MULTICAST], ids=["unicast", "multicast"])
def test_whatever_happens_to_the_interface(switch, team, mode):
    robot = switch.hosts[1]
    robot.ip("link delete eth0")
    switch.itself.ip("link set port0 down")
    team.start(1, mode)
    team.start(0, mode)
    says(team, 1, "robot 1 waits for eth0 to get an IPv4 address")
    says(team, 0, "the coach waits for a carrier on eth0")
    assert "waits for a carrier" in team.view(0)["problems"][0]
    switch.add_adapter(1)
    switch.itself.ip("link set port0 up")
    heals(team, "a late adapter and a late carrier")

    switch.itself.ip("link set port1 down")
    says(team, 1, "robot 1 waits for a carrier on eth0")
    team.seconds_until_together(*APART)
    switch.itself.ip("link set port1 up")
    heals(team, "a lost carrier")

    robot.ip("link delete eth0")
    team.seconds_until_together(*APART)
    switch.add_adapter(1)
    heals(team, "a replugged adapter")

    robot.ip("link delete eth0")
    switch.add_adapter(1)
    time.sleep(0.8)  # until the old sockets would have been noticed to be dead
    heals(team, "an adapter that was reset at once")

    for moved in ([1], [0, 1]):
        began, new = time.monotonic(), {m: address(10 * len(moved) + m) for m in moved}
        for member in moved:
            move(switch.hosts[member], new[member])
        wait_for(lambda at=new[1]: team.view(0)["members"][0]["address"].startswith(at), "its news")
        team.seconds_until_together(*PAIR)
        print(f"{time.monotonic() - began:.2f} s after new addresses for {moved}")
        assert time.monotonic() - began < HEALING
    assert "Traceback" not in team.said(0) + team.said(1)


def test_a_network_that_passes_nothing_until_zeroconf_has_given_up(switch, team):
    """No interface changes, as behind an access point that starts late. It asks for 14 s."""
    switch.itself.ip("link set port1 nomaster")
    team.start(0)
    team.start(1)
    says(team, 1, "nobody is heard on eth0")
    time.sleep(12.0)
    switch.itself.ip("link set port1 master bridge0")
    heals(team, "a late network")
