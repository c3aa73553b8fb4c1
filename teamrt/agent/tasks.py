"""The live agent: trio tasks that move values between the pure cores and the outside."""

from collections import deque
from collections.abc import Awaitable, Callable, Sequence
from typing import TypeAlias

import trio

from teamrt.agent.cycle import Cycle, CycleInput, CycleOutput, frame_timeout
from teamrt.agent.decider import Decide, decide_in_thread
from teamrt.agent.devices import Hardware
from teamrt.agent.telemetry import Telemetry
from teamrt.agent.wheel_driver import WheelDriver
from teamrt.config.settings import Settings
from teamrt.link.transport import Link
from teamrt.world.percepts import VisionFrame
from teamrt.world.world import World

Observer: TypeAlias = Callable[[CycleInput, CycleOutput], None]
"""Sees every cycle, in order, after its setpoint has left. It must not block."""

_FRAMES_KEPT = 8


class LiveAgent:
    """One robot: sensing, world model, skill selector and wheel driver.

    The link's and the drivers' own tasks belong to whoever opened them, and so outlive these.
    """

    def __init__(
        self,
        settings: Settings,
        cycle: Cycle,
        hardware: Hardware,
        link: Link,
        observers: Sequence[Observer] = (),
        run_decision: Callable[[Decide, World], Awaitable[CycleOutput]] = decide_in_thread,
    ) -> None:
        self._cycle = cycle
        self._hardware = hardware
        self._link = link
        self._observers = observers
        self._telemetry = Telemetry(settings)
        self._run_decision = run_decision
        self._wheel_driver = WheelDriver(settings, hardware.wheels, hardware.kicker)
        self._frame_timeout = frame_timeout(settings)
        self._frames: deque[VisionFrame] = deque(maxlen=_FRAMES_KEPT)
        self._frame_arrived = trio.Event()
        self._decided = trio.Event()

    async def run(self) -> None:
        """Plays until it is cancelled or a task fails. Its last act is to stop the wheels."""
        to_selector, worlds = trio.open_memory_channel[tuple[CycleInput, World]](1)
        try:
            self._wheel_driver.step()  # the first cycle needs a report
            async with trio.open_nursery() as nursery:
                nursery.start_soon(self._wheel_driver.run, name="wheel driver")
                nursery.start_soon(self._sense, name="sensing")
                nursery.start_soon(self._model_world, to_selector, name="world model")
                nursery.start_soon(self._select_skills, worlds, name="skill selector")
        finally:
            await self._wheel_driver.halt()

    async def _sense(self) -> None:
        while True:
            self._frames.append(await self._hardware.perception.next_frame())
            self._frame_arrived.set()
            # A driver that never waits would otherwise starve every other task.
            await trio.lowlevel.checkpoint()

    async def _model_world(self, worlds: trio.MemorySendChannel[tuple[CycleInput, World]]) -> None:
        deadline = trio.current_time() + self._frame_timeout
        while True:
            with trio.move_on_at(deadline):
                await self._frame_arrived.wait()
            self._frame_arrived, self._decided = trio.Event(), trio.Event()
            given = self._gather()
            deadline = given.now + self._frame_timeout
            worlds.send_nowait((given, self._cycle.perceive(given)))
            # Perceiving and deciding alternate strictly, so that a recording replays exactly.
            await self._decided.wait()

    def _gather(self) -> CycleInput:
        frames = tuple(self._frames)
        self._frames.clear()
        return CycleInput(
            now=trio.current_time(),
            frames=frames,
            drive=self._wheel_driver.report,
            kicker=self._hardware.kicker.read(),
            heard=self._link.take_heard(),
        )

    async def _select_skills(
        self, worlds: trio.MemoryReceiveChannel[tuple[CycleInput, World]]
    ) -> None:
        async for given, world in worlds:
            output = await self._run_decision(self._cycle.decide, world)
            self._wheel_driver.follow(output.setpoint)
            report = self._telemetry.for_sending(output.report, given.now, trio.current_time())
            self._link.publish(report, given.now)
            self._telemetry.log(output.report)
            for observe in self._observers:
                observe(given, output)
            self._decided.set()
