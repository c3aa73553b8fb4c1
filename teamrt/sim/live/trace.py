"""Writes the trace of a live field, which knows the truth but not what the agents think."""

from collections.abc import Sequence
from typing import TextIO

from teamrt.game.commands import Call
from teamrt.sim.arena import TICK, Arena
from teamrt.sim.lockstep import Snapshot
from teamrt.sim.trace import trace_line

_PERIOD_TICKS = round(0.02 / TICK)


class LiveTrace:
    def __init__(self, arena: Arena, file: TextIO) -> None:
        self._arena, self._file = arena, file
        self._calls: list[Call] = []

    def after_tick(self, calls: Sequence[Call]) -> None:
        self._calls += calls
        if self._arena.physics.tick % _PERIOD_TICKS == 0 or self._arena.over:
            snapshot = Snapshot(self._arena.truth(), tuple(self._calls), contacts=(), outputs={})
            self._file.write(trace_line(snapshot))
            self._calls.clear()
