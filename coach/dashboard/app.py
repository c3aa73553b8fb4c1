"""The page's routes."""

import mimetypes
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import trio
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Mount, Route, WebSocketRoute
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp
from starlette.websockets import WebSocket, WebSocketDisconnect

from coach.dashboard.guard import SameSiteOnly

_LOOK_INTERVAL = 0.01


def make_app(newest_state: Callable[[], str], host: str) -> ASGIApp:
    """Serves the page's files, and the state both on request and as a stream."""

    async def state(request: Request) -> Response:
        return Response(newest_state(), media_type="application/json")

    async def live(websocket: WebSocket) -> None:
        await websocket.accept()
        async with trio.open_nursery() as nursery:
            nursery.start_soon(_push, websocket, newest_state)
            while (await websocket.receive())["type"] != "websocket.disconnect":
                pass
            nursery.cancel_scope.cancel()

    # Some Windows registries call .js plain text, and browsers then refuse the modules.
    mimetypes.add_type("text/javascript", ".js")
    routes = [
        Route("/api/state", state),
        WebSocketRoute("/api/live", live),
        WebSocketRoute("/{other:path}", WebSocket.close),
        Mount("/", StaticFiles(directory=Path(__file__).with_name("static"), html=True)),
    ]
    return SameSiteOnly(Starlette(routes=routes), host)


async def _push(websocket: WebSocket, newest_state: Callable[[], str]) -> None:
    """A browser that falls behind skips states; nothing queues up for it."""
    sent = None
    with suppress(WebSocketDisconnect):
        while True:
            if (state := newest_state()) is not sent:
                await websocket.send_text(state)
                sent = state
            await trio.sleep(_LOOK_INTERVAL)
