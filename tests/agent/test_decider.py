import threading

import pytest
import trio

from teamrt.agent import decider
from teamrt.agent.decider import decide_in_thread


@pytest.fixture(params=["at once", "late"])
async def decided(request, monkeypatch, nursery):
    """A late decision ends only once the loop has run on."""
    go_on = threading.Event()
    monkeypatch.setattr(decider, "_STANDING_BY", 10 if request.param == "at once" else 0)

    async def release():
        go_on.set()

    async def run(decide, world):
        if request.param == "at once":
            return await decide_in_thread(decide, world)
        nursery.start_soon(release)
        return await decide_in_thread(lambda world: go_on.wait(10) and decide(world), world)

    return run


async def test_the_result_comes_from_another_thread(decided):
    world, thread = await decided(lambda world: (world, threading.current_thread()), "world")
    assert world == "world"
    assert thread is not threading.current_thread()


@pytest.mark.parametrize("error", [ValueError, TimeoutError])
async def test_an_error_reaches_the_agent(decided, error):
    def fail(world):
        raise error("in a skill")

    with pytest.raises(error, match="in a skill"):
        await decided(fail, None)


async def test_a_hung_decision_can_be_cancelled():
    release = threading.Event()
    with trio.move_on_after(0.02) as waiting:
        await decide_in_thread(release.wait, 10)
    release.set()
    assert waiting.cancelled_caught
