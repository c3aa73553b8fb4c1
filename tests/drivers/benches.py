"""Each built-in driver, plugged into its emulator."""

import socket
from contextlib import ExitStack, contextmanager
from pkgutil import resolve_name
from types import SimpleNamespace

import trio
import trio.testing

from drivers import BUILT_IN
from drivers.contract import Bench
from teamrt.config.load import load_settings
from tests.drivers.emulators import IDS, Board, Body, CanBus, ODrive, Vesc, VisionProgram

REAL_WHEELS = ["odrive-0.5.6", "odrive-0.6", "vesc", "serial"]


def free_port(kind=socket.SOCK_DGRAM):
    with socket.socket(type=kind) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def hurried():
    return trio.testing.MockClock(autojump_threshold=0)


@contextmanager
def robot_with(kind, folder, more=""):
    """A team.toml in `folder`, and the hardware that it describes."""
    name, port, path = kind.partition("-")[0], free_port(), folder / "team.toml"
    path.write_text(f"""
        {more}
        link.base_port = {min(free_port(), 65000)}
        [drivers]
        wheels = "{name}"
        kicker = "{"serial" if name == "serial" else "none"}"
        perception = "udp"
        udp.port = {port}
        serial.port = "{folder}/board"
        battery = {{ empty = 21.0, full = 25.0 }}
        vesc = {{ min_erpm = 20, ramp = 40000 }}
        [drivers.can]
        interface = "virtual"
        channel = "{folder}"
        ids = {[*IDS]}
        reversed = [{IDS[1]}]
        gear_ratio = 5
    """)
    settings, vision = load_settings(path, 1), VisionProgram(port)
    with ExitStack() as stack:
        if name == "serial":
            drive = Board(folder / "board", noise=0.004 if kind.endswith("noisy") else 0.0)
            stack.callback(drive.plug, False)
        else:
            nodes = [Vesc(n) if name == "vesc" else ODrive(n, kind.endswith("0.6")) for n in IDS]
            nodes[0].sibling, nodes[1].sibling = nodes[1], nodes[0]
            drive = CanBus(str(folder), nodes)
            stack.callback(drive.bus.shutdown)
        body = Body(settings, drive, vision)
        driver, kicks = resolve_name(BUILT_IN[name]), getattr(drive, "kicks", None)
        bench = Bench(driver, settings, 1, body.run, drive.plug, kicks, hurried(), drive.stall)
        yield SimpleNamespace(
            settings=settings, config=path, drive=drive, vision=vision, body=body, bench=bench
        )


async def hold(wheels, speeds, seconds):
    """Drives as the agent does, and returns the last reading."""
    for _ in range(round(seconds / 0.005)):
        wheels.read()
        wheels.drive(speeds)
        await trio.sleep(0.005)
    return wheels.read()
