"""Another process's time on our clock, without the wait of each single message."""

from collections import deque
from math import inf

_WINDOW = 1.0  # s; too short for two clocks to drift apart
_RESET = 0.25  # s; a smaller step back is a message that was overtaken


class SenderClock:
    def __init__(self) -> None:
        self._offsets: deque[tuple[float, float]] = deque(maxlen=1000)
        self._sent = -inf

    def was_reset(self, sent: float) -> bool:
        return sent < self._sent - _RESET

    def offset(self, now: float, sent: float) -> float:
        """Our clock less the sender's, by the recent message that waited least on its way."""
        if self.was_reset(sent):
            self._offsets.clear()
        self._sent = sent
        self._offsets.append((now, now - sent))
        while self._offsets[0][0] < now - _WINDOW:
            self._offsets.popleft()
        return min(offset for _, offset in self._offsets)
