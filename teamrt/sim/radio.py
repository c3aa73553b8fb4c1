"""What a bad network does to frames: loses them, singly or in bursts, and delays them."""

from math import exp
from random import Random
from typing import Literal

Fading = Literal["path", "receiver", "sender"]
"""What one burst hits: the frames between two members, or all to or from one member."""


class Radio:
    """Its attributes may be changed during a run."""

    def __init__(
        self,
        chance: Random,
        loss: float = 0.0,
        burst: float = 0.0,
        jitter: float = 0.0,
        fading: Fading = "path",
    ) -> None:
        self.loss = loss
        #: The mean length of a burst in seconds; with 0, each frame is lost by its own chance.
        self.burst = burst
        #: A frame is delayed by up to so many seconds.
        self.jitter = jitter
        self.fading = fading
        #: The members that neither hear nor are heard.
        self.cut_off: set[int] = set()
        self._chance = chance
        self._states: dict[tuple[int, int], tuple[bool, float]] = {}

    def delay(self, sender: int, receiver: int, now: float) -> float | None:
        """How long this frame takes to this receiver; None if it never arrives."""
        if self._is_lost(sender, receiver, now) or not self.cut_off.isdisjoint((sender, receiver)):
            return None
        return self._chance.uniform(0.0, self.jitter) if self.jitter else 0.0

    def _is_lost(self, sender: int, receiver: int, now: float) -> bool:
        if not self.burst or self.loss >= 1.0:
            return self._chance.random() < self.loss
        # Gilbert's two states, in continuous time.
        key = (
            -1 if self.fading == "receiver" else sender,
            -1 if self.fading == "sender" else receiver,
        )
        odds = self.loss
        if key in self._states:
            was_lost, then = self._states[key]
            odds += (was_lost - odds) * exp((then - now) / (self.burst * (1.0 - self.loss)))
        lost = self._chance.random() < odds
        self._states[key] = lost, now
        return lost
