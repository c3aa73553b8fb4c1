import shlex
import socket
import subprocess
import sys
from pathlib import Path

import pytest
import trio

from teamrt.systemd import Heartbeat
from tests import needs
from tests.drivers.benches import free_port

DEPLOY = Path(__file__).parents[2] / "deploy"
UNITS = ["teamrt-agent@.service", "teamrt-coach.service"]
PROGRAM = "/opt/teamrt/current/bin/teamrt"


@pytest.fixture
def manager(tmp_path, monkeypatch):
    """Takes the place of systemd's socket."""
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as listener:
        listener.bind("")  # the kernel picks an abstract name
        monkeypatch.setenv("NOTIFY_SOCKET", "@" + listener.getsockname()[1:].decode())
        monkeypatch.setenv("WATCHDOG_USEC", "100000")
        yield listener


@pytest.mark.parametrize("name", UNITS)
def test_systemd_finds_no_fault(name, tmp_path):
    unit = tmp_path / name.replace("@", "@2")
    unit.write_text((DEPLOY / name).read_text().replace(PROGRAM, sys.executable))
    command = [needs.program("systemd-analyze"), "verify", unit]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (ended.returncode, "teamrt" in ended.stderr) == (0, False), ended.stderr


@pytest.mark.parametrize("name", UNITS)
def test_its_command_gets_ready_feeds_the_watchdog_and_ends_cleanly(name, manager, tmp_path):
    (tmp_path / "team.toml").write_text(
        f"link.base_port = {min(free_port(), 65000)}\ndashboard.port = 0\n"
        f"drivers.field_port = {free_port()}"
    )
    line = (DEPLOY / name).read_text().partition(f"ExecStart={PROGRAM}")[2].splitlines()[0]
    for old, new in (("%i", "2"), ("/etc/teamrt", "."), ("/run/teamrt-coach", ".")):
        line = line.replace(old, new)
    manager.settimeout(60)
    command = [sys.executable, "-m", "teamrt", *shlex.split(line)]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as service:
        try:
            said = [manager.recv(100) for _ in range(3)]
        finally:
            service.terminate()
    assert said == [b"READY=1\nWATCHDOG=1", b"WATCHDOG=1", b"WATCHDOG=1"]
    assert service.returncode == 0


async def test_only_the_cycle_feeds_the_watchdog(manager):
    manager.setblocking(False)
    Heartbeat().beat()
    assert manager.recv(100).startswith(b"READY=1")
    await trio.sleep(0.15)
    with pytest.raises(BlockingIOError):
        manager.recv(100)


def test_the_sample_configuration_is_valid(teamrt):
    assert teamrt("check", "--config", DEPLOY / "team.toml").returncode == 0
