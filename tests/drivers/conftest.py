from contextlib import ExitStack

import pytest

from tests.drivers.benches import robot_with


@pytest.fixture
def build(tmp_path):
    with ExitStack() as stack:
        yield lambda kind, more="": stack.enter_context(robot_with(kind, tmp_path, more))
