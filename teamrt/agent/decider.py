"""Runs the skills in a thread, so that one which dawdles or hangs cannot hold up the wheels."""

from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from typing import TypeAlias

import trio
from outcome import Outcome

from teamrt.agent.cycle import CycleOutput
from teamrt.world.world import World

Decide: TypeAlias = Callable[[World], CycleOutput]

_STANDING_BY = 0.001  # s; no longer than the thread could keep the interpreter anyway


async def decide_in_thread(decide: Decide, world: World) -> CycleOutput:
    """Cancelling abandons the thread.

    The loop first stands by: were it to run on, each of its system calls would hand the
    interpreter to and fro, and on a busy computer each hand-over waits for a free core.
    """
    decided: Future[Outcome[CycleOutput]] = Future()
    trio.lowlevel.start_thread_soon(partial(decide, world), decided.set_result, "skills")
    try:
        result = decided.result(_STANDING_BY)
    except TimeoutError:
        result = await _awaited(decided)
    return result.unwrap()


async def _awaited(decided: Future[Outcome[CycleOutput]]) -> Outcome[CycleOutput]:
    done, loop = trio.Event(), trio.lowlevel.current_trio_token()

    def wake(_: object) -> None:
        with suppress(trio.RunFinishedError):
            loop.run_sync_soon(done.set)

    decided.add_done_callback(wake)
    await done.wait()
    return decided.result()
