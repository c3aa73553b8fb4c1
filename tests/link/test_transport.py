import socket
import subprocess
import sys

import pytest
import trio

from teamrt.config.load import load_settings
from teamrt.errors import InputError
from teamrt.link.access import find_access
from teamrt.link.messages import COACH, CoachOrders, RobotReport
from teamrt.link.probe import check_link
from teamrt.link.transport import open_link
from teamrt.sim.live.processes import free_base_port
from tests.link.rig import KEY, with_link


@pytest.fixture
def settings():
    return with_link(base_port=free_base_port(range(6)))


@pytest.fixture
def key_file(tmp_path):
    path = tmp_path / "team.key"
    path.write_text(KEY.hex() + "\n")
    path.chmod(0o600)
    return str(path)


async def next_heard(link):
    with trio.fail_after(5):
        while not (heard := link.take_heard()):
            await trio.sleep(0.005)
    return heard


async def test_the_newest_message_is_repeated_with_its_age(settings):
    async with open_link(settings, COACH) as coach, open_link(settings, 2) as robot:
        described = trio.current_time() - 10.0
        coach.publish(CoachOrders(hold="old"), described)
        coach.publish(CoachOrders(hold="new"), described)
        for _ in range(2):
            (heard,) = await next_heard(robot)
            assert heard.message.hold == "new"
            assert heard.time == pytest.approx(described, abs=1.0)
        assert robot.take_heard() == ()


async def test_junk_is_counted_and_dropped(settings):
    async with open_link(settings, COACH) as coach, open_link(settings, 3) as robot:
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            for datagram in (b"", b"junk", bytes(5000)):
                sender.sendto(datagram, ("127.0.0.1", settings.link.base_port))
        robot.publish(RobotReport(3), trio.current_time())
        assert (await next_heard(coach))[0].message == RobotReport(3)
        assert (coach.dropped["malformed"], coach.dropped["oversized"]) == (2, 1)


async def test_a_port_in_use_names_the_setting(settings):
    async with open_link(settings, 2):
        with pytest.raises(InputError, match=r"robot 2 .* link\.base_port"):
            async with open_link(settings, 2):
                pass


async def test_the_check_names_who_is_heard_and_who_has_another_key(settings, key_file):
    keyed = with_link(settings, key_file=key_file)
    async with open_link(keyed, COACH) as coach, open_link(settings, 4):
        found = await check_link(keyed, 2, patience=0.8)
        assert coach.take_heard() == ()
    assert (found.heard, found.silent) == ((0,), (1, 3, 4, 5))
    assert found.summary() == "on 127.0.0.1 with key 630dcd29, hears the coach"
    assert found.problems[0].startswith("robot 4 at 127.0.0.1 has another key")


def test_without_a_key_only_loopback_is_allowed(monkeypatch, key_file):
    import ifaddr

    adapters = [ifaddr.Adapter("wlan0", "wlan0", [ifaddr.IP("10.1.2.3", 24, "wlan0")])]
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: adapters)
    with pytest.raises(InputError, match="without a team key"):
        find_access(with_link(interface="wlan0").link)
    with pytest.raises(InputError, match=r"one of these: wlan0 \(10.1.2.3\)"):
        find_access(with_link(interface="wlan1", key_file=key_file).link)
    assert find_access(with_link(interface="wlan0", key_file=key_file).link).host == "10.1.2.3"


@pytest.mark.parametrize("content", [b"", b"abcd", b"\xff" * 64, b"z" * 64, None])
def test_a_bad_key_file_is_never_taken_for_no_key(tmp_path, content):
    (tmp_path / "team.toml").write_text('[link]\nkey_file = "secret"')
    if content is not None:
        (tmp_path / "secret").write_bytes(content)
    with pytest.raises(InputError, match=rf"{tmp_path}/secret: link\.key_file"):
        find_access(load_settings(tmp_path / "team.toml").link)


def test_the_key_beside_the_configuration_is_used(tmp_path, key_file):
    (tmp_path / "team.toml").write_text("[robot.2.platform]\nmax_speed = 2.0")
    for robot in (None, 1, 2):
        assert find_access(load_settings(tmp_path / "team.toml", robot).link).key == KEY


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ('mode = "multicast"', "group"),
        ('group = "10.0.0.1"', "group"),
        ('peers = ["10.0.0.1"]', "peers"),
        ('peers = ["9=10.0.0.1"]', "peers"),
        ('peers = ["1=10.0.0.1", "1=10.0.0.2"]', "peers"),
    ],
)
def test_bad_addresses_are_refused(tmp_path, text, key):
    (tmp_path / "team.toml").write_text(f"[link]\n{text}")
    with pytest.raises(InputError, match=rf"link\.{key}: "):
        load_settings(tmp_path / "team.toml")


def test_loopback_does_not_import_zeroconf(settings):
    script = f"""
import sys, trio
from teamrt.link.probe import check_link
from tests.link.rig import with_link
trio.run(check_link, with_link(base_port={settings.link.base_port}), 1, 0.01)
assert "zeroconf" not in sys.modules"""
    subprocess.run([sys.executable, "-c", script], check=True, timeout=60)
