"""What some tests need from the machine. Call these in the test or its fixture.

A missing thing skips the test with a reason, but fails it in CI, which must run everything.
"""

import os
import shutil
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


def root():
    if os.geteuid() != 0:
        missing("needs root")


def shared_data(name):
    """The path of a file or folder of other teams' data, which is kept outside the repository."""
    path = SHARED_DATA / name
    return path if path.exists() else missing(f"needs ../shared/data/{name}")
