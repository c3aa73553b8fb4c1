"""The install script, with a tiny stand-in for teamrt's wheel, into a temporary root."""

import ensurepip
import os
import shutil
import stat
import subprocess
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests import needs

DEPLOY = Path(__file__).parents[2] / "deploy"
STAND_IN = """
import pathlib, sys
def main():
    if sys.argv[1] == "check":
        print("  robot 2: msl\\n  robot 3: msl")
        sys.exit("refuse VERSION" in pathlib.Path(sys.argv[3]).read_text())
    if sys.argv[1] == "init":
        pathlib.Path(sys.argv[2], "team.toml").write_text("fresh")
    print(VERSION)
"""
# Takes the place of pip, which needs seconds to start from its wheel.
QUICK_PIP = """
import pathlib, sys, zipfile
assert "--no-index" in sys.argv
script = pathlib.Path(sys.prefix, "bin", "teamrt")
code = zipfile.ZipFile(sys.argv[-1]).read("stand_in.py").decode()
script.write_text(f"#!{pathlib.Path(sys.executable).resolve()} -S\\n{code}main()")
script.chmod(0o755)
"""
SYSTEMCTL = """#!/bin/sh
cd "$(dirname "$0")"
echo "$@" >> calls
case $1 in
    list-units) echo "teamrt-agent@2.service loaded active running" ;;
    restart) test "$("a root/usr/local/bin/teamrt" --version)" != 13 ;;
esac
"""


class Computer:
    def __init__(self, folder):
        self.folder, self.root = folder, folder / "a root"
        self.root.mkdir()
        self.python = needs.system_python()
        self.config = self.root / "etc/teamrt/team.toml"
        (folder / "systemctl").write_text(SYSTEMCTL)
        (folder / "systemctl").chmod(0o755)

    def bundle(self, version, real_pip=False):
        bundle = shutil.copytree(DEPLOY, self.folder / f"bundle {version}")
        wheels, info = bundle / "wheels", f"teamrt-{version}.dist-info"
        wheels.mkdir()
        if real_pip:
            found = [*Path(ensurepip.__file__).parent.glob("_bundled/pip-*.whl")]
            found += Path("/usr/share/python-wheels").glob("pip-*.whl")
            shutil.copy(found[0] if found else needs.missing("needs pip's wheel"), wheels)
        else:
            with ZipFile(wheels / "pip-0-py3-none-any.whl", "w") as wheel:
                wheel.writestr("pip/__main__.py", QUICK_PIP)
        with ZipFile(wheels / f"teamrt-{version}-py3-none-any.whl", "w") as wheel:
            wheel.writestr("stand_in.py", STAND_IN.replace("VERSION", str(version)))
            for name, text in {
                "METADATA": f"Metadata-Version: 2.1\nName: teamrt\nVersion: {version}\n",
                "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
                "entry_points.txt": "[console_scripts]\nteamrt = stand_in:main\n",
                "RECORD": "",
            }.items():
                wheel.writestr(f"{info}/{name}", text)
        return bundle

    def run(self, bundle, *arguments, status=0, python=None):
        names = {"PYTHON": str(python or self.python), "SYSTEMCTL": str(self.folder / "systemctl")}
        command = [bundle / "install.sh", "--root", self.root, *arguments]
        ended = subprocess.run(
            command, env=os.environ | names, capture_output=True, text=True, timeout=120
        )
        assert ended.returncode == status, ended.stderr
        return ended.stdout + ended.stderr

    @property
    def version(self):
        return int(subprocess.check_output([self.root / "usr/local/bin/teamrt", "--version"]))

    @property
    def restarts(self):
        return (self.folder / "calls").read_text().count("restart teamrt-agent@2.service")


@pytest.fixture
def computer(tmp_path):
    needs.program("systemd-sysusers")
    return Computer(tmp_path)


def test_it_installs_with_pip_and_a_second_run_changes_nothing(computer):
    bundle = computer.bundle(1, real_pip=True)
    computer.run(bundle, "robot", "2")
    assert "Already on" in computer.run(bundle, "robot", "2")
    assert (computer.version, computer.restarts, computer.config.read_text()) == (1, 1, "fresh")
    assert "not in team.robots" in computer.run(bundle, "robot", "4", status=1)
    computer.run(bundle, "robot", "3")
    (enabled,) = (computer.root / "etc/systemd/system/multi-user.target.wants").iterdir()
    assert enabled.name == "teamrt-agent@3.service"
    assert enabled.read_text() == (DEPLOY / "teamrt-agent@.service").read_text()


def test_upgrades_and_a_rollback_keep_the_configuration(computer):
    computer.run(computer.bundle(1), "coach")
    computer.config.write_text("ours")
    assert "no earlier release" in computer.run(computer.root / "opt/teamrt", "rollback", status=2)
    computer.run(computer.bundle(2), "coach")
    computer.run(third := computer.bundle(3), "coach")
    computer.run(third, "coach")
    assert computer.version == 3
    computer.run(computer.root / "opt/teamrt", "rollback")
    assert (computer.version, computer.config.read_text()) == (2, "ours")
    assert len([*(computer.root / "opt/teamrt/releases").iterdir()]) == 2


def test_a_failed_upgrade_leaves_all_as_it_was(computer, tmp_path):
    computer.run(computer.bundle(1), "robot", "2")
    computer.config.write_text("refuse 2")
    assert "refuses" in computer.run(computer.bundle(2), "robot", "2", status=1)
    damaged = computer.bundle(3)
    next(damaged.glob("wheels/teamrt*")).write_text("half a copy")
    assert "nothing was changed" in computer.run(damaged, "robot", "2", status=1)
    (tmp_path / "team.toml").write_text("new")
    said = computer.run(computer.bundle(13), "robot", "2", "--config", tmp_path, status=1)
    assert "did not start" in said
    assert (computer.version, computer.config.read_text(), computer.restarts) == (1, "refuse 2", 3)


def test_a_given_configuration_keeps_the_old_one_and_a_private_key(computer, tmp_path):
    bundle = computer.bundle(1)
    computer.run(bundle, "coach")
    (tmp_path / "team.toml").write_text("new")
    (tmp_path / "team.key").write_text("secret")
    (tmp_path / "my skills.py").write_text("ours")
    for _ in range(2):
        computer.run(bundle, "coach", "--config", tmp_path)
    assert computer.config.read_text() == "new"
    assert computer.config.with_name("my skills.py").read_text() == "ours"
    assert computer.config.with_name("team.toml.old").read_text() == "fresh"
    assert stat.S_IMODE(computer.config.with_name("team.key").stat().st_mode) == 0o600


@pytest.mark.parametrize(
    "arguments", [[], ["robot"], ["robot", "x"], ["coach", "rollback"], ["-x"]]
)
def test_a_wrong_call_touches_nothing(computer, arguments):
    computer.run(DEPLOY, *arguments, status=2)
    assert not [*computer.root.iterdir()]


@pytest.mark.parametrize("home", ["/home/USER/python3.11", "/root/python3.11"])
def test_a_python_that_the_services_cannot_see_is_refused(computer, home):
    """systemd.exec(5): ProtectHome=yes empties /home, /root and /run/user."""
    shim = computer.folder / "python3"
    shim.write_text(
        f'#!/bin/sh\n"{computer.python}" -c "import sys; sys.base_prefix=\'{home}\'\n$2"'
    )
    shim.chmod(0o755)
    said = computer.run(computer.bundle(1), "coach", status=2, python=shim)
    assert f"the services cannot see {home}" in said
    assert "Traceback" not in said
    assert not [*(computer.root / "opt/teamrt/releases").iterdir()]
