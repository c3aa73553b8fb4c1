"""Watches a live agent from within its own process."""

import gc
import os
from contextlib import suppress
from math import nan
from pathlib import Path
from time import monotonic, perf_counter, process_time

import trio
from attrs import frozen

from teamrt.bench.figures import Durations, Measurement
from teamrt.bench.playback import Playback, Ticks
from teamrt.config.settings import Settings

_NEARLY_ALL = 95.0  # %
_WARMING_UP = 0.25  # share of the run in which caches and buffers may still fill


@frozen
class LiveRun:
    #: `time.monotonic()` at the first setpoint.
    ready_at: float
    wheel_steps: float
    answered_frames: float
    lateness: float
    reaction_median: float
    reaction_p99: float
    load: float
    memory: float
    memory_growth: float
    longest_collection: float


async def watch(playback: Playback, seconds: float) -> LiveRun:
    began = longest = 0.0

    def time_collection(phase: str, _details: object) -> None:
        nonlocal began, longest
        if phase == "start":
            began = perf_counter()
        else:
            longest = max(longest, perf_counter() - began)

    while not playback.reactions:
        await trio.sleep(0.005)
    playback.ticks.lateness, playback.reactions = Durations(), Durations()
    ready_at, cpu = monotonic(), process_time()
    gc.callbacks.append(time_collection)
    await trio.sleep(_WARMING_UP * seconds)
    warm = _memory()
    await trio.sleep((1 - _WARMING_UP) * seconds)
    gc.callbacks.remove(time_collection)
    elapsed = monotonic() - ready_at
    return LiveRun(
        ready_at,
        wheel_steps=len(playback.ticks.lateness) / elapsed,
        answered_frames=len(playback.reactions) / elapsed,
        lateness=playback.ticks.lateness.percentile(99),
        reaction_median=playback.reactions.percentile(50),
        reaction_p99=playback.reactions.percentile(99),
        load=100 * (process_time() - cpu) / elapsed,
        memory=_memory(),
        memory_growth=_memory() - warm,
        longest_collection=1000 * longest,
    )


async def bare_loop(ticks: Ticks) -> None:
    """The best that trio and this system can do."""
    while True:
        ticks.tick()
        await trio.sleep_until(ticks.due or 0.0)


def live_figures(
    settings: Settings, run: LiveRun, started: float, bare: Ticks
) -> list[Measurement]:
    rate, camera_rate = settings.agent.wheel_rate, settings.platform.camera_rate
    steps, frames = 100 * run.wheel_steps / rate, 100 * run.answered_frames / camera_rate
    floor = bare.lateness.percentile(99)
    period, slowest = 1000 / camera_rate, run.reaction_p99
    return [
        share_done("wheel_steps", f"Live wheel steps made at {rate:g} Hz", steps),
        share_done("frames", f"Frames answered at {camera_rate:g} Hz", frames),
        Measurement("lateness_p99", "Wheel lateness, 99th percentile", run.lateness, "ms"),
        Measurement(
            "lateness_excess", "  beyond a bare trio loop's", run.lateness - floor, "ms", 1.0
        ),
        Measurement("reaction_median", "Frame to setpoint, median", run.reaction_median, "ms", 3.0),
        Measurement("reaction_p99", "  99th percentile", slowest, "ms", period, needed=True),
        Measurement("load", "Share of a core", run.load, "%", 20.0),
        Measurement("ready", "Start to first setpoint", run.ready_at - started, "s", 1.5),
        Measurement("memory", "Memory", run.memory, "MB", 120.0),
        Measurement(
            "memory_growth", "  growth after the first quarter", run.memory_growth, "MB", 5.0
        ),
        Measurement(
            "longest_collection", "Longest garbage collection", run.longest_collection, "ms", 5
        ),
    ]


def share_done(name: str, meaning: str, percent: float, *, needed: bool = True) -> Measurement:
    return Measurement(name, meaning, min(percent, 100.0), "%", at_least=_NEARLY_ALL, needed=needed)


def _memory() -> float:
    """Resident megabytes, where the system tells."""
    with suppress(OSError):
        pages = int(Path("/proc/self/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6
    return nan
