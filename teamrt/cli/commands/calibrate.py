"""`teamrt calibrate`: fit the robot's and the ball's figures to a recording."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from teamrt.cli.options import JsonOption
from teamrt.cli.output import print_json
from teamrt.errors import InputError

if TYPE_CHECKING:
    from teamrt.calibrate import Fitted
    from teamrt.record.entries import Member
    from teamrt.record.reader import Recording


def calibrate(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A robot's recording, best of --calibrate.")
    ],
    robot: Annotated[
        int | None, typer.Option(metavar="N", help="Only this robot, under [robot.N.platform].")
    ] = None,
    json: JsonOption = False,
) -> None:
    """Fit the delay, the ball's slide, roll and bounce, and the kicker's curve."""
    from teamrt import calibrate as calibration
    from teamrt.record.reader import open_recording

    with open_recording(file) as recording:
        members = _robots(recording, robot)
        series = [calibration.Series.of(each.settings, recording.cycles(each)) for each in members]
    figures = calibration.calibrate(series)
    lines = _toml(figures, robot)
    if json:
        numbers = [member.number for member in members]
        print_json({"robots": numbers, "figures": {f.key: f for f in figures}, "toml": lines})
        return
    for figure in figures:
        typer.echo(f"{figure.key:28} {_in_words(figure)}")
    if lines:
        typer.echo(f"\nFor team.toml (± is the 95 % interval):\n\n{lines}", nl=False)
    if any(figure.value is None for figure in figures):
        typer.echo("\n`teamrt agent --robot N --calibrate` drives all that is needed.")


def _robots(recording: "Recording", number: int | None) -> list["Member"]:
    robots = [m for m in recording.run.members if m.side == "us" and not m.is_coach]
    if not robots:
        raise InputError(
            f"{recording.path}: holds no robot's sensor readings; give a robot's own recording"
        )
    numbers = ", ".join(str(each.number) for each in robots)
    chosen = [each for each in robots if number in (None, each.number)]
    if not chosen:
        raise InputError(f"--robot: {recording.path} has no robot {number}; use one of {numbers}")
    if any(each.settings.platform != chosen[0].settings.platform for each in chosen):
        raise InputError(f"{recording.path}: its robots' bodies differ; add --robot with {numbers}")
    return chosen


def _in_words(figure: "Fitted") -> str:
    if figure.value is None:
        return f"cannot tell: {figure.reason}"
    measured = f"{figure.value:.4f} ± {figure.uncertainty:.4f} {figure.unit}"
    return f"{measured:22} from {figure.samples} measurements"


def _toml(figures: Sequence["Fitted"], robot: int | None) -> str:
    tables: dict[str, str] = {}
    for figure in figures:
        table, key = figure.key.split(".")
        if table == "platform" and robot is not None:
            table = f"robot.{robot}.platform"
        if figure.value is not None:
            tables[table] = tables.get(table, f"[{table}]\n") + f"{key} = {figure.value:.4f}\n"
    return "\n".join(tables.values())
