"""Serves the page from a thread of its own, so that no browser can hold up the coach."""

import logging
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

import trio
from hypercorn.config import Config
from hypercorn.trio import serve
from hypercorn.typing import Framework
from starlette.types import ASGIApp

from teamrt.config.tables.coach import DashboardSettings
from teamrt.errors import InputError

_log = logging.getLogger(__name__)

_HEADERS = [
    (b"content-security-policy", b"default-src 'self'; frame-ancestors 'none'"),
    (b"x-content-type-options", b"nosniff"),
    (b"cache-control", b"no-cache"),
]
#: Small, so that a browser that wakes up is not first shown minutes of old play.
_SEND_BUFFER = 32_768


class _Config(Config):
    def response_headers(self, protocol: str) -> list[tuple[bytes, bytes]]:
        return super().response_headers(protocol) + _HEADERS


def listen(settings: DashboardSettings) -> socket.socket:
    """Take the page's port, or say why not."""
    try:
        family, *_, address = socket.getaddrinfo(
            settings.host, settings.port, type=socket.SOCK_STREAM
        )[0]
        listener = socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        reason = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise InputError(
            f"cannot serve the page on {settings.host}:{settings.port}: {reason}. Give an address "
            "of this computer and a free port with --http HOST:PORT (port 0 picks one), or set "
            "dashboard.host and dashboard.port"
        ) from None
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER)
    return listener


def page_address(listener: socket.socket, token: str | None = None) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    address = f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
    return f"{address}#token={token}" if token else address


@contextmanager
def serving(listener: socket.socket, app: ASGIApp) -> Iterator[None]:
    """Serves for the length of the block."""
    stopping = threading.Event()
    config = _Config()
    config.bind = [f"fd://{listener.dup().detach()}"]
    config.errorlog = _log
    config.graceful_timeout = 0
    config.websocket_max_message_size = 1024
    _log.setLevel(logging.WARNING)

    async def stopped() -> None:
        while not stopping.is_set():
            await trio.sleep(0.05)

    async def run_server() -> None:
        await serve(cast(Framework, app), config, shutdown_trigger=stopped)

    # Nobody waits for the thread: Hypercorn cannot be cancelled while a stalled browser blocks it.
    threading.Thread(target=trio.run, args=(run_server,), name="dashboard", daemon=True).start()
    try:
        yield
    finally:
        stopping.set()
