"""The link between real processes, each in a network namespace of its own."""

import json
import time
from statistics import median

import pytest

from tests.link.namespaces import Switch, address, new_hosts, wait_for
from tests.link.team import MEMBERS, MULTICAST, Team

pytestmark = pytest.mark.alone


@pytest.fixture
def team(tmp_path):
    with new_hosts() as new_host:
        yield Team(Switch(new_host, MEMBERS).hosts, tmp_path)


def test_multicast_through_partition_and_loss(team):
    for member in MEMBERS:
        team.start(member, MULTICAST)
    team.seconds_until_together(MEMBERS)
    assert not team.view(1)["zeroconf"]

    halves = (0, 2), (1, 3)
    for half, others in (halves, halves[::-1]):
        for member in half:
            team.hosts[member].drop(*(f"ip saddr {address(other)}" for other in others))
    assert team.seconds_until_together(*halves) < 1.0
    wait_for(lambda: team.view(1)["halt"] == "no coach is heard", "the end of the grace time", 3.0)
    assert team.view(2)["halt"] is None
    for host in team.hosts.values():
        host.drop()
    assert team.seconds_until_together(MEMBERS) < 1.0

    time.sleep(0.7)
    views = list(team.views(0, since=time.monotonic() - 0.4))
    for robot in (1, 2, 3):
        phase = median(view["members"][robot - 1]["phase"] for view in views)
        assert phase == pytest.approx(robot / 4, abs=0.125)

    # Robot 3 depends on its mates' relays alone.
    for member, host in team.hosts.items():
        deaf = [f"ip saddr {address(0)}"] if member == 3 else []
        host.drop("meta l4proto udp numgen random mod 100 < 30", *deaf)
    delays = []
    for _ in range(8):
        team.seconds_until_all_have("started")
        delays.append(team.seconds_until_all_have("stopped"))
    assert sorted(delays)[-2] < 0.5  # the kernel's chance has no seed, so one may be unlucky
    assert all(each["loss"] > 0 for each in team.view(1)["members"])

    team.processes[3].kill()
    for host in team.hosts.values():
        host.drop()
    team.start(2, MULTICAST, host=3)
    twice = f"robot 2 runs twice: at {address(2)} and {address(3)}"
    wait_for(lambda: any(twice in problem for problem in team.view(0)["problems"]), twice)


def test_zeroconf_finds_the_team_and_is_then_not_needed(team):
    for member in (0, 1, 2):
        team.start(member)
    team.seconds_until_together((0, 1, 2))
    assert team.view(1)["zeroconf"]

    for host in team.hosts.values():
        host.drop("udp dport 5353")
    team.processes[2].kill()
    team.seconds_until_together((0, 1))
    team.start(2)
    wait_for(lambda: "time" in team.view(2), "robot 2 runs again")
    assert team.seconds_until_together((0, 1, 2)) < 1.0

    peers = json.dumps([f"{member}={address(member)}" for member in MEMBERS])
    team.start(3, f"discovery = false\npeers = {peers}")
    team.seconds_until_together(MEMBERS)
    assert not team.view(3)["zeroconf"]
    assert team.view(0)["problems"] == []
