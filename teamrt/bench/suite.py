"""Runs the measurements of `teamrt bench` in turn. It loads the physics, so import it late."""

import json
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic

import trio

from teamrt.bench.cycle import Replay, crowd_figures, cycle_figures
from teamrt.bench.figures import Measurement
from teamrt.bench.live import LiveRun, bare_loop, live_figures, share_done
from teamrt.bench.match import play
from teamrt.bench.mu import mu_figures
from teamrt.bench.playback import Ticks, write_inputs
from teamrt.config.load import Configuration
from teamrt.decide.mu.field import MuField
from teamrt.errors import InputError
from teamrt.sim.lockstep import Software

_FAST_RATE, _FAST_SECONDS = 1000.0, 3.0


def measure(
    software: Software,
    mu_field: MuField,
    agent_module: str,
    *,
    config: Path | None,
    ours: Configuration,
    robot: int,
    match: float,
    live: float,
) -> Iterator[Measurement]:
    """`agent_module` is run as a process of its own, for the live figures."""
    settings = ours.of(robot)
    factor, _ = play(software, ours, ours, match)
    yield Measurement(
        "sim_self", "Simulator against self, times real time", factor, "x", at_least=3
    )
    factor, inputs = play(software, ours, "chaser", match)
    yield Measurement("sim_chaser", "  against chaser", factor, "x", at_least=5)
    figures, world = cycle_figures(software, ours, inputs)
    if world is None:
        raise InputError(f"--match: no robot plays in the first {match:g} s; give a longer match")
    yield from figures
    yield from crowd_figures(Replay(software, settings, robot), inputs[robot])
    yield from mu_figures(mu_field, world)
    with TemporaryDirectory(prefix="teamrt-bench-") as folder:
        path = Path(folder, "inputs")
        write_inputs(path, inputs[robot])
        agent = config and str(config), robot, str(path)
        rate = settings.agent.wheel_rate
        bare, started = Ticks(rate), monotonic()
        yield from live_figures(
            settings, trio.run(_live, agent_module, [*agent, rate, live], bare), started, bare
        )
        fast = trio.run(_live, agent_module, [*agent, _FAST_RATE, min(live, _FAST_SECONDS)], None)
        steps = 100 * fast.wheel_steps / _FAST_RATE
        yield share_done("wheel_steps_1khz", "Wheel steps made at 1000 Hz", steps, needed=False)


async def _live(module: str, arguments: Sequence[object], beside: Ticks | None) -> LiveRun:
    command = [sys.executable, "-P", "-m", module, json.dumps(arguments)]
    async with trio.open_nursery() as nursery:
        if beside:
            nursery.start_soon(bare_loop, beside)
        ended = await trio.run_process(
            command, capture_stdout=True, capture_stderr=True, check=False
        )
        nursery.cancel_scope.cancel()
    if ended.returncode or not ended.stdout:
        raise RuntimeError(f"the live agent did not finish:\n{ended.stderr.decode()}")
    return LiveRun(**json.loads(ended.stdout.splitlines()[-1]))
