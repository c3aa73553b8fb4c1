from contextlib import ExitStack
from importlib.util import find_spec

import pytest

from tests import needs
from tests.drivers.ros2.peers import inside, running
from tests.link.namespaces import new_hosts

if find_spec("cyclonedds") is None:
    needs.missing("needs cyclonedds; run `make cyclonedds`")


@pytest.fixture
def new_host():
    with new_hosts() as make:
        yield make


@pytest.fixture
def host(new_host, monkeypatch):
    """A namespace with loopback alone, in which the test itself runs."""
    monkeypatch.delenv("ROS_DOMAIN_ID", raising=False)
    with inside(made := new_host()):
        yield made


@pytest.fixture
def start(host, tmp_path):
    """Starts a node: by default the example, beside the test."""
    with ExitStack() as stack:
        yield lambda *how, on=host, **more: stack.enter_context(running(on, tmp_path, *how, **more))
