"""Keeps other web sites, open in the same browser, away from the coach."""

import ipaddress
import socket
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose


class SameSiteOnly:
    """Refuses a Host that is not this computer (DNS rebinding) and an Origin that is not Host."""

    def __init__(self, app: ASGIApp, host: str) -> None:
        self._app = app
        computer = socket.gethostname().lower()
        self._names = {"localhost", host.lower(), computer, f"{computer}.local"}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self._app
        if scope["type"] != "lifespan" and not self._allows(Headers(scope=scope)):
            refusal = PlainTextResponse("Open the address that the coach printed.", 403)
            app = refusal if scope["type"] == "http" else WebSocketClose()
        await app(scope, receive, send)

    def _allows(self, headers: Headers) -> bool:
        host, origin = headers.get("host", "").lower(), headers.get("origin")
        if origin is not None and origin.lower() != f"http://{host}":
            return False
        try:
            name = urlsplit(f"//{host}").hostname or ""
            if name not in self._names:
                ipaddress.ip_address(name)  # an address in digits cannot be rebound
        except ValueError:
            return False
        return True
