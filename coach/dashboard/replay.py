"""The dashboard over a recording."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import trio
from attrs import asdict
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute, Route

from coach.dashboard.access import Authorisation
from coach.dashboard.app import json_response, make_app, number_in
from coach.dashboard.moment import Moment, Replayable
from coach.dashboard.server import listen, page_address, serving
from coach.dashboard.state import match_state
from coach.dashboard.weights import WeightBook
from coach.plain import Exact, encode
from teamrt.config.tables.coach import DashboardSettings
from teamrt.geometry import clamp

__all__ = ["serve_replay"]


async def serve_replay(
    source: Replayable, where: DashboardSettings, announce: Callable[[str], None]
) -> None:
    """Serve until cancelled. `announce` gets the page's address."""
    app = make_app(_Replay(source), where.host, Authorisation())
    with listen(where) as listener, serving(listener, app):
        announce(page_address(listener))
        await trio.sleep_forever()


class _Replay:
    def __init__(self, recording: Replayable) -> None:
        self._recording = recording
        self._reader = trio.CapacityLimiter(1)
        self.weights = WeightBook(recording.settings)

    def describe(self) -> Mapping[str, Any]:
        recording = self._recording
        events = sorted(recording.events, key=lambda event: event.time)
        return {
            "mode": "replay",
            "name": recording.name,
            "duration": Exact(recording.duration),
            "events": [asdict(event) | {"time": Exact(event.time)} for event in events],
        }

    async def moment(self, time: float) -> Moment:
        return await trio.to_thread.run_sync(self._read, time, 0, limiter=self._reader)

    def routes(self) -> Sequence[BaseRoute]:
        return [Route("/api/moment", self._show)]

    async def _show(self, request: Request) -> Response:
        time, step = number_in(request, "time"), number_in(request, "step")
        moment = await trio.to_thread.run_sync(self._read, time, step, limiter=self._reader)
        return json_response(encode(match_state(moment, self.weights)))

    def _read(self, time: float, step: float) -> Moment:
        recording = self._recording
        time = clamp(time, 0.0, recording.duration)
        return recording.moment(recording.step(time, step > 0) if step else time)
