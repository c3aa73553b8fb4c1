"""`teamrt play`: the whole team on this machine, as on match day."""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from teamrt.cli.commands.coach import with_page_at
from teamrt.cli.commands.field import DurationOption, OpponentOption, SeedOption, print_result
from teamrt.cli.commands.sim import TraceOption
from teamrt.cli.files import check_writable, refuse_overwriting
from teamrt.cli.options import ConditionsOption, ConfigOption, JsonOption, checked_settings
from teamrt.cli.recording import RecordSwitch
from teamrt.cli.service import run_service
from teamrt.config.settings import Settings
from teamrt.config.tables.coach import DashboardSettings
from teamrt.link.sockets import LOOPBACK
from teamrt.systems import require_unix

# The team link takes the base port plus each member's number, which is under 100.
_FIELD_OFFSET = 100
_REFEREE_OFFSET = 101


def play(
    config: ConfigOption = None,
    duration: DurationOption = None,
    opponent: OpponentOption = "chaser",
    seed: SeedOption = 1,
    http: Annotated[
        str | None,
        typer.Option(metavar="HOST:PORT", help="Where to serve the page. Default: a free port."),
    ] = None,
    trace: TraceOption = None,
    record: RecordSwitch = None,
    as_json: JsonOption = False,
    conditions: ConditionsOption = None,
) -> None:
    """Play a live match: a simulated field, the coach and every agent, each a process."""
    require_unix("play")
    from teamrt.sim.live.processes import free_base_port
    from teamrt.sim.live.supervisor import COACH, FIELD, Supervisor

    settings = checked_settings(config)
    http = http or _any_port_unless_chosen(settings)
    _refuse_what_a_child_would(settings, config, http, trace)
    robots = settings.team.robots
    base = free_base_port([0, *robots, _FIELD_OFFSET, _REFEREE_OFFSET])
    field_port, referee_port = base + _FIELD_OFFSET, base + _REFEREE_OFFSET
    command = partial(_command_line, config=config)
    commands = {
        FIELD: command(
            "field",
            "--json",
            field_port=field_port,
            refbox_port=referee_port,
            duration=duration,
            opponent=opponent,
            seed=seed,
            trace=trace,
            conditions=conditions,
        ),
        COACH: command(
            "coach",
            "--simulated",
            link_port=base,
            field_port=field_port,
            refbox=f"{LOOPBACK}:{referee_port}",
            http=http,
        ),
    }
    for robot in robots:
        commands[f"robot {robot}"] = command(
            "agent", "--simulated", "--loopback", robot=robot, link_port=base, field_port=field_port
        )
    if record is not None:
        for name in commands.keys() - {FIELD}:
            commands[name].append("--record" if record else "--no-record")

    supervisor = Supervisor(commands, announce=partial(typer.echo, err=as_json))
    run_service("play", supervisor.run)
    if supervisor.status != 2:
        print_result(supervisor.result, as_json)
    raise typer.Exit(supervisor.status)


def _refuse_what_a_child_would(
    settings: Settings, config: Path | None, http: str | None, trace: Path | None
) -> None:
    """By the time that one process has refused, the others have begun their recordings."""
    from coach.dashboard.server import listen

    refuse_overwriting("--trace", trace, config)
    check_writable("--trace", trace)
    listen(with_page_at(settings, http).dashboard).close()


def _command_line(*words: str, **options: object) -> list[str]:
    given = {name.replace("_", "-"): value for name, value in options.items() if value is not None}
    return [*words, *(f"--{name}={value}" for name, value in given.items())]


def _any_port_unless_chosen(settings: Settings) -> str | None:
    """Two matches can then run side by side."""
    return f"{LOOPBACK}:0" if settings.dashboard == DashboardSettings() else None
