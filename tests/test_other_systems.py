"""The commands in a Python that lacks what Windows lacks, and starts workers as Windows does."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

# The libraries have their own code for Windows, so they are loaded before anything is taken away.
WITHOUT_UNIX = """
import os, signal, socket, sys
import concurrent.futures.process, multiprocessing.popen_spawn_posix, multiprocessing.synchronize
import shutil, subprocess, sysconfig, tempfile, trio, typer

sysconfig.get_config_vars()  # found by the platform's name

sys.modules.update(dict.fromkeys(["fcntl", "termios", "resource", "pwd", "grp", "tty", "pty"]))
for module, names in (
    (signal, "SIGHUP SIGKILL SIGALRM setitimer"),
    (socket, "AF_UNIX MSG_DONTWAIT TCP_INFO"),
    (os, "fork pread getloadavg sysconf killpg sched_getaffinity sched_setscheduler"),
):
    for name in names.split():
        delattr(module, name)
sys.platform = "darwin"
"""
LAPTOP = """
import sys
from teamrt.cli.main import main

for line in (
    "init",
    "sim --duration 0.5 --opponent idle --record run.mcap",
    "replay run.mcap --verify",
    "replay run.mcap --export scene.mcap",
    "tournament --opponent idle --matches 2 --duration 0.2 --workers 2",
    "tournament --report",
    "play", "field", "coach", "agent --robot 1", "check --robot 1", "bench",
):
    sys.argv[1:] = line.split()
    try:
        main()
    except SystemExit as ended:
        print("ENDED", line.split()[0], ended.code or 0)
import coach.dashboard.replay, teamrt.record.recorder
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it takes Linux's own names away")
def test_simulating_needs_nothing_of_unix_and_live_commands_say_what_they_need(tmp_path):
    Path(tmp_path, "sitecustomize.py").write_text(WITHOUT_UNIX)
    names = os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-X", "warn_default_encoding", "-c", LAPTOP]
    ended = subprocess.run(
        command, cwd=tmp_path, env=names, capture_output=True, encoding="cp1252", timeout=300
    )
    assert ended.returncode == 0, ended.stderr
    statuses = [line[-1] for line in ended.stdout.splitlines() if line.startswith("ENDED")]
    assert statuses == ["0"] * 6 + ["2"] * 6, ended.stderr
    assert ended.stderr.count("needs Linux") == 6
    assert "EncodingWarning" not in ended.stderr
    assert len((tmp_path / "tournament.jsonl").read_text().splitlines()) == 2
