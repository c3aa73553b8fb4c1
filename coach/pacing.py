"""A steady beat for the coach's tasks."""

import trio


class Beat:
    """Keeps its rate however long each turn takes, and never bursts to make up for a late one."""

    def __init__(self, rate: float) -> None:
        self._period = 1 / rate
        self._due = trio.current_time()

    async def wait(self) -> None:
        self._due = max(self._due + self._period, trio.current_time())
        await trio.sleep_until(self._due)
