"""Which restart follows a stoppage, and where the ball is put for it."""

from collections.abc import Sequence
from math import copysign

from teamrt.config.tables.field import Field
from teamrt.game.commands import Call, Command, Side
from teamrt.geometry import ZERO, Vec, clamp
from teamrt.record.truth import other_side
from teamrt.sim.judge import Foul
from teamrt.sim.judge.rulings import POSITION_FOULS

Restart = tuple[Call, Vec]


def kick_off(team: Side) -> Restart:
    return Call(Command.KICKOFF, team), ZERO


def penalty(field: Field, team: Side) -> Restart:
    x = field.length / 2 - field.penalty_mark
    return Call(Command.PENALTY, team), Vec(x if team == "us" else -x, 0.0)


def dropped_ball(field: Field, at: Vec) -> Restart:
    return Call(Command.DROP_BALL), _outside_the_areas(field, at)


def after_ball_out(field: Field, at: Vec, last_touch: Side | None) -> Restart:
    defender: Side = "them" if at.x > 0 else "us"
    taker = other_side(last_touch) if last_touch else defender
    end, side = field.length / 2, field.width / 2
    if abs(at.y) - side > abs(at.x) - end:
        spot = Vec(clamp(at.x, -end, end), copysign(side - field.line_width / 2, at.y))
        return Call(Command.THROWIN, taker), spot
    if taker == defender:
        return Call(Command.GOALKICK, taker), _restart_spot(field, at)
    inset = field.corner_arc_radius / 3
    corner = Vec(copysign(end - inset, at.x), copysign(side - inset, at.y))
    return Call(Command.CORNER, taker), corner


def after_fouls(field: Field, fouls: Sequence[Foul], restart: Restart) -> Restart:
    """For fouls of one moment, committed in the play that `restart` began."""
    foul, (call, spot) = fouls[0], restart
    wronged = other_side(foul.team)
    both = any(other.team == wronged for other in fouls)
    if foul.kind in POSITION_FOULS:
        if both or call.team == wronged:
            return restart
        if call.command is Command.KICKOFF:
            return kick_off(wronged)
        return Call(Command.FREEKICK, wronged), spot
    if both:
        return dropped_ball(field, foul.position)
    if foul.kind == "pushing" and field.in_penalty_area(foul.position, ours=foul.team == "us"):
        return penalty(field, wronged)
    at = Vec(0.0, foul.position.y) if foul.kind == "aimless_lob" else foul.position
    return Call(Command.FREEKICK, wronged), _outside_the_areas(field, at)


def _outside_the_areas(field: Field, at: Vec) -> Vec:
    spot = field.nearest_inside(at, -field.line_width / 2)
    return _restart_spot(field, spot) if field.in_penalty_area(spot, ours=spot.x < 0) else spot


def _restart_spot(field: Field, near: Vec) -> Vec:
    x = copysign(field.length / 2 - field.penalty_mark, near.x)
    offset = field.restart_spot_offset
    spots = (field.nearest_inside(Vec(x, y)) for y in (-offset, 0.0, offset))
    return min(spots, key=near.distance_to)
