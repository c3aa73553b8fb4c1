"""Watches the processes of `teamrt play`, and decides when the match is at its end."""

import json
import logging
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import trio
from attrs import asdict

from teamrt.sim.live.processes import describe_end, lines_of, open_children
from teamrt.sim.live.result import FieldResult

FIELD = "the field"
COACH = "the coach"

_BAD_INPUT = 2

_log = logging.getLogger(__name__)


class Supervisor:
    """A team plays on without a robot, but not without the field, the coach or any robot."""

    def __init__(self, commands: Mapping[str, Sequence[str]], announce: Callable[[str], None]):
        self._commands = commands
        self._announce = announce
        self._dashboard: str | None = None
        self._field_result: dict[str, Any] = asdict(FieldResult())
        self._died: dict[str, int] = {}

    @property
    def result(self) -> dict[str, Any]:
        return {**self._field_result, "dashboard": self._dashboard, "died": list(self._died)}

    @property
    def status(self) -> int:
        return _BAD_INPUT if _BAD_INPUT in self._died.values() else int(bool(self._died))

    async def run(self) -> None:
        async with (
            trio.open_nursery() as readers,
            open_children(self._commands) as children,
            trio.open_nursery() as watchers,
        ):
            for name, child in children.items():
                readers.start_soon(self._read, name, child)
                watchers.start_soon(self._watch, name, child, watchers.cancel_scope)

    async def _watch(self, name: str, child: trio.Process, match: trio.CancelScope) -> None:
        status = await child.wait()
        if name != FIELD or status != 0:
            self._died[name] = status
            if status != _BAD_INPUT:  # which the child has explained itself
                _log.error("%s %s", name, describe_end(status))
        robots_left = self._commands.keys() - self._died.keys() - {FIELD, COACH}
        if name in (FIELD, COACH) or status == _BAD_INPUT or not robots_left:
            match.cancel()

    async def _read(self, name: str, child: trio.Process) -> None:
        """Shielded, because the field gives its result as it ends; the pipe closes with it."""
        with trio.CancelScope(shield=True):
            async for line in lines_of(child):
                if name == FIELD and line.startswith("{"):
                    self._field_result = json.loads(line)
                    continue
                if name == COACH and "http://" in line:
                    self._dashboard = line[line.index("http://") :].split()[0]
                self._announce(line)
