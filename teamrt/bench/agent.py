"""The live agent that `teamrt bench` measures: the real tasks, on a playback."""

from pathlib import Path

import trio

from teamrt.agent.cycle import Cycle
from teamrt.agent.devices import Hardware
from teamrt.agent.tasks import LiveAgent
from teamrt.bench.live import LiveRun, watch
from teamrt.bench.playback import Playback
from teamrt.config.settings import Settings
from teamrt.decide.role import Task
from teamrt.link.transport import open_link
from teamrt.record.entries import Member
from teamrt.record.recorder import recording


async def run_on_playback(
    settings: Settings, robot: int, cycle: Cycle, inputs: Path, seconds: float
) -> LiveRun:
    async with open_link(settings, robot) as link, trio.open_nursery() as nursery:
        playback = Playback(settings, inputs, link)
        hardware = Hardware(playback, playback.kicker, playback)
        with recording(Member(robot, settings, Task()), trio.current_time()) as recorder:
            agent = LiveAgent(settings, cycle, hardware, playback, (playback.observe, recorder))
            nursery.start_soon(agent.run)
            measured = await watch(playback, seconds)
            nursery.cancel_scope.cancel()
    return measured
