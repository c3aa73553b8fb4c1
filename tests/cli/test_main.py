import subprocess
import sys
from math import inf, nan

import pytest

from teamrt.cli.output import print_json
from teamrt.errors import InputError
from teamrt.geometry import Vec


def test_the_package_runs_as_a_module_without_loading_heavy_libraries():
    command = [sys.executable, "-X", "importtime", "-m", "teamrt", "--version"]
    result = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60)
    assert result.stdout.startswith("teamrt 0.")
    imported = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"scipy", "pymunk", "starlette", "matplotlib", "cv2"}


@pytest.mark.parametrize("arguments", [["chekc"], ["check", "--robot"], ["check", "--nope"]])
def test_a_usage_error_has_status_2(teamrt, arguments):
    result = teamrt(*arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert arguments[-1] in result.stderr


def test_bad_input_inside_a_nursery_is_one_message_but_a_fault_is_not_hidden(teamrt, monkeypatch):
    errors = [ExceptionGroup("inner", [InputError("port 1 is in use")])]

    def app(**_):
        raise ExceptionGroup("outer", errors)

    monkeypatch.setattr("teamrt.cli.main.app", app)
    result = teamrt()
    assert (result.returncode, result.stderr) == (2, "Error: port 1 is in use\n")
    errors.append(ZeroDivisionError())
    with pytest.raises(ExceptionGroup):
        teamrt()


def test_ctrl_c_inside_a_nursery_has_status_130(teamrt, monkeypatch):
    def app(**_):
        raise BaseExceptionGroup("nursery", [KeyboardInterrupt()])

    monkeypatch.setattr("teamrt.cli.main.app", app)
    assert teamrt().returncode == 130


def test_the_help_cuts_no_summary_short(teamrt):
    assert "...\n" not in teamrt("--help").stdout.partition("Commands:")[2]


def test_json_is_strict(capsys):
    print_json({"at": Vec(1.0, nan), "times": (inf, 2), 3: "é"})
    assert capsys.readouterr().out == '{"at": [1.0, null], "times": [null, 2], "3": "\\u00e9"}\n'


def test_ctrl_c_while_the_commands_load_ends_quietly():
    script = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def press(event, details):
    if event == "import" and details[0] == "teamrt.cli.commands.init":
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(press)
from teamrt.cli.main import main
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (ended.returncode, ended.stderr) == (130, b"")


def test_a_folder_that_may_not_be_read_has_no_default_configuration(tmp_path):
    script = """
import os
from teamrt.cli.options import named_or_default
os.chmod(".", 0)
if os.geteuid() == 0:
    os.setuid(65534)
assert named_or_default(None) is None
"""
    (tmp_path / "team.toml").touch()
    ended = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=False)
    tmp_path.chmod(0o700)
    assert ended.returncode == 0
