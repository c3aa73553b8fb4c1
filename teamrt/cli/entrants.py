"""The teams and opponents that a command line names."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from teamrt.cli.options import checked_configuration, under
from teamrt.config.load import Configuration
from teamrt.config.tables.rough import Conditions
from teamrt.config.toml_file import parse_toml
from teamrt.errors import InputError
from teamrt.limits import DEPTH, SWEPT, check_count


def opponent_named(
    name: str, ours: Configuration, conditions: Conditions | None = None
) -> str | Configuration:
    from teamrt.sim.sparring import SPARRING_TEAMS

    if name.lower() in SPARRING_TEAMS:
        return name.lower()
    if name.lower() == "self":
        return ours
    if not Path(name).exists():
        raise InputError(
            f"--opponent: {name} is neither an opponent nor a file; "
            f"use {', '.join(SPARRING_TEAMS)}, self, or the path of a team.toml"
        )
    theirs = checked_configuration(Path(name), under(conditions))
    check_same_field(name, theirs, ours)
    return theirs


def check_same_field(name: str, one: Configuration, other: Configuration) -> None:
    if one.common.field != other.common.field:
        raise InputError(f"{name}: field: differs between the teams; give both the same [field]")


def teams_named(
    files: Sequence[Path | None], sweep: str | None, conditions: Conditions | None = None
) -> dict[str, Configuration]:
    """Each file, with each of the swept values."""
    names = {file: str(file or "defaults") for file in files}
    if sweep is None:
        return {
            name: checked_configuration(file, under(conditions)) for file, name in names.items()
        }
    key, values = _swept(sweep)
    if conditions and key == "simulator.conditions":
        raise InputError("--conditions: --sweep tries several already; leave out one of the two")
    teams = {}
    for file, name in names.items():
        for value in values:
            changes: Any = value
            for table in reversed(key.split(".")):
                changes = {table: changes}
            for table, keys in under(conditions).items():
                changes[table] = {**changes.get(table, {}), **keys}
            try:
                teams[f"{name} with {key}={value}"] = checked_configuration(file, changes)
            except InputError as error:
                raise InputError(f"--sweep {key}={value}: {error}") from None
    return teams


def _swept(sweep: str) -> tuple[str, list[Any]]:
    key, _, listed = (part.strip() for part in sweep.partition("="))
    try:
        values = parse_toml(f"values = [{listed}]", "--sweep")["values"]
    except ValueError:  # The shell has taken the quotes off words.
        values = [word.strip() for word in listed.split(",")]
    if "." not in key or not values:
        raise InputError(
            f"--sweep: cannot read {sweep!r}; write TABLE.KEY=VALUE,VALUE, "
            "as in platform.max_speed=3,3.5,4"
        )
    check_count(len(values), SWEPT, "values", "--sweep")
    check_count(key.count("."), DEPTH, "dots in its key", "--sweep")
    return key, values
