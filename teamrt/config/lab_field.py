"""Scales the league's markings and rule distances down to a field that they do not fit."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import reduce
from itertools import pairwise
from typing import Any

from attrs import evolve

from teamrt.config.consistency import field_contradictions, together
from teamrt.config.settings import Settings
from teamrt.config.structure import structure
from teamrt.config.tables.field import LEAGUE_FIELD, Field
from teamrt.errors import InputError

LAB_SCALE = 0.8
"""A field of a smaller `scale` is a lab's: the league's older 18 x 12 m have 0.82."""

_LEAGUE = Settings()

# What scales, with which side of the field, and the least that it becomes. Robots (0.52 m) and the
# ball (0.22 m) do not shrink: a ball must pass the keeper, and a robot stand in the goal area.
# The least figures together still fit the smallest field, 4 x 3 m.
_SCALED = {
    "field.goal_width": ("width", 1.4),
    "field.goal_area_width": ("width", 1.8),
    "field.penalty_area_width": ("width", 2.2),
    "field.goal_area_depth": ("length", 0.55),
    "field.penalty_area_depth": ("length", 0.9),
    "field.penalty_mark": ("length", 1.4),
    "field.restart_spot_offset": ("width", 0.0),
    "field.centre_circle_radius": ("both", 0.5),
    "field.corner_arc_radius": ("both", 0.0),
    "rules.drop_ball_distance": ("both", 0.5),
    "rules.restart_mate_distance": ("both", 0.75),
    "rules.restart_distance": ("both", 1.0),
    "rules.pass_distance": ("both", 0.5),
    "rules.dribble_backwards": ("both", 1.0),
    "rules.dribble_radius": ("both", 1.5),
}
# Each lies inside the next, and the last inside this share of a side of the field.
_NESTED = (
    (("field.goal_width", "field.goal_area_width", "field.penalty_area_width"), "width", 1.0),
    (("field.goal_area_depth", "field.penalty_area_depth", "field.penalty_mark"), "length", 0.5),
)


def fitted(settings: Settings, given: Collection[str]) -> Settings:
    """The settings as they are if the markings fit; else with all but the `given` keys scaled."""
    if settings.field.scale == 1 or not any(field_contradictions(settings)):
        return settings
    values = scaled_values(settings, given)
    return evolve(_with(settings, values), scaled=tuple(values))


def given_keys(tables: Mapping[str, Any]) -> set[str]:
    """As "table.key", of a file's tables."""
    return {f"{table}.{name}" for table in ("field", "rules") for name in tables.get(table, ())}


def check_field(table: object, source: str) -> None:
    """Raises InputError with every problem of a file's [field], if any key has one of its own."""
    usable: dict[str, Any] = {}
    problems = []
    for name, value in table.items() if isinstance(table, Mapping) else ():
        try:
            structure({"field": {name: value}}, Settings, "")
            usable[name] = value
        except InputError as error:
            problems.append(str(error))
    if not problems:
        return
    tables = {"field": usable}
    rest = field_contradictions(fitted(structure(tables, Settings, ""), given_keys(tables)))
    # A key that was left out stands at its default there, which is not the user's mistake.
    refused = {problem.partition(":")[0] for problem in problems}
    problems += [each for each in rest if refused.isdisjoint(re.findall(r"[\w.]+", each))]
    raise InputError(f"{source}: {together(problems)}")


def unscaled(settings: Settings, given: Collection[str] = ()) -> Settings:
    """With the league's figure again wherever one was scaled, but for the `given` keys."""
    league = {key: value_of(_LEAGUE, key) for key in settings.scaled if key not in given}
    return evolve(_with(settings, league), scaled=())


def on_league_field(settings: Settings) -> Settings:
    """With the league's field and rule distances in place of the team's."""
    league = _with(settings, {key: value_of(_LEAGUE, key) for key in _SCALED})
    return evolve(league, field=LEAGUE_FIELD, scaled=())


def chosen_keys(settings: Settings) -> set[str]:
    """Those that could scale, but that somebody has given a figure of their own."""
    if settings.scaled:
        return _SCALED.keys() - settings.scaled
    return {key for key in _SCALED if value_of(settings, key) != value_of(_LEAGUE, key)}


def scaled_values(settings: Settings, given: Collection[str]) -> dict[str, float]:
    """A figure for this field, to the centimetre, for each key that scales and is not `given`."""
    field = settings.field
    values = {key: _in_proportion(key, field) for key in _SCALED}
    for keys, side, share in _NESTED:
        # The user's own goal or area moves those round it, so that they keep their order.
        outer, anchors = share * getattr(field, side), [(0.0, 0.0)]
        for key in keys:
            if key in given and anchors[-1][1] < value_of(settings, key) < outer:
                anchors.append((values[key], value_of(settings, key)))
        values |= {key: stretched(values[key], [*anchors, (outer, outer)]) for key in keys}
    return {key: round(value, 2) for key, value in values.items() if key not in given}


def stretched(value: float, anchors: Sequence[tuple[float, float]]) -> float:
    """Linear between rising (from, to) pairs, and merely shifted beyond the last."""
    for (low, new_low), (high, new_high) in pairwise(anchors):
        if value <= high and low < high:
            return new_low + (value - low) * (new_high - new_low) / (high - low)
    return value + anchors[-1][1] - anchors[-1][0]


def notes(settings: Settings) -> Iterator[str]:
    """What `teamrt check` tells about a small field, line by line."""
    if settings.scaled:
        yield "The league's markings do not fit this field, so those not given are scaled, with the"
        yield "rules' distances. Mark the carpet like this, or give your own figures:"
        values = {key: value_of(settings, key) for key in settings.scaled}
    elif settings.field.scale < LAB_SCALE and not chosen_keys(settings):
        yield "The league's markings fit this field, but leave little room to play."
        yield "To make them smaller, add these figures:"
        values = scaled_values(settings, ())
    else:
        return
    yield from (f"  {line}" for line in _as_toml(values))


def _as_toml(values: dict[str, float]) -> Iterator[str]:
    """The lines of `team.toml` that give these figures."""
    for table in ("field", "rules"):
        own = {key: value for key, value in values.items() if key.startswith(table)}
        if own:
            yield f"[{table}]"
            yield from (f"{key.partition('.')[2]} = {value:g}" for key, value in own.items())


def value_of(settings: Settings, key: str) -> float:
    table, _, name = key.partition(".")
    return float(getattr(getattr(settings, table), name))


def _in_proportion(key: str, field: Field) -> float:
    side, least = _SCALED[key]
    share = field.scale if side == "both" else getattr(field, side) / getattr(LEAGUE_FIELD, side)
    return max(value_of(_LEAGUE, key) * min(share, 1.0), least)


def _with(settings: Settings, values: dict[str, float]) -> Settings:
    def put(into: Settings, key: str) -> Settings:
        table, _, name = key.partition(".")
        return evolve(into, **{table: evolve(getattr(into, table), **{name: values[key]})})

    return reduce(put, values, settings)
