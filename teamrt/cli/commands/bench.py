"""`teamrt bench`: this computer's timing."""

import os
import platform
import sys
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer
from attrs import asdict

from teamrt.cli.options import ConfigOption, JsonOption, checked_configuration
from teamrt.cli.output import print_json
from teamrt.errors import InputError
from teamrt.systems import require_linux


def bench(
    robot: Annotated[
        int | None,
        typer.Option(metavar="N", help="Whose settings the live agent has. Default: the last."),
    ] = None,
    match: Annotated[
        float, typer.Option(metavar="S", help="Seconds of each simulated match.")
    ] = 20.0,
    live: Annotated[
        float, typer.Option(metavar="S", help="Seconds of the live agent; 1800 is a whole match.")
    ] = 10.0,
    config: ConfigOption = None,
    json: JsonOption = False,
) -> None:
    """Measure whether this computer holds the configured rates. No hardware is touched."""
    require_linux("`teamrt bench`")
    from roles.fields import SUPPORT
    from teamrt.bench.suite import measure
    from teamrt.cli.simulation import SOFTWARE

    for flag, seconds, most in ("--match", match, 600), ("--live", live, 86400):
        if not 0.5 <= seconds <= most:
            raise InputError(f"{flag}: {seconds:g} is impossible; give 0.5 to {most} seconds")
    ours = checked_configuration(config)
    computer, figures = _computer(), []
    heading = "Python {python} ({interpreter}) on {processor}, {cores} cores, load {load:.1f}"
    typer.echo(heading.format_map(computer), err=json)
    number = ours.common.team.robots[-1] if robot is None else robot
    suite = partial(measure, SOFTWARE, SUPPORT, "teamrt.cli.bench_agent")
    for figure in suite(config=config, ours=ours, robot=number, match=match, live=live):
        figures.append(figure)
        typer.echo(figure.line(), err=json)
    holds = all(figure.met for figure in figures if figure.needed)
    if json:
        named = {each.name: {**asdict(each), "met": each.met} for each in figures}
        print_json({"holds_rates": holds, "computer": computer, "figures": named})
    elif holds:
        typer.echo("This computer holds the configured rates.")
    else:
        typer.echo(
            "This computer does not hold the configured rates. Close other programs, "
            "or lower agent.wheel_rate or the camera's rate."
        )
    raise typer.Exit(0 if holds else 1)


def _computer() -> dict[str, Any]:
    return {
        "python": platform.python_version(),
        "interpreter": str(Path(sys.executable).resolve()),
        "processor": platform.machine(),
        "cores": os.cpu_count(),
        "load": round(os.getloadavg()[0], 2),
    }
