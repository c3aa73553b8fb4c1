"""Weighs a robot's first metres against each wrong wiring.

A reversed wheel or a swapped pair changes some motions hardly at all. The error then stays within
any tolerance for a while, but it has that mistake's own pattern, which noise seldom has.
"""

import numpy as np

from teamrt.config.settings import Settings
from teamrt.safety.comparison import TIMING, Agreement
from teamrt.safety.diagnosis import DEVIATIONS, Matrix, rewirings
from teamrt.safety.trail import Sample, Step

_UNEQUAL = 0.04  # of the told motion, by which worn wheels deviate
_VEER = 0.05  # rad that they turn a robot in a metre
_OVERDRIVES = (1.5, 2.0)  # times as far as told, as with a wrong gear ratio
_SLIPS = (1.0, 0.85, 0.7, 0.5, 0.25, 0.0)  # what a floor or a wall leaves of a motion
_LAGS = np.linspace(-TIMING, TIMING / 2, 7)
# Misfits of three figures, by which one account must beat the other.
_CLEARED, _SUSPECTED, _ACCUSED = 4.0, 5.0, 10.0
_FITS = 6.0
_TELLING = 0.004  # m of a wheel's way; over less, no mistake differs from sound wheels
# A turning robot brings other wheels into play, so it waits for a hidden mistake to show.
_REVEALING, _PATIENCE = 0.25, 0.3  # rad in the shorter stretch; m for which it waits


class Suspects:
    def __init__(self, settings: Settings) -> None:
        scales = np.array([scale * np.eye(3) for scale in (*_SLIPS, *_OVERDRIVES)])
        self._maps = np.concatenate([scales, rewirings(settings.platform)])
        self.start_over()

    def start_over(self) -> None:
        #: The mistakes that would not have shown so far.
        self._open = np.ones(len(self._maps) - len(_SLIPS), dtype=bool)
        self._waited = 0.0

    def review(
        self, agreement: Agreement, quick: Sample, slow: Sample, before: Sample, last: Sample
    ) -> Agreement:
        """What becomes of an agreement over the stretches from `quick` and `slow` to `last`."""
        if not self._open.any():
            return agreement
        agreement = max(agreement, self._weigh(quick, last), self._weigh(slow, last))
        turning = abs(last.motion_since(quick).told.turn) > _REVEALING
        if agreement is Agreement.DRIVES and turning and self._open.any():
            self._waited += abs(last.speed) * (last.time - before.time)
            return Agreement.TURNS if self._waited < _PATIENCE else agreement
        return agreement

    def _weigh(self, first: Sample, last: Sample) -> Agreement:
        """OPEN, unless a mistake explains the stretch better than sound wheels do."""
        told, _, seen = last.motion_since(first)
        far, turned = abs(told.shift), abs(told.turn)
        change = Step(last.speed - first.speed, last.turn_rate - first.turn_rate)
        if told.size + TIMING * change.size < _TELLING:
            return Agreement.OPEN
        worn = _UNEQUAL * far, _UNEQUAL * far, _UNEQUAL * turned + _VEER * far
        timed = _row(told)[:, None] + np.outer(_row(change), _LAGS)
        errors = (self._maps @ timed - _row(seen)[:, None]) / np.hypot(DEVIATIONS, worn)[:, None]
        misfits = (errors**2).sum(axis=1).min(axis=1)
        sound, wrong = misfits[: len(_SLIPS)].min(), misfits[len(_SLIPS) :]
        self._open &= wrong < misfits[0] + _CLEARED
        best = wrong.min(where=self._open, initial=np.inf)
        if best > _FITS or sound - best < _SUSPECTED:
            return Agreement.OPEN
        return Agreement.CONTRADICTS if sound - best > _ACCUSED else Agreement.UNSURE


def _row(step: Step) -> Matrix:
    return np.array([step.shift.real, step.shift.imag, step.turn])
