"""Fits a robot's and the ball's figures to what its camera and wheels recorded."""

from collections.abc import Sequence

from teamrt.calibrate.delay import delay
from teamrt.calibrate.fitted import Fitted
from teamrt.calibrate.impacts import kicker_curve, restitutions
from teamrt.calibrate.rolls import deceleration, free_rolls
from teamrt.calibrate.series import Series

__all__ = ["Fitted", "Series", "calibrate"]


def calibrate(robots: Sequence[Series]) -> list[Fitted]:
    """Several robots count as so many runs of the same body."""
    rolls = [(robot, list(free_rolls(robot))) for robot in robots]
    carpet = deceleration([roll for _, each in rolls for roll in each])
    # Over the short stretches around an impact, an error in this figure weighs little.
    slowing = robots[0].settings.ball.deceleration if carpet.value is None else carpet.value
    return [*delay(robots), carpet, *restitutions(rolls, slowing), *kicker_curve(rolls, slowing)]
