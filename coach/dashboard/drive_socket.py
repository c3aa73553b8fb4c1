"""Carries a page's requests of driving, which come too often for one POST each."""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

from starlette.exceptions import HTTPException
from starlette.websockets import WebSocket, WebSocketDisconnect

from coach.dashboard.access import NO_TOKEN, Authorisation
from coach.dashboard.app import json_object
from coach.dashboard.driving import DriveRequest
from coach.plain import encode
from teamrt.config.structure import structure
from teamrt.errors import InputError

Drive = Callable[[DriveRequest], Awaitable[dict[str, Any]]]


async def serve_driving(drive: Drive, access: Authorisation, websocket: WebSocket) -> None:
    """Each request gets one answer. When the page goes, its session ends."""
    await websocket.accept()
    asked: DriveRequest | None = None
    with suppress(WebSocketDisconnect):
        while (message := await websocket.receive())["type"] != "websocket.disconnect":
            try:
                data = json_object(message.get("text") or "")
                if not access.allows(f"Bearer {data.pop('token', '')}"):
                    raise InputError(NO_TOKEN)
                answer = await drive(asked := structure(data, DriveRequest, ""))
            except InputError as error:
                answer = {"error": str(error)}
            except HTTPException as error:
                answer = {"error": error.detail}
            await websocket.send_text(encode(answer))
    if asked:
        with suppress(HTTPException):
            await drive(DriveRequest(asked.robot, asked.session, end=True))
