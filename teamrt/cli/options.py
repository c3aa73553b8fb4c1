"""What the commands share: `--config`, `--json`, and settings checked down to each skill."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from teamrt.cli.clashes import name_clashes
from teamrt.config.load import Configuration, load_configuration
from teamrt.config.settings import Settings
from teamrt.config.tables.rough import Conditions
from teamrt.errors import InputError

if TYPE_CHECKING:
    from teamrt.config.describe import Table

DEFAULT_CONFIG = Path("team.toml")


def named_or_default(path: Path | None) -> Path | None:
    # Unlike `Path.exists`, this does not raise in a folder that the user may not look into.
    if path is None and os.access(DEFAULT_CONFIG, os.F_OK):
        typer.echo(f"Using {DEFAULT_CONFIG.absolute()}", err=True)
        return DEFAULT_CONFIG
    return path


ConfigOption = Annotated[
    Path | None,
    typer.Option(
        "--config",
        metavar="FILE",
        help="The team's settings. Without it: ./team.toml if there is one, else the defaults.",
        callback=named_or_default,
        show_default=False,
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
ConditionsOption = Annotated[
    Conditions | None,
    typer.Option(
        case_sensitive=False,
        help="rough adds the lasting errors of real robots. Without it: simulator.conditions.",
    ),
]


def under(conditions: Conditions | None) -> dict[str, Any]:
    """The changes to a configuration that `--conditions` asks for."""
    return {"simulator": {"conditions": conditions}} if conditions else {}


def checked_settings(path: Path | None, robot: int | None = None) -> Settings:
    """One robot's settings, or the common ones, from a file without any mistake."""
    return checked_configuration(path).of(robot)


def checked_configuration(
    path: Path | None, changes: Mapping[str, Any] | None = None
) -> Configuration:
    configuration = load_configuration(path, changes)
    check_skills(configuration.common, configuration.source, "skills")
    for number, settings in configuration.robots.items():
        check_skills(settings, configuration.source, f"robot.{number}.skills")
    _check_driver_names(configuration)
    return configuration


def _check_driver_names(configuration: Configuration) -> None:
    from drivers import BUILT_IN
    from teamrt.agent.devices import DEVICES, locate_driver

    members = {f"robot.{number}.": own for number, own in configuration.robots.items()}
    for prefix, settings in {"": configuration.common, **members}.items():
        for device in DEVICES:
            try:
                locate_driver(getattr(settings.drivers, device), device, BUILT_IN)
            except InputError as error:
                raise InputError(f"{configuration.source}: {prefix}{error}") from None


def described_tables() -> list["Table"]:
    """Every table of `team.toml`, the built-in skills and mu-fields included."""
    from roles.catalogue import SKILLS
    from roles.fields import MU_FIELDS
    from teamrt.config.describe import tables

    fields = {name: (each.meaning, each.defaults) for name, each in MU_FIELDS.items()}
    return tables(SKILLS, fields=fields)


def check_skills(settings: Settings, source: str, table: str) -> None:
    """Checks all that only the football knows. The user's modules may stand beside `source`."""
    from roles.catalogue import check_tactics  # Late, so that other commands start quickly.
    from teamrt.agent.devices import DEVICES

    folder = str(Path(source).absolute().parent)
    tactics, drivers = settings.tactics, (getattr(settings.drivers, name) for name in DEVICES)
    named = (*tactics.skills, *tactics.plays, *tactics.roles, *tactics.terms, *drivers)
    name_clashes(Path(folder), named)
    if folder not in sys.path:
        sys.path.append(folder)
    try:
        check_tactics(settings)
    except InputError as error:
        raise InputError(f"{source}: {table.removesuffix('skills')}{error}") from None
