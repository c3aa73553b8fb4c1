"""Heat maps of a mu-field, worked out on the base station from the team's fused view."""

from base64 import b64encode
from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import evolve

from coach.dashboard.moment import Moment
from coach.dashboard.weights import WeightBook
from roles.fields import MU_FIELDS
from teamrt.config.settings import Settings
from teamrt.decide.mu import Landscape, Region, evaluate, whole_field
from teamrt.decide.mu.regions import Array
from teamrt.errors import InputError
from teamrt.game.state import Phase
from teamrt.link.messages import Weight
from teamrt.world.entities import Estimate, Mate, Me
from teamrt.world.situation import Situation
from teamrt.world.world import World

_COLUMNS = 110
_BEST = 3
_APART = 1.5
_BELOW_THE_REST = 0.1
_LEAST_REST = 0.05  # of the field; less is a peak, not the field without the penalty


def heat_maps(
    moment: Moment, book: WeightBook, field: str, robot: int, draft: Mapping[str, float]
) -> dict[str, Any]:
    """The total, then each term before weighting, as one robot would have them with `draft`."""
    book.check(field, draft)
    saved, sent = book.saved(field), book.in_force(field, robot, moment.orders)
    weights = {**sent, **draft}
    orders = evolve(moment.orders, weights=tuple(Weight(field, *each) for each in weights.items()))
    world = _world_of(robot, evolve(moment, orders=orders), book.settings_of(robot))
    step = max(world.field.length, world.field.width) / _COLUMNS
    region = whole_field(world.field, step)
    assert region.shape is not None
    try:
        terms = MU_FIELDS[field].terms(world)
        landscape = evaluate(terms, weights, region)
    except Exception as error:  # A term may be the user's own code.
        cause = "nobody sees the ball" if world.ball is None else f"{type(error).__name__}: {error}"
        raise InputError(f"This field cannot be worked out now: {cause}.") from None
    maps = [_map(region, landscape.total, total=True)]
    maps += [
        _map(region, layer) | {"name": name, "saved": saved.get(name, 0.0), "sent": sent[name]}
        for name, layer in landscape.layers.items()
    ]
    first, last = region.point(0), region.point(-1)
    return {
        "field": field,
        "note": MU_FIELDS[field].meaning,
        "rows": region.shape[0],
        "columns": region.shape[1],
        "low": [first.x - step / 2, first.y - step / 2],
        "high": [last.x + step / 2, last.y + step / 2],
        "maps": maps,
    }


def _map(region: Region, values: Array, *, total: bool = False) -> dict[str, Any]:
    values = np.nan_to_num(np.asarray(values, dtype=np.float32), posinf=0.0, neginf=0.0)
    lowest, highest = _floor(values) if total else float(values.min()), float(values.max())
    shares = np.maximum(values - lowest, 0) / max(highest - lowest, 1e-6)
    peaks = Landscape(region, values, {}).best(_BEST, _APART)
    return {
        "levels": b64encode(np.rint(255 * shares).astype(np.uint8).tobytes()).decode(),
        "lowest": lowest,
        "highest": highest,
        "best": [
            {"point": [peak.point.x, peak.point.y], "value": peak.value}
            for peak in peaks
            if peak.value > lowest
        ],
    }


def _floor(values: Array) -> float:
    """The lowest value, but for those sunk by a heavy penalty, which would hide the rest."""
    levels = np.unique(values)
    gaps = np.diff(levels)
    if len(gaps) and (widest := int(gaps.argmax())) < len(gaps) - 1:
        above = levels[widest + 1]
        if gaps[widest] > levels[-1] - above and (values >= above).mean() > _LEAST_REST:
            return float(above - _BELOW_THE_REST * (levels[-1] - above))
    return float(levels[0])


def _world_of(robot: int, moment: Moment, settings: Settings) -> World:
    team = {r.robot: Mate(r.robot, r.pose, r.velocity, r) for r, _ in moment.reports if r.pose}
    if robot not in team:
        raise InputError(f"Robot {robot} is not heard, or does not know where it is.")
    own = team.pop(robot)
    view, game = moment.view(settings), moment.orders.game
    me = Me(robot, own.pose, own.velocity, own.has_ball)
    seen = Estimate(me, view.ball, tuple(team.values()), view.opponents)
    situation = Situation()
    if game.phase is Phase.POSITIONING:
        spot = view.ball.position if view.ball else None
        situation = Situation(
            restart=game.restart, ours=game.taker == "us", started=False, spot=spot
        )
    return World(
        time=moment.time,
        me=me,
        ball=seen.ball,
        mates=seen.mates,
        opponents=seen.opponents,
        game=situation,
        orders=moment.orders,
        health=own.report.health,
        settings=settings,
        present=seen,
    )
