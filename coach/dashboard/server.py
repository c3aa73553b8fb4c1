"""Serves the page from a thread of its own, so that no browser can hold up the coach."""

import logging
import socket
import threading
from collections.abc import Callable
from typing import cast

import trio
from hypercorn.config import Config
from hypercorn.trio import serve
from hypercorn.typing import Framework

from coach.dashboard.app import make_app
from coach.pacing import Beat
from teamrt.config.coach import DashboardSettings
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


def page_address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


async def serve_dashboard(
    listener: socket.socket, settings: DashboardSettings, encode_state: Callable[[], str]
) -> None:
    """Serve until cancelled. `encode_state` runs in this task, once a frame for all browsers."""
    state, stopping = encode_state(), threading.Event()
    app = make_app(lambda: state, settings.host)
    config = _Config()
    config.bind = [f"fd://{listener.dup().detach()}"]
    config.errorlog = _log
    config.graceful_timeout = 0
    config.websocket_max_message_size = 65_536
    _log.setLevel(logging.WARNING)

    async def stopped() -> None:
        while not stopping.is_set():
            await trio.sleep(0.05)

    async def run_server() -> None:
        await serve(cast(Framework, app), config, shutdown_trigger=stopped)

    # Nobody waits for the thread: Hypercorn cannot be cancelled while a stalled browser blocks it.
    threading.Thread(target=trio.run, args=(run_server,), name="dashboard", daemon=True).start()
    beat = Beat(settings.frame_rate)
    try:
        while True:
            await beat.wait()
            state = encode_state()
    finally:
        stopping.set()
