import os

import trio

from teamrt.agent.alarm import punctual_sleeper


async def test_a_sleep_never_ends_early_nor_hangs_on_a_past_deadline():
    with trio.fail_after(30), punctual_sleeper() as sleep_until:
        for ahead in (0.0003, -1.0, 0.0, 0.002, 0.005):
            deadline = trio.current_time() + ahead
            await sleep_until(deadline)
            assert trio.current_time() >= deadline


async def test_a_cancelled_sleep_does_not_shorten_the_next():
    with trio.fail_after(30), punctual_sleeper() as sleep_until:
        with trio.move_on_after(0):
            await sleep_until(trio.current_time() + 0.001)
        await trio.sleep(0.005)
        deadline = trio.current_time() + 0.02
        await sleep_until(deadline)
        assert trio.current_time() >= deadline


async def test_it_follows_a_mock_clock(autojump_clock):
    with punctual_sleeper() as sleep_until:
        await sleep_until(3600.0)
    assert trio.current_time() == 3600.0


async def test_it_leaves_nothing_open():
    first_free = os.dup(0)
    os.close(first_free)
    with punctual_sleeper() as sleep_until:
        await sleep_until(trio.current_time())
    again = os.dup(0)
    os.close(again)
    assert again == first_free
