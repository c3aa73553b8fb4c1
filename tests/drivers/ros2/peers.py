"""ROS 2 nodes as processes in a network namespace, and this thread in there with them."""

import ctypes
import json
import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import trio

from teamrt.config.load import load_settings
from tests.link.namespaces import ROOT, wait_for

EXAMPLE = ROOT / "docs" / "ros2_robot.py"
NODES = Path(__file__).parent / "nodes"

#: A Python that has the real rclpy. Without one, nodes run on `stand_in`.
ROS_PYTHON = os.environ.get("ROS_PYTHON")

_CLONE_NEWNET = 0x40000000


class Peer:
    def __init__(self, process, log):
        self._process, self._log = process, log

    def freeze(self, frozen):
        self._process.send_signal(signal.SIGSTOP if frozen else signal.SIGCONT)

    def said(self):
        assert self._process.poll() is None, self._log.read_text()
        return self._log.read_text()

    def told(self):
        """All that the witness has logged."""
        return [json.loads(line) for line in re.findall(r"told (.*})\n", self.said())]

    def wait_until_it_says(self, text):
        wait_for(lambda: text in self.said(), f"the node says {text!r}", 30)


@contextmanager
def running(host, folder, script=EXAMPLE, ros_args="", local=True):
    """With `local`, it is started as the docs say: to stay on loopback."""
    python = [ROS_PYTHON] if ROS_PYTHON else [sys.executable, "-m", "tests.drivers.ros2.stand_in"]
    # Shared memory, Fast DDS's other transport, would reach out of the namespace.
    own_memory = ["sh", "-c", 'mount -t tmpfs tmpfs /dev/shm && exec "$@"', "sh"]
    command = ["ip", "netns", "exec", host.name, *own_memory, *python, script]
    command += ["--ros-args", *ros_args.split()]
    environment = os.environ | {
        "ROS_DOMAIN_ID": "0",
        "ROS_AUTOMATIC_DISCOVERY_RANGE": "LOCALHOST" if local else "SUBNET",
        "ROS_LOG_DIR": str(folder),
    }
    paths = [str(EXAMPLE.parent), str(NODES), *filter(None, [os.environ.get("PYTHONPATH")])]
    environment["PYTHONPATH"] = os.pathsep.join(paths)
    log = folder / f"{script.stem}.log"
    with (
        log.open("w") as file,
        subprocess.Popen(command, cwd=ROOT, env=environment, stdout=file, stderr=file) as process,
    ):
        peer = Peer(process, log)
        try:
            peer.wait_until_it_says("running")
            yield peer
        finally:
            peer.freeze(False)
            process.terminate()
            try:
                process.wait(5)
            except subprocess.TimeoutExpired:
                process.kill()


@contextmanager
def inside(host):
    """Moves this thread into the namespace, and with it the threads and processes it starts."""
    setns = ctypes.CDLL(None).setns
    # trio keeps idle threads for reuse, and none may serve both sides.
    pool = trio._core._thread_cache
    outer_threads, pool.THREAD_CACHE = pool.THREAD_CACHE, pool.ThreadCache()
    with (
        Path("/proc/thread-self/ns/net").open() as outer,
        Path("/run/netns", host.name).open() as inner,
    ):
        assert setns(inner.fileno(), _CLONE_NEWNET) == 0
        try:
            yield
        finally:
            pool.THREAD_CACHE = outer_threads
            assert setns(outer.fileno(), _CLONE_NEWNET) == 0


def configured(folder, ros2="", more=""):
    """The settings of a team.toml in `folder`, whose robot 1 is all ROS 2."""
    lines = [f'drivers.{device} = "ros2"' for device in ("wheels", "kicker", "perception")]
    lines += [f"drivers.ros2.{line}" for line in ros2.splitlines()]
    (folder / "team.toml").write_text("\n".join([*lines, more]))
    return load_settings(folder / "team.toml", 1)
