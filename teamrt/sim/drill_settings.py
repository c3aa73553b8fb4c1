"""Lays what a drill says of platform, carpet, field and settings over the team's."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from attrs import evolve

from teamrt.config.lab_field import check_field, chosen_keys, fitted, given_keys, unscaled
from teamrt.config.schema import is_table
from teamrt.config.settings import Settings
from teamrt.config.structure import structure
from teamrt.config.tables.field import Field
from teamrt.config.tables.platform import PLATFORMS
from teamrt.errors import InputError

if TYPE_CHECKING:
    from teamrt.sim.drill import Drill


def changed_by(drill: "Drill", settings: Settings, source: str) -> Settings:
    """A field of the drill's own is scaled afresh. `source` names the drill in errors."""
    chosen = chosen_keys(settings)
    if drill.platform is not None:
        settings = evolve(settings, platform=PLATFORMS[drill.platform])
    if drill.ball is not None and drill.ball.deceleration is not None:
        carpet = drill.ball.deceleration
        rough = evolve(settings.simulator.rough, ball_deceleration=(carpet, carpet))
        settings = evolve(
            settings,
            ball=evolve(settings.ball, deceleration=carpet),
            simulator=evolve(settings.simulator, ball_deceleration=carpet, rough=rough),
        )
    check_field(drill.field, source)
    field = structure(drill.field, Field, source, "field")
    settings = evolve(settings, field=_replaced(settings.field, field, drill.field))
    if "preset" in drill.settings.get("platform", {}):
        raise InputError(
            f'{source}: settings.platform.preset: write platform = "..." at the top instead'
        )
    given = structure(drill.settings, Settings, source, "settings")
    tables = {
        name: _replaced(getattr(settings, name), getattr(given, name), keys)
        for name, keys in drill.settings.items()
    }
    settings = evolve(settings, **tables)
    if drill.conditions is not None:
        simulator = evolve(settings.simulator, conditions=drill.conditions)
        settings = evolve(settings, simulator=simulator)
    own = given_keys(drill.settings) | given_keys({"field": drill.field})
    return fitted(unscaled(settings, own), chosen | own) if own else settings


def _replaced(table: Any, given: Any, keys: Mapping[str, Any]) -> Any:
    """`table` with the named keys taken from `given`; the skills' tables are merged."""
    if isinstance(table, Mapping):
        return {**table, **{name: {**table.get(name, {}), **given[name]} for name in keys}}
    values = {key: getattr(given, key) for key in keys}
    for key, value in values.items():
        if is_table(type(value)):
            values[key] = _replaced(getattr(table, key), value, keys[key])
    return evolve(table, **values)
