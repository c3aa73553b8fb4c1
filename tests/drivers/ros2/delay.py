"""Measures the delay that ROS adds each way, with the example node: python -m ...delay"""

import os
import time
from pathlib import Path
from statistics import quantiles
from tempfile import TemporaryDirectory

import trio

from drivers.contract import Bench
from drivers.ros2.driver import connect
from tests.drivers.ros2.peers import NODES, configured, inside, running
from tests.link.namespaces import new_hosts

SECONDS = 10.0


def show(what, seconds):
    cuts = quantiles(seconds, n=100)
    print(
        f"{what}: median {cuts[49] * 1e3:.2f} ms, 99 % {cuts[98] * 1e3:.2f} ms, of {len(seconds)}"
    )


async def measure(settings, node):
    bench, ages = Bench(connect, settings), []
    async with bench.opened() as devices, trio.open_nursery() as nursery:

        def step():
            devices.wheels.read()
            devices.wheels.drive([1.0, 1.0, 1.0])
            devices.kicker.grip(False)

        async def look():
            while True:
                frame = await devices.perception.next_frame()
                ages.append(trio.current_time() - frame.captured)
                devices.kicker.read()

        nursery.start_soon(look)
        await bench.repeat(3.0, step)  # discovery
        ages.clear()
        told, used = len(node.told()), time.process_time()
        await bench.repeat(SECONDS, step)
        used = time.process_time() - used
        nursery.cancel_scope.cancel()
    show("drive() to the node's callback", [d for t in node.told()[told:] for d in t["delays"]])
    show("the node's stamp to next_frame()", ages)
    print(f"the driver took {used / SECONDS:.0%} of a core; load average {os.getloadavg()[0]:.1f}")


if __name__ == "__main__":
    with TemporaryDirectory() as name, new_hosts() as new_host:
        host, folder = new_host(), Path(name)
        settings = configured(folder, 'domain = 0\ncmd_vel_type = "TwistStamped"')
        with running(host, folder, NODES / "witness.py", "-p stamped:=true") as node, inside(host):
            trio.run(measure, settings, node)
