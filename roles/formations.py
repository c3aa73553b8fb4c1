"""Formations and set plays: the built-in data with the user's on top, and the places they give."""

from collections.abc import Mapping
from functools import cache
from math import copysign
from pathlib import Path

from attrs import evolve, frozen

from teamrt.config.settings import Settings
from teamrt.config.structure import structure
from teamrt.config.tables.field import Field
from teamrt.config.tables.tactics import Formation, Place, SetPlay
from teamrt.config.toml_file import read_toml
from teamrt.geometry import Vec

_CLEAR = 0.7  # m beyond the rule's distance, for the robot's body and the guard's margin
_OFF_AXIS = 0.3  # m, well above the error of the ball's place
_INSIDE = 0.6  # m from the lines, so that a robot can get behind a ball there
_OUTSIDE_AREA = 0.4  # m from a penalty area: a body, and the guard's margin


@frozen
class Plays:
    formations: Mapping[str, Formation]
    set_plays: Mapping[str, SetPlay]


def plays(settings: Settings) -> Plays:
    built_in = _built_in()
    set_plays = {name: _fitted(play, settings) for name, play in built_in.set_plays.items()}
    return Plays(
        {**built_in.formations, **settings.formations}, {**set_plays, **settings.set_plays}
    )


def _fitted(play: SetPlay, settings: Settings) -> SetPlay:
    """A built-in play shrinks with the field, but never into the distance that the rules keep."""
    least = settings.rules.restart_mate_distance + _CLEAR
    shares = (max(settings.field.scale, min(1.0, least / each.length)) for each in play.offsets)
    return evolve(play, offsets=tuple(map(Vec.__mul__, play.offsets, shares)))


@cache
def _built_in() -> Plays:
    path = Path(__file__).with_suffix(".toml")
    return structure(read_toml(path), Plays, str(path))


def formation_place(place: Place, ball: Vec, field: Field, *, attacking: bool) -> Vec:
    home = field.from_league(place.attack if attacking else place.defend)
    return _playable(home + Vec(place.follow.x * ball.x, place.follow.y * ball.y), field)


def set_play_place(offset: Vec, ball: Vec, field: Field) -> Vec:
    inwards = copysign(1.0, _OFF_AXIS - ball.y)  # a ball on the long axis must not flip it by noise
    return _playable(Vec(ball.x + offset.x, ball.y + inwards * offset.y), field)


def _playable(point: Vec, field: Field) -> Vec:
    point = field.nearest_inside(point, -_INSIDE)
    if field.in_penalty_area(point, ours=point.x < 0, margin=_OUTSIDE_AREA):
        return Vec(
            copysign(field.length / 2 - field.penalty_area_depth - _OUTSIDE_AREA, point.x), point.y
        )
    return point
