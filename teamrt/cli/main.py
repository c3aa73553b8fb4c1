"""The `teamrt` command. Exit status: 0 done, 1 a check failed, 2 bad input, 130 Ctrl-C."""

import sys

try:
    from importlib.metadata import version
    from io import TextIOWrapper
    from typing import Annotated

    import typer

    from teamrt.cli.clashes import refuse_shadowing
    from teamrt.cli.commands.agent import agent
    from teamrt.cli.commands.bench import bench
    from teamrt.cli.commands.calibrate import calibrate
    from teamrt.cli.commands.camera import camera
    from teamrt.cli.commands.check import check
    from teamrt.cli.commands.coach import coach
    from teamrt.cli.commands.drill import drill
    from teamrt.cli.commands.field import field
    from teamrt.cli.commands.init import init
    from teamrt.cli.commands.play import play
    from teamrt.cli.commands.replay import replay
    from teamrt.cli.commands.sim import sim
    from teamrt.cli.commands.tournament import tournament
    from teamrt.errors import InputError
except KeyboardInterrupt:  # loading takes long enough for a Ctrl-C to land in it
    sys.exit(130)

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

app.command(short_help="Play a live match on a simulated field.")(play)
app.command(short_help="Serve a simulated field and referee box.")(field)
app.command()(agent)
app.command()(init)
app.command()(check)
app.command()(sim)
app.command(short_help="Simulate one scenario, or compare methods in a study.")(drill)
app.command(short_help="Run the base station and its dashboard.")(coach)
app.command()(replay)
app.command(short_help="Fit delay, carpet, bounce and kicker to a recording.")(calibrate)
app.command(short_help="Show what the camera driver sees in a picture.")(camera)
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
    if isinstance(sys.stdout, TextIOWrapper) and sys.stdout.errors == "strict":
        sys.stdout.reconfigure(errors="backslashreplace")  # a Windows pipe has a small code page
    try:
        refuse_shadowing()
        app(prog_name="teamrt")
    except (InputError, BaseExceptionGroup) as error:
        # A trio nursery wraps whatever its tasks raise.
        raised = BaseExceptionGroup("teamrt", [error])
        if raised.subgroup(KeyboardInterrupt):
            sys.exit(130)
        mistakes, faults = raised.split(InputError)
        if mistakes is None or faults is not None:
            raise
        typer.echo(f"Error: {_first(mistakes)}", err=True)
        sys.exit(2)


def _first(error: Exception) -> Exception:
    return _first(error.exceptions[0]) if isinstance(error, ExceptionGroup) else error
