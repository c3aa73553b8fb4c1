"""What flat kicks show: how the ball slides, and the kicker's curve."""

from cmath import phase, rect
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import cos, exp, log

import numpy as np
from attrs import evolve, frozen
from scipy.optimize import least_squares
from scipy.stats import siegelslopes

from teamrt.calibrate.fitted import Fitted, interval
from teamrt.calibrate.impacts import Rolls, body_at
from teamrt.calibrate.rolls import FEWEST_SIGHTINGS, WORST_FIT, WORST_SHARE, Roll, scatter
from teamrt.calibrate.series import Column, Series
from teamrt.config.tables.field import BallModel
from teamrt.geometry import wrap

_FOLLOWED = 1.6  # s after a kick; the hardest has slid for half of that
_LONGEST_RELEASE = 1.0
_FEWEST_KICKS = 4
_LEAST_RANGE = 1.8  # of the hardest kick to the softest
_SEAT_ERROR = 0.02  # m, of the pose and of the moment of the strike together
_WORST_FRICTION = 0.3  # share; it moves the end of a pass's slide by 0.3 m, but not its speed
_SOFTEST = 0.3  # m/s
_CLEAR_SLIDE = 2.5  # m/s; a softer kick has stopped sliding before the ball is clear of the robot

_SLIDES = "it takes three flat kicks of 3 to 7 m/s, with the ball in view until it rolls"
_SHARE = Fitted("ball.roll_share", "", reason=_SLIDES)
_SLIDE = Fitted("ball.slide_deceleration", "m/s²", reason=_SLIDES)
_KICKS = "it takes four flat kicks, soft and hard, with the ball staying in view"
_GAIN = Fitted("platform.kick_gain", "", reason=_KICKS)
_EXPONENT = Fitted("platform.kick_exponent", "", reason=_KICKS)


@frozen(eq=False)
class SeenKick:
    asked: float
    #: The speed that asks for full power.
    most: float
    heading: float
    #: The ball's place in the mouth, and its velocity there, which is its spin.
    seat: complex
    carried: complex
    #: Its times count from the strike.
    roll: Roll

    def misses(self, guess: Column, share: float, slide: float, slowing: float) -> Column:
        """`guess` is where the ball was struck, and the velocity that it gained."""
        start, gained = complex(*guess[:2]), complex(*guess[2:])
        slip, elapsed = gained * (1 - share), self.roll.time
        ends = max(abs(slip) / slide, 1e-9)
        sliding, rolling = np.minimum(elapsed, ends), self.carried + gained - slip
        speed = max(abs(rolling), 1e-9)
        rolled = np.minimum(elapsed - sliding, speed / max(slowing, 1e-9))
        path = start + slip * sliding * (1 - sliding / ends / 2)
        path += rolling * (sliding + rolled * (1 - slowing * rolled / speed / 2))
        off = (path - self.roll.position) / self.roll.noise
        off = np.append(off, (start - self.seat) / _SEAT_ERROR)
        return np.concatenate([off.real, off.imag])

    def fit(self, model: BallModel) -> tuple[Column, float] | None:
        """The best guess, and one standard deviation of its speed; None if nothing fits."""
        velocity, start = np.polyfit(self.roll.time, self.roll.position, 1)
        gained = (velocity - self.carried) / model.roll_share
        guess = [start.real, start.imag, gained.real, gained.imag]
        carpet = model.roll_share, model.slide_deceleration, model.deceleration
        found = least_squares(self.misses, guess, loss="soft_l1", args=carpet)
        spread = scatter(found.fun)
        if spread > WORST_FIT or np.linalg.cond(found.jac) > 1e6:
            return None
        variances = np.diag(np.linalg.inv(found.jac.T @ found.jac))
        return found.x, spread * float(max(variances[2:])) ** 0.5


def flat_kicks(rolls: Rolls, drive_delay: float | None) -> list[SeenKick]:
    return [kick for robot, own in rolls for kick in _kicks(robot, own, drive_delay)]


def _kicks(robot: Series, rolls: Sequence[Roll], delay: float | None) -> Iterator[SeenKick]:
    platform = robot.settings.platform
    for (ordered, asked), (following, _) in pairwise([*robot.kicks, (np.inf, 0.0)]):
        struck = ordered + (platform.drive_delay if delay is None else delay)
        latest = min(following, ordered + _LONGEST_RELEASE)
        roll = next((each for each in rolls if ordered < each.time[0] < latest), None)
        seen = roll and roll.during(struck, struck + _FOLLOWED)
        if seen and len(seen.time) >= FEWEST_SIGHTINGS and (body := body_at(robot, struck)):
            centre, heading, velocity, turn = body
            arm = rect(platform.hold_distance, heading)
            carried = velocity + 1j * turn * arm
            after = Roll(seen.time - struck, seen.position, seen.noise)
            yield SeenKick(asked, platform.max_kick_speed, heading, centre + arm, carried, after)


def slide(kicks: Sequence[SeenKick], model: BallModel) -> tuple[Fitted, Fitted]:
    """One fit to all kicks: the hard ones show the friction, the others where the slide ends."""
    fits = [(kick, fit[0]) for kick in kicks if (fit := kick.fit(model))]
    fits = [(kick, guess) for kick, guess in fits if abs(complex(*guess[2:])) > _CLEAR_SLIDE]
    if len(fits) < 3:
        return evolve(_SHARE, samples=len(fits)), evolve(_SLIDE, samples=len(fits))

    def misses(guess: Column) -> Column:
        own = zip(fits, guess[2:].reshape(-1, 4), strict=True)
        carpet = guess[0], guess[1], model.deceleration
        return np.concatenate([kick.misses(each, *carpet) for (kick, _), each in own])

    # From the middle of the range: where there is no slide, neither figure has a slope.
    first = np.concatenate([[0.65, model.slide_deceleration], *(guess for _, guess in fits)])
    free = np.full(len(first) - 2, np.inf)
    bounds = np.append([0.3, 0.5], -free), np.append([1.0, 30.0], free)
    found = least_squares(misses, first, bounds=bounds, loss="soft_l1")
    share, friction = map(float, found.x[:2])
    errors = scatter(found.fun) * np.sqrt(np.diag(np.linalg.pinv(found.jac.T @ found.jac)))
    share_error, friction_error = (interval(float(each), len(fits)) for each in errors[:2])
    fitted = _SHARE.found(share, share_error, len(fits), WORST_SHARE * share)
    if share + share_error >= 1:
        return fitted, evolve(_SLIDE, reason="the ball does not seem to slide")
    return fitted, _SLIDE.found(friction, friction_error, len(fits), _WORST_FRICTION * friction)


def kicker_curve(kicks: Sequence[SeenKick], model: BallModel) -> tuple[Fitted, Fitted]:
    """A straight line through the logarithms of the speeds asked for and the speeds seen."""
    shares = [
        (log(kick.asked / kick.most), log(gained / kick.most))
        for kick in kicks
        if (gained := _gained(kick, model))
    ]
    asked, got = np.array(shares).reshape(-1, 2).T
    if len(asked) >= _FEWEST_KICKS and np.ptp(asked) >= log(_LEAST_RANGE):
        misses = np.abs(got - np.polyval(tuple(siegelslopes(got, asked)), asked))
        kept = misses <= max(0.15, 6 * float(np.median(misses)))  # without the miskicks
        asked, got = asked[kept], got[kept]
    count = len(asked)
    if count < _FEWEST_KICKS or np.ptp(asked) < log(_LEAST_RANGE):
        return evolve(_GAIN, samples=count), evolve(_EXPONENT, samples=count)
    (slope, offset), covariance = np.polyfit(asked, got, 1, cov=True)
    bend, share = (interval(float(each), count - 2) for each in np.sqrt(np.diag(covariance)))
    gain = _GAIN.found(exp(offset), exp(offset) * share, count, WORST_SHARE * exp(offset))
    exponent = _EXPONENT.found(float(slope), bend, count, WORST_SHARE * slope)
    if (gain.value is None) == (exponent.value is None):
        return gain, exponent
    # One without the other would describe another curve.
    return evolve(_GAIN, samples=count), evolve(_EXPONENT, samples=count)


def _gained(kick: SeenKick, model: BallModel) -> float | None:
    """The ball's speed away from the kicker, if it left straight ahead and was seen well."""
    if (fit := kick.fit(model)) is None:
        return None
    away, error = complex(*fit[0][2:]), fit[1]
    off_line = wrap(phase(away) - kick.heading)
    usable = abs(off_line) < 0.5 and error < 0.05 * abs(away) and abs(away) > _SOFTEST
    return abs(away) * cos(off_line) if usable else None
