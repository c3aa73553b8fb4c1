import json
import socket
import stat
from pathlib import Path

import pytest

from roles.catalogue import SKILLS
from teamrt.config.schema import keys_of

SKILL, KEY = next((name, key) for name, skill in SKILLS.items() for key in keys_of(skill))


def test_init_writes_a_valid_file_and_a_private_random_key(teamrt):
    assert teamrt("init").returncode == teamrt("init", "other/team").returncode == 0
    assert teamrt("check").returncode == 0
    key = Path("team.key")
    assert stat.S_IMODE(key.stat().st_mode) == 0o600
    assert len(bytes.fromhex(key.read_text())) == 32
    assert key.read_text() != Path("other/team/team.key").read_text()


def test_init_only_adds_what_is_missing(teamrt):
    Path("team.toml").write_text("# mine")
    assert teamrt("init").returncode == 0
    key = Path("team.key").read_text()
    assert teamrt("init").returncode == 2
    assert (Path("team.toml").read_text(), Path("team.key").read_text()) == ("# mine", key)
    assert teamrt("init", "team.toml").returncode == 2


def test_check_reports_a_robots_own_settings(teamrt):
    Path("team.toml").write_text('[robot.3.platform]\npreset = "scout"')
    with socket.socket(type=socket.SOCK_DGRAM) as agent:
        agent.bind(("127.0.0.1", 0))
        result = teamrt("check", "--robot", 3, "--link-port", agent.getsockname()[1] - 3, "--json")
    report = json.loads(result.stdout)
    assert (result.returncode, report["ok"], report["checks"][0]["name"]) == (1, False, "link")
    assert report["settings"]["platform"]["max_speed"] == 0.8
    assert "robot 3: scout" in teamrt("check").stdout


def test_check_accepts_a_driver_that_is_installed_on_the_robot_only(teamrt):
    Path("team.toml").write_text('drivers.wheels = "our_motors:connect"')
    assert teamrt("check").returncode == 0


def test_check_without_a_file_does_not_pass(teamrt):
    result = teamrt("check")
    assert result.returncode == 2
    assert "teamrt init" in result.stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"skills.{SKILL}x.{KEY} = 1", f"did you mean {SKILL}?"),
        (f"skills.{SKILL}.{KEY}x = 1", f"did you mean {KEY}?"),
        (f"robot.2.skills.{SKILL}.{KEY} = nan", f"robot.2.skills.{SKILL}.{KEY}: "),
        ('robot.2.drivers.wheels = "simulatd"', "robot.2.drivers.wheels: there is no driver"),
    ],
)
def test_a_mistake_in_a_skill_or_driver_is_one_line_and_status_2(teamrt, text, message):
    Path("ours.toml").write_text(text)
    result = teamrt("check", "--config", "ours.toml", "--json")
    assert (result.returncode, result.stdout) == (2, "")
    (line,) = result.stderr.splitlines()
    assert "ours.toml" in line
    assert message in line
