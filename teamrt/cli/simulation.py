"""What `teamrt sim` and `teamrt drill` share. It loads the physics, so import it late."""

import sys
from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from pathlib import Path
from time import perf_counter

from rich.console import Console
from rich.progress import Progress

from coach.core import Coach
from coach.journal import JournalledCoach
from roles.playbook import make_playbook
from teamrt.cli.files import unwritable
from teamrt.errors import InputError
from teamrt.sim.lockstep import Simulation, Snapshot, Software
from teamrt.sim.trace import trace_line

__all__ = ["SOFTWARE"]

SOFTWARE = Software(make_playbook, Coach)


def software(record: Path | None) -> Software:
    return Software(make_playbook, JournalledCoach) if record else SOFTWARE


def run(
    simulation: Simulation,
    trace: Path | None,
    watch: Callable[[Snapshot], None],
    record: Path | None = None,
) -> float:
    """Runs to the end, and returns how many times faster than real time that was."""
    bar = Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
    try:
        with ExitStack() as stack:
            file = trace and stack.enter_context(trace.open("w", encoding="ascii", newline="\n"))
            task = bar.add_task("Simulating", total=simulation.duration)
            if not bar.disable:
                stack.enter_context(bar)
            started = perf_counter()
            for snapshot in stack.enter_context(closing(_snapshots(simulation, record))):
                watch(snapshot)
                bar.update(task, completed=snapshot.time)
                if file:
                    file.write(trace_line(snapshot))
            return round(simulation.arena.time / (perf_counter() - started), 2)
    except OSError as error:
        raise unwritable("--trace", trace, error) from None


def _snapshots(simulation: Simulation, record: Path | None) -> Generator[Snapshot, None, None]:
    if record is None:
        yield from simulation
        return
    from teamrt.sim.recording import recorded

    try:
        with recorded(simulation, record) as keep:
            for snapshot in simulation:
                keep(snapshot)
                yield snapshot
    except OSError as error:
        raise unwritable("--record", record, error) from None


def check_link_loss(share: float) -> None:
    if not 0 <= share <= 1:
        raise InputError(
            f"--link-loss: {share:g} is impossible; give a share from 0 to 1, such as 0.3 for 30 %"
        )
