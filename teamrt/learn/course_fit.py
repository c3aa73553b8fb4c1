"""Fits the kicker's gain and the carpet to how far a ball has gone by when.

These figures are learnt together, since a weak kicker and a long slide both give a slow ball.
What one course cannot tell apart stays in their covariance, and their joint effect is still right.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from teamrt.config.settings import Settings
from teamrt.world.sightings import NOISE_TIME

_Array = NDArray[Any]

# Of the factor on the kicker's gain, the roll share, and the decelerations rolling and sliding.
_DOUBTS = np.array([0.1, 0.08, 0.15, 1.0])
_CHANGE = 0.08 * _DOUBTS  # from one course to the next, as with a draining battery
# What differs from course to course: the kick's error, where and when it starts, and the speed had.
_OF_A_KICK = np.array([0.035, 0.03, 0.02, 0.08])
_OF_A_ROLL = np.array([1e-3, 1.0, 1e-3, 2.0])
_MOST_STEP = 2.5  # deviations by which one course may move a figure
_WORST_FIT = 2.0  # mean squared miss, in deviations; beyond it, something touched the ball
_MISKICK = 0.5, 1.9  # of the expected distance, beyond which it is no kick to learn from
_ITERATIONS = 4
_NUDGE = 1e-3  # deviations, for slopes


class Sample(NamedTuple):
    """Seconds since the course began, metres along it, and the deviations of those."""

    time: float
    distance: float
    noise: float
    #: Of a further error, which samples share for `NOISE_TIME`.
    lasting: float


class CourseFit:
    """An iterated Kalman filter whose measurement is a whole course."""

    def __init__(self, settings: Settings) -> None:
        ball, gain = settings.ball, settings.platform.kick_gain
        self._mean = np.array([1.0, ball.roll_share, ball.deceleration, ball.slide_deceleration])
        self._spread = np.diag(_DOUBTS**2)
        low = max(0.6, 0.1 / gain), 0.4, ball.deceleration / 4, ball.slide_deceleration / 2
        high = min(1.4, 3 / gain), 1.0, ball.deceleration + 0.7, 2 * ball.slide_deceleration
        self._low = np.minimum(np.maximum(low, (0, 0, 0, 0.5)), self._mean)
        self._high = np.maximum(np.minimum(high, (3, 1, 10, 30)), self._mean)
        self.kicks = self.rolls = 0

    @property
    def figures(self) -> list[float]:
        """The factor on the kicker's gain, the roll share, and both decelerations."""
        return [float(each) for each in self._mean]

    def see_kick(self, samples: Sequence[Sample], gained: float, carried: float) -> bool:
        """`gained` is the speed that the kicker should give by its settings."""
        learnt = self._see(np.array(samples).T, gained, carried, _OF_A_KICK)
        self.kicks += learnt
        return learnt

    def see_roll(self, samples: Sequence[Sample]) -> None:
        speed = samples[-1].distance / samples[-1].time
        self.rolls += self._see(np.array(samples).T, 0.0, speed, _OF_A_ROLL)

    def _see(self, samples: _Array, gained: float, carried: float, own: _Array) -> bool:
        times, distances, noise, lasting = samples
        shared = np.exp(-np.abs(times[:, None] - times) / NOISE_TIME)
        errors = np.diag(noise**2) + np.outer(lasting, lasting) * shared
        prior = np.append(self._mean, [0.0, 0.0, 0.0, carried])
        spread = np.diag(np.append(np.zeros(4), own**2))
        spread[:4, :4] = self._spread
        doubts, guess = np.sqrt(np.diag(spread)), prior
        expected = _distances(prior[None], gained, times)[0, -1]
        if gained and not _MISKICK[0] * expected < distances[-1] < _MISKICK[1] * expected:
            return False
        for _ in range(_ITERATIONS):
            steps = np.vstack([np.zeros(len(prior)), np.diag(_NUDGE * doubts)])
            found = _distances(guess + steps, gained, times)
            slopes = ((found[1:] - found[0]) / (_NUDGE * doubts[:, None])).T
            ties = slopes @ spread
            gain = np.linalg.solve(ties @ slopes.T + errors, ties).T
            guess = prior + gain @ (distances - found[0] + slopes @ (guess - prior))
            guess[:4] = np.clip(guess[:4], self._low, self._high)
        misses = distances - _distances(guess[None], gained, times)[0]
        if not np.mean(misses**2 / np.diag(errors)) < _WORST_FIT:
            return False
        step = guess[:4] - self._mean
        size = float(np.sqrt(step @ np.linalg.solve(self._spread, step)))
        self._mean = self._mean + step * min(1.0, _MOST_STEP / max(size, 1e-9))
        if size < _MOST_STEP:  # else it stays in doubt, whether this course or the past was wrong
            self._spread = (spread - gain @ ties)[:4, :4]
        room = np.diag(self._spread) < _DOUBTS**2
        self._spread = self._spread + np.diag(room * _CHANGE**2)
        return True


def _distances(guesses: _Array, gained: float, times: _Array) -> _Array:
    """For each guess, a row of how far the ball has gone at these times."""
    gain, share, slowing, sliding, error, start, late, carried = guesses.T[:, :, None]
    times = np.maximum(times - late, 0.0)
    kick = gained * gain * (1 + error)
    slip, rolling = kick * (1 - share), carried + kick * share
    ends = slip / sliding
    slid = np.minimum(times, ends)
    rolled = np.minimum(times - slid, np.abs(rolling) / np.maximum(slowing, 1e-6))
    slide = (rolling + slip - sliding * slid / 2) * slid
    return np.asarray(start + slide + (rolling - slowing * rolled / 2) * rolled)
