"""The dashboard over the running coach.

The coach's loop only takes a `LiveStatus` now and then. Everything else that a browser causes is
done by the server's thread, but for the controls, which that thread hands back to the coach's loop.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from time import monotonic
from typing import Any

import trio
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import BaseRoute, Route, WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect

from coach.dashboard.access import NO_TOKEN, Authorisation
from coach.dashboard.app import json_response, read_body
from coach.dashboard.controls import (
    BallRequest,
    Controls,
    Nothing,
    PlaceRequest,
    RoleRequest,
    WeightsRequest,
)
from coach.dashboard.drive_socket import serve_driving
from coach.dashboard.driving import DriveRequest, RefusedError
from coach.dashboard.learning import save_learnt
from coach.dashboard.live_status import LiveStatus, live_state
from coach.dashboard.moment import Moment
from coach.dashboard.rehearsal import FaultRequest
from coach.dashboard.safety import RobotRequest
from coach.dashboard.weights import WeightBook
from coach.plain import Exact, encode
from teamrt.game.commands import Call, Command

_LOOK_INTERVAL = 0.01
_LEASE = 3.0  # s for which a page's request for detail lasts, so that a dead page's ends


class Live:
    """Make it on the coach's loop. `on_change` is called there after each control.

    It is told whether to show the change at once; those of driving come too often for that.
    """

    def __init__(
        self,
        picture: LiveStatus,
        controls: Controls,
        weights: WeightBook,
        access: Authorisation,
        on_change: Callable[[bool], None],
    ) -> None:
        self.picture, self.weights = picture, weights
        self._access, self._on_change, self._roles = access, on_change, controls.roles
        self._controls: Mapping[str, tuple[type, Callable[[Any, float], str]]] = {
            "stop": (Nothing, controls.stop),
            "release": (Nothing, controls.release),
            "release-robot": (RobotRequest, controls.release_robot),
            "referee": (Call, controls.referee),
            "role": (RoleRequest, controls.role),
            "send": (PlaceRequest, controls.send),
            "drive": (DriveRequest, controls.drive),
            "ball": (BallRequest, controls.ball),
            "fault": (FaultRequest, controls.rehearsal.fault),
            "weights": (WeightsRequest, controls.weights),
        }
        self._rehearsal = controls.rehearsal.describe()
        self._coach_loop = trio.lowlevel.current_trio_token()
        self._one_save = trio.CapacityLimiter(1)
        self._encoded: tuple[LiveStatus | None, str] = None, ""
        #: By connection. Replaced and never changed, since another thread reads it.
        self._wishes: Mapping[int, tuple[int, float]] = {}

    @property
    def watched(self) -> set[int]:
        """The robots whose reasons a page is showing."""
        return {robot for robot, until in self._wishes.values() if monotonic() < until}

    def describe(self) -> Mapping[str, Any]:
        return {
            "mode": "live",
            "name": self.weights.settings.team.name,
            "file": self.weights.path.name,
            "commands": list(Command),
            "roles": self._roles,
            "manual_speed": self.weights.settings.manual.max_speed,
            **self._rehearsal,
        }

    async def moment(self, time: float) -> Moment:
        return self.picture.moment

    def routes(self) -> Sequence[BaseRoute]:
        drive = partial(self._carry_out, "drive")
        return [
            Route("/api/state", self._state),
            WebSocketRoute("/api/live", self._stream),
            WebSocketRoute("/api/drive", partial(serve_driving, drive, self._access)),
            Route("/api/control/save", self._save, methods=["POST"]),
            Route("/api/control/save-learnt", self._save_learnt, methods=["POST"]),
            Route("/api/control/{name}", self._control, methods=["POST"]),
        ]

    def _newest_state(self) -> str:
        """Encoded once for all browsers, and not at all for none."""
        if (picture := self.picture) is not self._encoded[0]:
            self._encoded = picture, encode(live_state(picture, self.weights))
        return self._encoded[1]

    async def _state(self, _: Request) -> Response:
        return json_response(self._newest_state())

    async def _stream(self, websocket: WebSocket) -> None:
        await websocket.accept()
        try:
            async with trio.open_nursery() as nursery:
                nursery.start_soon(self._send_states, websocket)
                while (message := await websocket.receive())["type"] != "websocket.disconnect":
                    self._watch(id(websocket), _requested_robot(message.get("text")))
                nursery.cancel_scope.cancel()
        finally:
            self._watch(id(websocket), None)

    async def _send_states(self, websocket: WebSocket) -> None:
        """A browser that falls behind skips states; nothing queues up for it."""
        sent = None
        with suppress(WebSocketDisconnect):
            while True:
                if (state := self._newest_state()) is not sent:
                    await websocket.send_text(state)
                    sent = state
                await trio.sleep(_LOOK_INTERVAL)

    def _watch(self, connection: int, robot: int | None) -> None:
        wishes = {key: asked for key, asked in self._wishes.items() if key != connection}
        if robot is not None:
            wishes[connection] = robot, monotonic() + _LEASE
        self._wishes = wishes

    async def _control(self, request: Request) -> Response:
        self._check_token(request)
        if (name := request.path_params["name"]) not in self._controls:
            raise HTTPException(
                404, f"The controls are {', '.join(self._controls)}, save and save-learnt."
            )
        asked: Any = await read_body(request, self._controls[name][0])
        return json_response(encode(await self._carry_out(name, asked)))

    async def _carry_out(self, name: str, asked: Any) -> dict[str, Any]:
        work = partial(self._work, self._controls[name][1], asked)
        on_coach_loop = partial(trio.from_thread.run_sync, work, trio_token=self._coach_loop)
        try:
            return await trio.to_thread.run_sync(on_coach_loop)
        except RefusedError as error:
            raise HTTPException(409, str(error)) from None
        except trio.RunFinishedError:
            raise HTTPException(503, "The coach is shutting down.") from None

    def _work(self, control: Callable[[Any, float], str], asked: Any) -> dict[str, Any]:
        done = control(asked, trio.current_time())
        self._on_change(not isinstance(asked, DriveRequest))
        return {"done": done, "time": Exact(trio.current_time())}

    async def _save(self, request: Request) -> Response:
        self._check_token(request)
        asked = await read_body(request, WeightsRequest)
        save = partial(self.weights.save, asked.field, asked.weights, self.picture.moment.orders)
        done = await trio.to_thread.run_sync(save, limiter=self._one_save)
        return json_response(encode({"done": done}))

    async def _save_learnt(self, request: Request) -> Response:
        self._check_token(request)
        await read_body(request, Nothing)
        reports = [report for report, _ in self.picture.moment.reports]
        save = partial(save_learnt, reports, self.weights)
        done = await trio.to_thread.run_sync(save, limiter=self._one_save)
        return json_response(encode({"done": done}))

    def _check_token(self, request: Request) -> None:
        if not self._access.allows(request.headers.get("authorization")):
            raise HTTPException(401, NO_TOKEN)


def _requested_robot(text: str | None) -> int | None:
    with suppress(ValueError, TypeError, KeyError, RecursionError):
        if type(robot := json.loads(text or "")["watch"]) is int:
            return robot
    return None
