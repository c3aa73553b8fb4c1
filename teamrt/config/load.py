"""Loads `team.toml`: the team's settings, and each robot's with its overrides applied."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs

from teamrt.config import schema
from teamrt.config.consistency import contradictions
from teamrt.config.lab_field import check_field, fitted, given_keys
from teamrt.config.settings import Settings
from teamrt.config.structure import structure
from teamrt.config.tables.platform import PLATFORMS
from teamrt.config.toml_file import read_toml
from teamrt.errors import InputError

__all__ = ["Configuration", "load_configuration", "load_settings"]

FORMAT = 1
_LINK_FOR_ALL = ("link.round", "link.base_port", "link.mode", "link.group", "link.budget")
_SAME_FOR_ALL = ("team", "field", "ends", "rules", *_LINK_FOR_ALL)


@attrs.frozen
class Configuration:
    """A whole file: what holds for the coach and the simulated field, and for each robot."""

    source: str
    common: Settings
    robots: Mapping[int, Settings]

    def of(self, robot: int | None) -> Settings:
        if robot is None:
            return self.common
        if robot not in self.robots:
            raise InputError(f"{self.source}: team.robots: {_not_in_team(robot, self.common)}")
        return self.robots[robot]


def load_settings(path: Path | str | None, robot: int | None = None) -> Settings:
    """One robot's settings, or the common ones; the defaults if there is no file."""
    return load_configuration(path).of(robot)


def load_configuration(
    path: Path | str | None, changes: Mapping[str, Any] | None = None
) -> Configuration:
    """Checks every robot's overrides, so that a mistake shows on whichever machine starts first.

    `changes` are tables that count as if they were written in the file.
    """
    source = "default settings" if path is None else str(path)
    data = _overridden({} if path is None else read_toml(path), changes or {})
    _check_format(data.pop("format", FORMAT), source)
    overrides = data.pop("robot", {})
    _refuse_misspelt_extras(data, source)
    check_field(data.get("field"), source)
    common = _settings(data, source, "")
    robots = dict.fromkeys(common.team.robots, common)
    for number, tables in _by_robot(overrides, common, source).items():
        robots[number] = _settings(_overridden(data, tables), source, f"robot.{number}", common)
    if path is not None:
        common = _with_key_file(common, Path(path))
        robots = {number: _with_key_file(own, Path(path)) for number, own in robots.items()}
    return Configuration(source, common, robots)


def _with_key_file(settings: Settings, config: Path) -> Settings:
    """Only the key's path is a setting, since settings are printed and recorded."""
    path = config.absolute().parent / (settings.link.key_file or "team.key")
    if not settings.link.key_file and not os.path.lexists(path):
        return settings
    return attrs.evolve(settings, link=attrs.evolve(settings.link, key_file=str(path)))


def _check_format(version: object, source: str) -> None:
    if type(version) is not int or version < 1:
        raise InputError(
            f"{source}: format: {version!r} is not a version number; write format = {FORMAT}"
        )
    if version > FORMAT:
        raise InputError(f"{source}: format: {version} is newer than this teamrt reads; upgrade it")


def _refuse_misspelt_extras(data: Mapping[str, Any], source: str) -> None:
    """`robot` and `format` are no fields of Settings, so `structure` would not suggest them."""
    known = schema.keys_of(Settings)
    for name, value in data.items():
        close = schema.nearest(name, (*known, "robot", "format"), cutoff=0.6)
        if close == "format" or (close == "robot" and isinstance(value, dict)):
            raise InputError(f"{source}: {name}: unknown key; did you mean {close}?")


def _by_robot(overrides: object, common: Settings, source: str) -> dict[int, dict[str, Any]]:
    example = "write a heading such as [robot.3.platform]"
    if not isinstance(overrides, dict):
        raise InputError(f"{source}: robot: expected a table for each shirt number; {example}")
    result = {}
    for name, tables in overrides.items():
        at = f"{source}: robot.{name}"
        if not name.isdecimal() or str(int(name)) != name or not isinstance(tables, dict):
            raise InputError(f"{at}: expected a shirt number and a table; {example}")
        if int(name) not in common.team.robots:
            raise InputError(f"{at}: {_not_in_team(int(name), common)}")
        for key in _SAME_FOR_ALL:
            if _holds(tables, *key.split(".")):
                home = key.partition(".")[0]
                raise InputError(f"{at}.{key}: is the same for all robots; move it to [{home}]")
        result[int(name)] = tables
    return result


def _holds(table: object, name: str, *deeper: str) -> bool:
    return (
        isinstance(table, dict) and name in table and (not deeper or _holds(table[name], *deeper))
    )


def _not_in_team(robot: int, common: Settings) -> str:
    numbers = list(common.team.robots)
    return f"robot {robot} is not in the team; use one of {numbers}, or add it to team.robots"


def _overridden(common: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    """A table that names a preset starts afresh: the team's figures describe another body."""
    merged = dict(common)
    for name, value in own.items():
        below = common.get(name)
        both_tables = isinstance(value, dict) and "preset" not in value and isinstance(below, dict)
        merged[name] = _overridden(common[name], value) if both_tables else value
    return merged


def _settings(
    data: Mapping[str, Any], source: str, table: str, common: Settings | None = None
) -> Settings:
    settings = structure(data, Settings, source, table)
    given = {name: getattr(settings.platform, name) for name in data.get("platform", {})}
    platform = attrs.evolve(PLATFORMS[settings.platform.preset], **given)
    # `teamrt init` writes a heading for every skill and mu-field; one may be gone one day.
    skills = {name: values for name, values in settings.skills.items() if values}
    mu = {name: weights for name, weights in settings.mu.items() if weights}
    settings = attrs.evolve(settings, platform=platform, skills=skills, mu=mu)
    if common is None:
        settings = fitted(settings, given_keys(data))
    else:
        settings = attrs.evolve(
            settings, field=common.field, rules=common.rules, scaled=common.scaled
        )
    if problem := next(contradictions(settings), None):
        raise InputError(f"{source}: {table}: {problem}" if table else f"{source}: {problem}")
    return settings
