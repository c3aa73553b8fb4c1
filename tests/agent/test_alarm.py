import os

import pytest
import trio

from teamrt.agent.alarm import sleeper_for


@pytest.mark.parametrize("period", [0.001, 0.005])
async def test_a_sleep_never_ends_early_nor_hangs_on_a_past_deadline(period):
    with trio.fail_after(30), sleeper_for(period) as sleep_until:
        for ahead in (0.0003, -1.0, 0.0, 0.002):
            deadline = trio.current_time() + ahead
            await sleep_until(deadline)
            assert trio.current_time() >= deadline


async def test_it_follows_a_mock_clock_and_leaves_nothing_open(autojump_clock):
    first_free = os.dup(0)
    os.close(first_free)
    with sleeper_for(0.001) as sleep_until:
        await sleep_until(3600.0)
    assert trio.current_time() == 3600.0
    again = os.dup(0)
    os.close(again)
    assert again == first_free
