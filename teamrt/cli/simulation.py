"""What `teamrt sim` and `teamrt drill` share. It loads the physics, so import it late."""

import sys
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from time import perf_counter

from rich.console import Console
from rich.progress import Progress

from coach.core import Coach
from roles.playbook import make_playbook
from teamrt.errors import InputError
from teamrt.sim.lockstep import Simulation, Snapshot, Software
from teamrt.sim.trace import trace_line

__all__ = ["SOFTWARE"]

SOFTWARE = Software(make_playbook, Coach)


def run(simulation: Simulation, trace: Path | None, watch: Callable[[Snapshot], None]) -> float:
    """Runs to the end, and returns how many times faster than real time that was."""
    bar = Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
    try:
        with ExitStack() as stack:
            file = trace and stack.enter_context(trace.open("w", encoding="ascii", newline="\n"))
            task = bar.add_task("Simulating", total=simulation.duration)
            if not bar.disable:
                stack.enter_context(bar)
            started = perf_counter()
            for snapshot in simulation:
                watch(snapshot)
                bar.update(task, completed=snapshot.time)
                if file:
                    file.write(trace_line(snapshot))
            return round(simulation.arena.time / (perf_counter() - started), 2)
    except OSError as error:
        raise unwritable("--trace", trace, error) from None


def unwritable(flag: str, path: Path | None, error: OSError) -> InputError:
    return InputError(f"{flag}: cannot write {path}: {error.strerror}; choose another place")


def refuse_overwriting(flag: str, output: Path | None, *inputs: Path | None) -> None:
    if output and any(path and path.resolve() == output.resolve() for path in inputs):
        raise InputError(f"{flag}: {output} is in use by this run; choose another file")


def check_link_loss(share: float) -> None:
    if not 0 <= share <= 1:
        raise InputError(f"--link-loss: {share:g} is no share; give 0 to 1, such as 0.3 for 30 %")
