"""Network namespaces for tests, and processes and sockets inside them. Nothing leaves them."""

import ctypes
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path

from tests import needs

ROOT = Path(__file__).parents[2]

_CLONE_NEWNET = 0x40000000
_numbers = count()


def wait_for(condition, what, patience=60.0):
    deadline = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < deadline, f"not within {patience} s: {what}"
        time.sleep(0.02)
    return result


class Host:
    """One namespace. `stack` removes it, after ending the processes that were started in it."""

    def __init__(self, stack):
        self._stack, self.name = stack, f"teamrt-test-{os.getpid()}-{next(_numbers)}"
        made = subprocess.run(["ip", "netns", "add", self.name], capture_output=True, text=True)
        if made.returncode:
            needs.missing(f"needs the right to make network namespaces ({made.stderr.strip()})")
        stack.callback(subprocess.run, ["ip", "netns", "delete", self.name], check=True)
        self.ip("link set lo up")

    def ip(self, *commands):
        batch = "\n".join(commands)
        subprocess.run(["ip", "-n", self.name, "-batch", "-"], input=batch, text=True, check=True)

    def drop(self, *matches):
        """From now on, drops the arriving packets that any of these nftables matches fit."""
        rules = "".join(f"{match} drop\n" for match in matches)
        chain = f"chain arriving {{ type filter hook input priority 0\n{rules}}}"
        script = f"table ip loss\ndelete table ip loss\ntable ip loss {{\n{chain}\n}}\n"
        command = ["ip", "netns", "exec", self.name, "nft", "-f", "-"]
        subprocess.run(command, input=script, text=True, check=True)

    def python(self, *arguments, **options):
        command = ["ip", "netns", "exec", self.name, sys.executable, *map(str, arguments)]
        process = self._stack.enter_context(subprocess.Popen(command, cwd=ROOT, **options))
        self._stack.callback(process.kill)
        return process

    def open(self, make_socket):
        """A socket belongs to the namespace of the thread that makes it."""

        def inside():
            with Path("/run/netns", self.name).open() as namespace:
                assert ctypes.CDLL(None).setns(namespace.fileno(), _CLONE_NEWNET) == 0
            return make_socket()

        with ThreadPoolExecutor(1) as thread:
            return self._stack.enter_context(thread.submit(inside).result())


@contextmanager
def new_hosts():
    """Yields a function that makes a Host."""
    needs.root()
    needs.program("ip")
    needs.program("nft")
    with ExitStack() as stack:
        yield lambda: Host(stack)


def address(member):
    return f"10.77.0.{100 + member}"


class Switch:
    """A bridge, and hosts whose eth0 is on it."""

    def __init__(self, new_host, members):
        self.itself, self.hosts = new_host(), {member: new_host() for member in members}
        self.itself.ip("link add bridge0 type bridge mcast_snooping 0", "link set bridge0 up")
        for member in members:
            self.add_adapter(member)

    def add_adapter(self, member):
        self.itself.ip(
            f"link add port{member} type veth peer name eth0 netns {self.hosts[member].name}",
            f"link set port{member} master bridge0 up",
        )
        self.hosts[member].ip(f"address add {address(member)}/24 dev eth0", "link set eth0 up")
