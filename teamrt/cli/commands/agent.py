"""`teamrt agent`: one robot."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer
from attrs import evolve

from teamrt.cli.options import ConfigOption, checked_settings
from teamrt.cli.recording import RecordSwitch, with_recording
from teamrt.cli.service import (
    FieldPortOption,
    LinkPortOption,
    LoopbackOption,
    on_loopback,
    run_service,
    with_ports,
)
from teamrt.config.settings import Settings
from teamrt.config.tables.drivers import DriverSettings
from teamrt.systemd import Heartbeat, ask_for_real_time
from teamrt.systems import require_unix

if TYPE_CHECKING:
    from teamrt.agent.tasks import Observer

SWITCH_INTERVAL = 0.001


def agent(
    robot: Annotated[int, typer.Option(metavar="N", help="This robot's shirt number.")],
    config: ConfigOption = None,
    link_port: LinkPortOption = None,
    loopback: LoopbackOption = False,
    field_port: FieldPortOption = None,
    simulated: Annotated[
        bool,
        typer.Option(
            "--simulated", help="Play on `teamrt field`, whatever [drivers] and [link] say."
        ),
    ] = False,
    real_time: Annotated[
        bool, typer.Option("--real-time", help="Take real-time priority, where it is allowed.")
    ] = False,
    calibrate: Annotated[
        bool, typer.Option("--calibrate", help="On START, drive what `teamrt calibrate` needs.")
    ] = False,
    record: RecordSwitch = None,
) -> None:
    """Run one robot until Ctrl-C or SIGTERM. Its last act is to stop the wheels."""
    require_unix("agent")
    import trio

    from drivers import BUILT_IN
    from roles.playbook import make_playbook
    from teamrt.agent.cycle import Cycle
    from teamrt.agent.devices import Hardware, open_hardware
    from teamrt.agent.tasks import LiveAgent
    from teamrt.decide.role import Task
    from teamrt.link.transport import Link, open_link
    from teamrt.record.entries import Member
    from teamrt.record.recorder import recording

    settings = with_ports(checked_settings(config, robot), link_port, field_port)
    if loopback or simulated:
        settings = on_loopback(settings)
    if simulated:
        settings = evolve(settings, drivers=DriverSettings(field_port=settings.drivers.field_port))
    settings = with_recording(settings, True if calibrate else record)
    task = Task("calibrate" if calibrate else "play")
    make_playbook(settings, robot, task)  # refuses a bad skill before any device is opened
    heartbeat = Heartbeat()

    async def play(link: Link, hardware: Hardware) -> None:
        cycle = Cycle(settings, robot, make_playbook(settings, robot, task))
        with (
            recording(Member(robot, settings, task), trio.current_time()) as recorder,
            _viewers(settings, robot) as viewers,
        ):
            observers: list[Observer] = [lambda *_: heartbeat.beat(), recorder, *viewers]
            await LiveAgent(settings, cycle, hardware, link, observers).run()

    async def run() -> None:
        if real_time:
            ask_for_real_time()
        # The link comes first: its port keeps a second agent away from the same hardware.
        async with (
            open_link(settings, robot) as link,
            open_hardware(settings, robot, BUILT_IN) as hardware,
        ):
            if simulated:
                from teamrt.sim.live.rehearsal import rehearse

                port = settings.drivers.field_port
                await rehearse(lambda: play(link, hardware), link, robot, port)
            else:
                await play(link, hardware)

    # Skills run in a thread; the wheel driver must not wait long for its turn.
    sys.setswitchinterval(SWITCH_INTERVAL)
    run_service(f"robot {robot}", run)


@contextmanager
def _viewers(settings: Settings, robot: int) -> Iterator[list["Observer"]]:
    if settings.drivers.ros2.rviz:
        from drivers.ros2.rviz import publishing

        with publishing(settings, robot) as observer:
            yield [observer]
    else:
        yield []
