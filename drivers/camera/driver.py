"""The `camera` driver: a thread reads and looks, and the trio loop gets the newest frame."""

import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from math import inf
from threading import Event, Thread

import trio

from drivers.camera.detector import Detections, Detector
from drivers.camera.source import Pictures, pictures
from teamrt.agent.devices import Devices
from teamrt.config.settings import Settings
from teamrt.world.percepts import VisionFrame

__all__ = ["connect"]

_CLOSING = 1.0  # s to wait for the thread; a hung device must not keep the agent from ending


class _Camera:
    def __init__(self, settings: Settings) -> None:
        self._eye = Detector(settings)
        self._oldest = settings.agent.vision_timeout
        self._token = trio.lowlevel.current_trio_token()
        self._news = trio.Event()
        self._newest: tuple[float, Detections] | Exception | None = None
        self._returned = -inf

    def watch(self, source: Pictures) -> None:
        """The thread."""
        with suppress(trio.RunFinishedError):
            try:
                for taken, image in source:
                    self._token.run_sync_soon(self._deliver, (taken, self._eye.look(image)))
            except Exception as error:
                self._token.run_sync_soon(self._deliver, error)

    def _deliver(self, news: tuple[float, Detections] | Exception) -> None:
        self._newest = news
        self._news.set()

    async def next_frame(self) -> VisionFrame:
        while True:
            await self._news.wait()
            if isinstance(self._newest, Exception):
                raise self._newest
            assert self._newest is not None
            (taken, seen), self._news = self._newest, trio.Event()
            # Trio's clock has an offset of its own.
            now, age = trio.current_time(), time.monotonic() - taken
            if age < self._oldest and now - age > self._returned:
                self._returned = now - age
                return seen.frame(self._returned)


@asynccontextmanager
async def connect(settings: Settings, robot: int) -> AsyncIterator[Devices]:
    closing = Event()
    source, camera = pictures(settings, closing), _Camera(settings)
    thread = Thread(target=camera.watch, args=(source,), name="camera", daemon=True)
    thread.start()
    try:
        yield Devices(perception=camera)
    finally:
        closing.set()
        with trio.CancelScope(shield=True):
            await trio.to_thread.run_sync(thread.join, _CLOSING)
