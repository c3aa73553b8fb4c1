"""A robot with neither kicker nor ball handler. It plays on, and tells the team it cannot kick."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from teamrt.agent.devices import Devices
from teamrt.config.settings import Settings
from teamrt.motion.commands import Kick
from teamrt.world.percepts import KickerReading

ABSENT = KickerReading(ready=False, fault="no kicker is fitted")


class _NoKicker:
    def read(self) -> KickerReading:
        return ABSENT

    def grip(self, on: bool) -> None:
        pass

    def kick(self, kick: Kick) -> None:
        pass


@asynccontextmanager
async def connect(settings: Settings, robot: int) -> AsyncIterator[Devices]:
    yield Devices(kicker=_NoKicker())
