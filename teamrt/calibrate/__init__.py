"""Fits a robot's and the ball's figures to what its camera and wheels recorded."""

from collections.abc import Sequence

from attrs import evolve

from teamrt.calibrate.delay import delay
from teamrt.calibrate.fitted import Fitted
from teamrt.calibrate.impacts import restitutions
from teamrt.calibrate.kicks import flat_kicks, kicker_curve, slide
from teamrt.calibrate.rolls import deceleration, free_rolls
from teamrt.calibrate.series import Series
from teamrt.config.tables.field import BallModel

__all__ = ["Fitted", "Series", "calibrate"]


def calibrate(robots: Sequence[Series]) -> list[Fitted]:
    """Several robots count as so many runs of the same body."""
    rolls = [(robot, list(free_rolls(robot))) for robot in robots]
    carpet = deceleration([roll for _, each in rolls for roll in each])
    whole, share = timing = delay(robots)
    known = whole.value is not None and share.value is not None
    kicks = flat_kicks(rolls, (whole.value or 0.0) * (1 - (share.value or 0.0)) if known else None)
    model = _with(robots[0].settings.ball, [carpet])
    sliding = slide(kicks, model)
    model = _with(model, sliding)
    return [*timing, carpet, *sliding, *restitutions(rolls, model), *kicker_curve(kicks, model)]


def _with(model: BallModel, figures: Sequence[Fitted]) -> BallModel:
    """Later fits rest on these figures; one that could not be told stays as it is set."""
    told = {f.key.removeprefix("ball."): f.value for f in figures if f.value is not None}
    return evolve(model, **told)
