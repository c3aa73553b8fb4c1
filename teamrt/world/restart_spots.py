"""Where the referee puts the ball for a restart, for robots that do not see it."""

from math import copysign

from teamrt.config.restart import Restart
from teamrt.config.tables.field import Field
from teamrt.geometry import Vec

_ROUGHLY = 1.5  # m from its place that a ball may be put, or seen


def likely_spots(
    field: Field, restart: Restart, ours: bool, last: Vec | None, here: Vec
) -> tuple[Vec, ...]:
    """The nearest first: to where the ball was seen `last`, or else to the robot."""
    end, side = field.length / 2 * (1 if ours else -1), field.width / 2
    if restart is Restart.CORNER:
        spots = [Vec(end, side), Vec(end, -side)]
    elif restart is Restart.GOAL_KICK:
        x = copysign(field.length / 2 - field.penalty_mark, -end)
        spots = [Vec(x, field.restart_spot_offset), Vec(x, -field.restart_spot_offset)]
    elif restart is Restart.THROW_IN:
        spots = [Vec(x, y) for x in (end / 2, -end / 2) for y in (side, -side)]
        if last:
            spots.append(Vec(field.nearest_inside(last).x, copysign(side, last.y)))
    else:
        spots = [field.nearest_inside(last)] if last else []
    return tuple(sorted(spots, key=(last or here).distance_to))


def fits_the_call(field: Field, restart: Restart | None, ours: bool, spot: Vec) -> bool:
    """Whether this restart can be taken from there."""
    ahead, at_the_side = spot.x if ours else -spot.x, abs(spot.y) > field.width / 2 - _ROUGHLY
    if restart is Restart.CORNER:
        return at_the_side and ahead > field.length / 2 - _ROUGHLY
    if restart is Restart.GOAL_KICK:
        return -ahead > field.length / 2 - field.penalty_mark - _ROUGHLY
    return at_the_side or restart is not Restart.THROW_IN
