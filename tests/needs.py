"""What some tests need from the machine. Call these in the test or its fixture.

A missing thing skips the test with a reason, but fails it in CI, which must run everything.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"


def missing(reason):
    if os.environ.get("CI", "").lower() in ("true", "1"):
        pytest.fail(f"{reason}, and CI skips nothing", pytrace=False)
    pytest.skip(reason)


def program(*names):
    """The path of the first of these programs that is installed."""
    return next(filter(None, map(shutil.which, names)), None) or missing(f"needs {names[0]}")


def chromium():
    """The path of the system's Chromium."""
    return program("chromium", "chromium-browser", "google-chrome")


def system_python():
    """A Python of 3.11 or later outside the folders that systemd's ProtectHome hides."""
    fits = "assert sys.version_info >= (3, 11) and not sys.base_prefix.startswith(homes)"
    check = f"import sys, venv; homes = '/home/', '/root/'; {fits}"
    for python in filter(shutil.which, (sys.executable, "/usr/bin/python3")):
        if subprocess.run([python, "-c", check], capture_output=True).returncode == 0:
            return python
    return missing("needs a Python outside the home folders")


def root():
    if os.geteuid() != 0:
        missing("needs root")


def shared_data(name):
    """The path of a file or folder of other teams' data, which is kept outside the repository."""
    path = SHARED_DATA / name
    return path if path.exists() else missing(f"needs ../shared/data/{name}")
