"""The `teamrt` command. Exit status: 0 done, 1 a check failed, 2 bad input."""

import sys
from importlib.metadata import version
from typing import Annotated

import typer

from teamrt.cli.agent import agent
from teamrt.cli.bench import bench
from teamrt.cli.calibrate import calibrate
from teamrt.cli.camera import camera
from teamrt.cli.check import check
from teamrt.cli.coach import coach
from teamrt.cli.drill import drill
from teamrt.cli.field import field
from teamrt.cli.init import init
from teamrt.cli.play import play
from teamrt.cli.replay import replay
from teamrt.cli.sim import sim
from teamrt.cli.tournament import tournament
from teamrt.errors import InputError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

app.command()(play)
app.command()(field)
app.command()(agent)
app.command()(init)
app.command()(check)
app.command()(sim)
app.command()(drill)
app.command()(coach)
app.command()(replay)
app.command()(calibrate)
app.command()(camera)
app.command()(tournament)
app.command()(bench)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"teamrt {version('teamrt')}")
        raise typer.Exit


@app.callback()
def _teamrt(
    _version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """The software of a RoboCup Middle Size League team: agents, coach and simulator."""


def main() -> None:
    try:
        app(prog_name="teamrt")
    except (InputError, ExceptionGroup) as error:
        # A trio nursery wraps whatever its tasks raise.
        mistakes, faults = ExceptionGroup("teamrt", [error]).split(InputError)
        if mistakes is None or faults is not None:
            raise
        typer.echo(f"Error: {_first(mistakes)}", err=True)
        sys.exit(2)


def _first(error: Exception) -> Exception:
    return _first(error.exceptions[0]) if isinstance(error, ExceptionGroup) else error
