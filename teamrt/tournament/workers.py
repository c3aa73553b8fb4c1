"""Plays matches: in this process, on this computer's cores, or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import sys
import traceback
from collections.abc import Generator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from threading import Thread
from time import thread_time

from attrs import frozen

from teamrt.errors import InputError
from teamrt.record.truth import SIDES
from teamrt.sim.faults.draw import Misfortune
from teamrt.sim.lockstep import Simulation, Software
from teamrt.sim.statistics import MatchWatch
from teamrt.tournament.results import Result
from teamrt.tournament.schedule import Fixture, Match, code_digest

_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more there
_CONNECT_PATIENCE = 10.0  # s

_log = logging.getLogger(__name__)


@frozen
class Abandoned:
    """A match that broke off. It is not stored, so the next run plays it again."""

    fixture: Fixture
    reason: str


Outcomes = Generator[Result | Abandoned, None, None]


def play(software: Software, match: Match) -> Result | Abandoned:
    fixture, started = match.fixture, thread_time()
    home, away = match.team, match.opponent
    if fixture.swapped and not isinstance(away, str):
        home, away = away, home
    pairing, side = fixture.pairing, SIDES[fixture.swapped]
    misfortune = Misfortune(pairing.faults, pairing.broken)
    try:
        simulation = Simulation.of_match(
            software,
            home,
            away,
            seed=fixture.seed,
            duration=pairing.duration,
            link_loss=pairing.link_loss,
            faults=misfortune.draw(fixture.seed, match.team, pairing.duration, side),
        )
        watch = MatchWatch(simulation.settings, side)
        for snapshot in simulation:
            watch.see(snapshot)
    except InputError:
        raise
    except Exception:  # One bad match must not cost a night's others.
        return Abandoned(fixture, traceback.format_exc())
    spent = round(thread_time() - started, 2)
    return Result(fixture, watch.statistics(), tuple(simulation.failures), spent, match.team_index)


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def play_here(software: Software, matches: Sequence[Match], workers: int) -> Outcomes:
    if min(workers, len(matches)) <= 1:
        yield from (play(software, match) for match in matches)
        return
    others = set(multiprocessing.active_children())
    # Forked workers start at once, and keep the code of this moment if files are edited later.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    workers = min(workers, len(matches), _MOST_ON_WINDOWS if sys.platform == "win32" else workers)
    with ProcessPoolExecutor(workers, context, _live_and_die_with_parent) as pool:
        try:
            futures = {pool.submit(play, software, match): match for match in matches}
            for future in as_completed(futures):
                try:
                    yield future.result()
                except BrokenProcessPool:
                    yield Abandoned(futures[future].fixture, "a worker process was killed")
        except BaseException:
            # Leaving the pool would wait for every match.
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise


def _live_and_die_with_parent() -> None:
    def follow() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=follow, daemon=True).start()


def play_on_cluster(software: Software, matches: Sequence[Match], address: str) -> Outcomes:
    """The scheduler gives a lost worker's matches to the others."""
    import distributed

    try:
        client = distributed.Client(address, timeout=_CONNECT_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--cluster: no Dask scheduler at {address} ({error}); "
            "start `dask scheduler` and give its HOST:PORT"
        ) from None
    with client:
        if not client.nthreads():
            _log.warning("The scheduler has no worker yet; waiting for `dask worker %s`", address)
        futures = {
            client.submit(_play_if_same_code, software, match, pure=False, priority=-index): match
            for index, match in enumerate(matches)
        }
        for future in distributed.as_completed(futures, loop=client.loop):
            try:
                yield future.result()
            except InputError:
                raise
            except Exception as error:  # Dask has a class for each way to lose a task.
                reason = f"{type(error).__name__}: {error}"
                if getattr(error, "reason", None) == "scheduler-connection-lost":
                    reason = "the scheduler is gone"
                    # Closing a client that is trying to reconnect logs a traceback.
                    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
                yield Abandoned(futures[future].fixture, reason)


def _play_if_same_code(software: Software, match: Match) -> Result | Abandoned:
    if code_digest() != match.fixture.pairing.code:
        raise InputError(
            "--cluster: a worker runs other teamrt code than this computer; "
            "install the same everywhere and restart the workers"
        )
    try:
        return play(software, match)
    except InputError as error:
        if not isinstance(error.__context__, ImportError):
            raise
        raise InputError(
            f"--cluster: a worker lacks a module ({error.__context__}); install it on every "
            "computer, or start the workers with its folder in PYTHONPATH"
        ) from None
