"""The connection to the referee box: calls in, world states out."""

import logging
import math
import os
import socket
import sys
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from enum import StrEnum

import trio

from coach.core import Coach
from coach.pacing import Beat
from coach.timed_call import TimedCall
from coach.world_state import encode_world_state
from teamrt.game.commands import Call, Command
from teamrt.game.refbox_wire import JsonDecoder, LegacyDecoder

_log = logging.getLogger(__name__)

_CONNECT_TIMEOUT = 5.0
_LONGEST_BACK_OFF = 16.0
#: TCP doubles its wait from 0.2 s, so this many unanswered tries take about 3 s.
_UNANSWERED_LIMIT = 4
_RATE_WINDOW = 2.0


class LinkState(StrEnum):
    NONE = "none"
    DOWN = "down"
    WAITING = "waiting"
    UP = "up"


class RefereeLink:
    """Keeps one connection to the box, and holds the team still whenever it is not welcome.

    `on_news` is called as soon as the referee has changed what the robots must do.
    """

    def __init__(self, coach: Coach, on_news: Callable[[], None]) -> None:
        self._on_news = on_news
        self._coach = coach
        self._settings = coach.settings.refbox
        host = self._settings.host
        self.address = f"[{host}]" if ":" in host else host
        self.address += f":{self._settings.port}" if host else ""
        self.state = LinkState.NONE
        self.label: str | None = None
        #: The newest calls, oldest first.
        self.calls: deque[TimedCall] = deque(maxlen=12)
        self._sent: deque[float] = deque(maxlen=256)
        self._up_since = 0.0
        if host:
            self.state = LinkState.DOWN
            coach.set_hold(f"connecting to the referee box at {self.address}")

    def world_state_rate(self, now: float) -> float | None:
        """How many a second the box has taken of late; None until there has been time to tell."""
        if self.state is not LinkState.UP or now - self._up_since < _RATE_WINDOW:
            return None
        return sum(time > now - _RATE_WINDOW for time in self._sent) / _RATE_WINDOW

    def pass_on(self, call: Call, now: float) -> None:
        """Give the coach a call, and keep it for the page."""
        self.calls.append(TimedCall(call, now, self._coach.tracker.state(now).clock))
        self._coach.referee(call, now)

    async def run(self) -> None:
        """Connect and reconnect until cancelled; with no box configured, return at once."""
        pause = interval = self._settings.retry_interval
        while self._settings.host:
            if await self._attempt():
                pause = interval
            else:
                # Each time the box turns us away it sends RESET to the teams that are playing.
                pause = max(interval, min(2 * pause, _LONGEST_BACK_OFF))
            await trio.sleep(pause)

    async def _attempt(self) -> bool:
        """Connect and stay while the link lasts. False if the box took the call and hung up."""
        try:
            with trio.fail_after(_CONNECT_TIMEOUT):
                stream = await trio.open_tcp_stream(
                    self._settings.host, self._settings.port, happy_eyeballs_delay=math.inf
                )
        except (OSError, UnicodeError, trio.TooSlowError) as error:
            self._go_down(_reason(error))
            return True
        async with stream:
            await self._converse(stream)
        welcomed = self.state is LinkState.UP
        self._coach.referee_lost(trio.current_time())
        if welcomed and self.calls[-1].call.command is Command.GAMEOVER:
            self.label = None
            self._set(LinkState.DOWN, "the match is over, and the referee box has closed")
        else:
            self._go_down("connection lost" if welcomed else "it hung up without a welcome")
        self._on_news()
        return welcomed

    async def _converse(self, stream: trio.SocketStream) -> None:
        _keep_alive(stream)
        self._set(LinkState.WAITING, "waiting for the referee box's operator to accept us")
        legacy = self._settings.protocol == "legacy"
        decoder = LegacyDecoder(self._settings.colour) if legacy else JsonDecoder()
        async with trio.open_nursery() as nursery:
            nursery.start_soon(self._send_world_states, stream)
            nursery.start_soon(_cancel_when_unanswered, stream, nursery.cancel_scope)
            with suppress(trio.BrokenResourceError):
                async for data in stream:
                    for call in decoder.feed(bytes(data)):
                        self._obey(call, decoder.label)
                    self._on_news()
            nursery.cancel_scope.cancel()

    def _obey(self, call: Call, label: str | None) -> None:
        self.pass_on(call, trio.current_time())
        if call.command is Command.WELCOME:
            self.label, self._up_since = label, trio.current_time()
            self._set(LinkState.UP, None)

    async def _send_world_states(self, stream: trio.SocketStream) -> None:
        beat = Beat(self._settings.world_state_rate)
        # The reader notices a broken link too, after it has read the box's last words.
        with suppress(trio.BrokenResourceError):
            while True:
                if self.state is LinkState.UP:
                    situation = self._coach.situation(trio.current_time())
                    name = self._coach.settings.team.name
                    await stream.send_all(encode_world_state(situation, name))
                    self._sent.append(trio.current_time())
                await beat.wait()

    def _go_down(self, reason: str) -> None:
        self.label = None
        self._set(LinkState.DOWN, f"no link to the referee box at {self.address}: {reason}")

    def _set(self, state: LinkState, hold: str | None) -> None:
        if hold != self._coach.hold:
            _log.info("%s", hold or f"the referee box welcomes us as {self.label!r}")
        self.state = state
        self._coach.set_hold(hold)


def _reason(error: Exception) -> str:
    if isinstance(error, socket.gaierror | UnicodeError):
        return "unknown host"
    cause: BaseException | None = error.__cause__
    while isinstance(cause, BaseExceptionGroup):
        cause = cause.exceptions[0]
    if isinstance(cause, OSError) and cause.errno:
        return os.strerror(cause.errno).lower()
    return "no answer"


def _keep_alive(stream: trio.SocketStream) -> None:
    """The box may be silent for minutes, so only TCP can tell whether it is still there."""
    stream.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    for name in ("TCP_KEEPIDLE", "TCP_KEEPINTVL"):
        if hasattr(socket, name):
            stream.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), 1)


async def _cancel_when_unanswered(stream: trio.SocketStream, scope: trio.CancelScope) -> None:
    """Notice a pulled cable, which TCP would retry for a quarter of an hour.

    TCP_USER_TIMEOUT would also drop a live box that merely stops reading our world states.
    """
    while sys.platform == "linux":
        _, _, retransmits, probes = stream.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, 4)
        if max(retransmits, probes) >= _UNANSWERED_LIMIT:
            scope.cancel()
        await trio.sleep(0.1)
