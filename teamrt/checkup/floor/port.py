"""All that the floor test needs from outside, so that it runs live and in lockstep alike."""

from collections import deque
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from typing import Protocol

import trio
from attrs import frozen

from teamrt.agent.devices import Hardware
from teamrt.config.settings import Settings
from teamrt.motion.commands import Kick
from teamrt.world.percepts import KickerReading, VisionFrame, WheelReading

_FRAMES_KEPT = 8


@frozen
class Senses:
    """As the drivers give them, with nothing corrected."""

    now: float
    frames: Sequence[VisionFrame]
    wheels: WheelReading
    kicker: KickerReading


@frozen
class Person:
    """Whoever stands beside the robot."""

    tell: Callable[[str], None]
    #: May block. Returns "" if there is no answer.
    ask: Callable[[str], str]
    #: Takes the lines for `team.toml` as soon as they are proved, so that Ctrl-C cannot lose them.
    keep: Callable[[str], None]


class Port(Protocol):
    async def exchange(self, speeds: Sequence[float], grip: bool) -> Senses:
        """Commands the driver's outputs, and lets one period of the wheels pass."""

    def kick(self, kick: Kick) -> None: ...

    def tell(self, text: str) -> None: ...

    def keep(self, lines: str) -> None: ...

    async def ask(self, question: str) -> str:
        """The robot stands until the answer comes."""


@asynccontextmanager
async def live_port(settings: Settings, raw: Hardware, person: Person) -> AsyncIterator[Port]:
    """However it is left, Ctrl-C included, the wheels and the handler stop."""
    port = _LivePort(settings, raw, person)
    async with trio.open_nursery() as nursery:
        nursery.start_soon(port.collect_frames)
        try:
            yield port
        finally:
            try:
                raw.wheels.stop()
            finally:
                raw.kicker.grip(False)
        nursery.cancel_scope.cancel()


class _LivePort:
    def __init__(self, settings: Settings, raw: Hardware, person: Person) -> None:
        self._raw, self._person = raw, person
        self._period = 1 / settings.agent.wheel_rate
        self._still = (0.0,) * len(settings.platform.wheel_angles)
        self._frames: deque[VisionFrame] = deque(maxlen=_FRAMES_KEPT)

    async def collect_frames(self) -> None:
        while True:
            self._frames.append(await self._raw.perception.next_frame())
            await trio.lowlevel.checkpoint()

    async def exchange(self, speeds: Sequence[float], grip: bool) -> Senses:
        self._raw.wheels.drive(speeds)
        self._raw.kicker.grip(grip)
        await trio.sleep(self._period)
        frames = tuple(self._frames)
        self._frames.clear()
        return Senses(trio.current_time(), frames, self._raw.wheels.read(), self._raw.kicker.read())

    def kick(self, kick: Kick) -> None:
        self._raw.kicker.kick(kick)

    def tell(self, text: str) -> None:
        self._person.tell(text)

    def keep(self, lines: str) -> None:
        self._person.keep(lines)

    async def ask(self, question: str) -> str:
        async def stand() -> None:
            while True:
                await self.exchange(self._still, grip=False)

        async with trio.open_nursery() as nursery:
            nursery.start_soon(stand)
            answer = await trio.to_thread.run_sync(
                self._person.ask, question, abandon_on_cancel=True
            )
            nursery.cancel_scope.cancel()
        return answer
