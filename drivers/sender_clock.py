"""Another process's time on our clock, without the wait of each single message."""

from collections import deque
from math import inf

_WINDOW = 1.0  # s; too short for two clocks to drift apart
_GAP = 0.05  # s between messages; at 20 Hz or more, all time counts
_RESET = 0.25  # s; a smaller step back is a message that was overtaken


class SenderClock:
    """The window stands still during a gap, so messages that were held up keep their true age."""

    def __init__(self) -> None:
        #: Each is less than those after it, so the first is the least.
        self._offsets: deque[tuple[float, float]] = deque()
        self._sent = self._heard = -inf
        self._listened = 0.0

    def was_reset(self, sent: float) -> bool:
        return sent < self._sent - _RESET

    def offset(self, now: float, sent: float) -> float:
        """Our clock less the sender's, by the recent message that waited least on its way."""
        if self.was_reset(sent):
            self._offsets.clear()
        self._listened += min(now - self._heard, _GAP)
        self._sent, self._heard = sent, now
        while self._offsets and self._offsets[-1][1] >= now - sent:
            self._offsets.pop()
        self._offsets.append((self._listened, now - sent))
        while self._offsets[0][0] < self._listened - _WINDOW:
            self._offsets.popleft()
        return self._offsets[0][1]
