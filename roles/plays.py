"""Formations and set plays: the built-in data with the user's on top, and the places they give."""

from collections.abc import Mapping
from functools import cache
from math import copysign
from pathlib import Path

from attrs import frozen

from teamrt.config.settings import Settings
from teamrt.config.structure import structure
from teamrt.config.tables.field import Field
from teamrt.config.tables.tactics import Formation, Place, SetPlay
from teamrt.config.toml_file import read_toml
from teamrt.geometry import Vec

_DRAWN_FOR = Field()


@frozen
class Plays:
    formations: Mapping[str, Formation]
    set_plays: Mapping[str, SetPlay]


def plays(settings: Settings) -> Plays:
    built_in = _built_in()
    return Plays(
        {**built_in.formations, **settings.formations}, {**built_in.set_plays, **settings.set_plays}
    )


@cache
def _built_in() -> Plays:
    path = Path(__file__).with_suffix(".toml")
    return structure(read_toml(path), Plays, str(path))


def formation_place(place: Place, ball: Vec, field: Field, *, attacking: bool) -> Vec:
    home = place.attack if attacking else place.defend
    x = home.x * field.length / _DRAWN_FOR.length + place.follow.x * ball.x
    y = home.y * field.width / _DRAWN_FOR.width + place.follow.y * ball.y
    return _playable(Vec(x, y), field)


def set_play_place(offset: Vec, ball: Vec, field: Field) -> Vec:
    inwards = copysign(1.0, 0.3 - ball.y)  # a ball on the long axis must not flip it by noise
    return _playable(Vec(ball.x + offset.x, ball.y + inwards * offset.y), field)


def _playable(point: Vec, field: Field) -> Vec:
    point = field.nearest_inside(point, -0.6)
    if field.in_penalty_area(point, ours=point.x < 0, margin=0.4):
        return Vec(copysign(field.length / 2 - field.penalty_area_depth - 0.4, point.x), point.y)
    return point
