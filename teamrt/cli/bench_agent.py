"""The arguments and output of the process that `teamrt bench` starts for its live agent."""

import json
import sys
from pathlib import Path

from attrs import asdict, evolve

import teamrt.cli.main  # noqa: F401 - the real agent pays for this import too
from roles.playbook import make_playbook
from teamrt.agent.cycle import Cycle
from teamrt.bench.agent import run_on_playback
from teamrt.cli.commands.agent import SWITCH_INTERVAL
from teamrt.cli.options import checked_settings
from teamrt.cli.service import on_loopback, run_service, with_ports
from teamrt.decide.role import Task
from teamrt.sim.live.processes import free_base_port


def main(config: str | None, robot: int, inputs: str, rate: float, seconds: float) -> None:
    settings = on_loopback(checked_settings(Path(config) if config else None, robot))
    settings = evolve(
        with_ports(settings, free_base_port([0, *settings.team.robots])),
        agent=evolve(settings.agent, wheel_rate=rate),
        record=evolve(settings.record, folder=str(Path(inputs).with_name("recordings"))),
    )
    cycle = Cycle(settings, robot, make_playbook(settings, robot, Task()))

    async def run() -> None:
        measured = await run_on_playback(settings, robot, cycle, Path(inputs), seconds)
        print(json.dumps(asdict(measured)), flush=True)

    sys.setswitchinterval(SWITCH_INTERVAL)
    run_service("bench", run)


if __name__ == "__main__":
    main(*json.loads(sys.argv[1]))
