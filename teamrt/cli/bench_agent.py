"""The live agent of `teamrt bench`: a process like `teamrt agent`'s, but on a playback."""

import json
import sys
from pathlib import Path

import trio
from attrs import asdict, evolve

import teamrt.cli.main  # noqa: F401 - the real agent pays for this import too
from roles.playbook import make_playbook
from teamrt.agent.cycle import Cycle
from teamrt.agent.devices import Hardware
from teamrt.agent.tasks import Agent
from teamrt.bench.live import watch
from teamrt.bench.playback import Playback
from teamrt.cli.agent import SWITCH_INTERVAL
from teamrt.cli.options import checked_settings
from teamrt.cli.processes import free_base_port
from teamrt.cli.service import on_loopback, run_service, with_ports
from teamrt.decide.role import Task
from teamrt.link.transport import open_link
from teamrt.record.entries import Member
from teamrt.record.recorder import recording


def main(config: str | None, robot: int, inputs: str, rate: float, seconds: float) -> None:
    settings = on_loopback(checked_settings(Path(config) if config else None, robot))
    settings = evolve(
        with_ports(settings, free_base_port([0, *settings.team.robots])),
        agent=evolve(settings.agent, wheel_rate=rate),
        record=evolve(settings.record, folder=str(Path(inputs).with_name("recordings"))),
    )
    cycle = Cycle(settings, robot, make_playbook(settings, robot, Task()))

    async def run() -> None:
        async with open_link(settings, robot) as link, trio.open_nursery() as nursery:
            playback = Playback(settings, Path(inputs), link)
            hardware = Hardware(playback, playback.kicker, playback)
            with recording(Member(robot, settings, Task()), trio.current_time()) as recorder:
                agent = Agent(settings, cycle, hardware, playback, (playback.observe, recorder))
                nursery.start_soon(agent.run)
                print(json.dumps(asdict(await watch(playback, seconds))), flush=True)
                nursery.cancel_scope.cancel()

    sys.setswitchinterval(SWITCH_INTERVAL)
    run_service("bench", run)


if __name__ == "__main__":
    main(*json.loads(sys.argv[1]))
