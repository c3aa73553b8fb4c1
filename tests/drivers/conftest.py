from contextlib import ExitStack

import pytest

from tests.drivers.benches import robot_with


@pytest.fixture
def build(tmp_path, monkeypatch):
    # Nothing here changes a frame, and copying each took most of the time.
    monkeypatch.setattr("can.interfaces.virtual.deepcopy", lambda frame: frame)
    with ExitStack() as stack:
        yield lambda kind, more="": stack.enter_context(robot_with(kind, tmp_path, more))
