"""What the commands share: `--config`, `--json`, and settings checked down to each skill."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from teamrt.config.load import Configuration, load_configuration
from teamrt.config.schema import nearest
from teamrt.config.settings import Settings
from teamrt.config.structure import structure
from teamrt.errors import InputError

DEFAULT_CONFIG = Path("team.toml")


def _named_or_default(path: Path | None) -> Path | None:
    if path is None and DEFAULT_CONFIG.exists():
        typer.echo(f"Using {DEFAULT_CONFIG.absolute()}", err=True)
        return DEFAULT_CONFIG
    return path


ConfigOption = Annotated[
    Path | None,
    typer.Option(
        "--config",
        metavar="FILE",
        help="The team's settings. Without it: ./team.toml if there is one, else the defaults.",
        callback=_named_or_default,
        show_default=False,
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]


def checked_settings(path: Path | None, robot: int | None = None) -> Settings:
    """One robot's settings, or the common ones, from a file without any mistake."""
    return checked_configuration(path).of(robot)


def checked_configuration(path: Path | None) -> Configuration:
    configuration = load_configuration(path)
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


def skill_classes() -> Mapping[str, type]:
    from roles.skills import SKILLS  # Late, so that commands without football start quickly.

    return SKILLS


def check_skills(settings: Settings, source: str, table: str) -> None:
    for name, values in settings.skills.items():
        skills = skill_classes()
        if name not in skills:
            raise InputError(
                f"{source}: {table}.{name}: unknown skill; did you mean {nearest(name, skills)}? "
                f"The skills are {', '.join(skills)}"
            )
        structure(values, skills[name], source, f"{table}.{name}")
