"""`teamrt check`: finds the mistakes in a configuration before a robot does."""

from typing import Annotated

import typer

from teamrt.cli.options import ConfigOption, JsonOption, checked_configuration
from teamrt.cli.output import print_json
from teamrt.errors import InputError


def check(
    config: ConfigOption = None,
    robot: Annotated[
        int | None, typer.Option(metavar="N", help="Report on this robot, with its overrides.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Check a configuration, with every robot's overrides."""
    if config is None:
        raise InputError("team.toml: not in this folder; give --config FILE, or run `teamrt init`")
    configuration = checked_configuration(config)
    settings = configuration.of(robot)
    if as_json:
        print_json({"ok": True, "config": config, "robot": robot, "settings": settings})
        return
    field = settings.field
    typer.echo(f"{config} is valid: {settings.team.name} on {field.length:g} x {field.width:g} m")
    for number in configuration.robots if robot is None else (robot,):
        own = configuration.of(number)
        body = own.platform
        typer.echo(
            f"  robot {number}: {body.preset}, {len(body.wheel_angles)} {body.drive} wheels, "
            f"{body.max_speed:g} m/s, {body.max_acceleration:g} m/s², "
            f"delay {body.delay * 1000:g} ms{'' if own == configuration.common else ' (overrides)'}"
        )
