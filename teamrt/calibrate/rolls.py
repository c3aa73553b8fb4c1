"""The stretches in which nothing touches the ball, and the deceleration that they show."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from attrs import frozen
from scipy.optimize import least_squares

from teamrt.calibrate.fitted import Fitted, Sample, combined
from teamrt.calibrate.series import Column, Series

_CLEAR_OF_US, _CLEAR_OF_OTHERS = 0.07, 0.35  # m of air
_LONGEST_GAP = 0.25
_ON_THE_GROUND = 0.05
_JUMP = 1.0  # m from its neighbours, which marks a false ball
FEWEST_SIGHTINGS = 8
_LONGEST_ROLL = 6.0
_SLOWEST = 0.4
_SLIDE_TIME = 0.15  # s for each m/s: 45 % of the speed, lost at 3 m/s²
WORST_FIT = 3.0  # times the usual error of a sighting; beyond it, something touched the ball
WORST_SHARE = 0.15

_DECELERATION = Fitted(
    "ball.deceleration", "m/s²", reason="the ball must roll freely and in view, three times for 2 s"
)


@frozen
class RollState:
    """The ball at `time`. `error` is one standard deviation of its speed."""

    time: float
    position: complex
    velocity: complex
    deceleration: float
    error: float
    deceleration_error: float

    def at(self, time: Column) -> tuple[Column, Column]:
        """Positions and velocities, also before `time`."""
        return _rolled(self.position, self.velocity, self.deceleration, time - self.time)


@frozen(eq=False)
class Roll:
    time: Column
    position: Column
    #: What a sighting at that distance is usually off by. Only the ratios enter the result.
    noise: Column

    def during(self, start: float, end: float) -> "Roll":
        inside = slice(*np.searchsorted(self.time, (start, end)))
        return Roll(self.time[inside], self.position[inside], self.noise[inside])

    def after_the_slide(self) -> "Roll":
        """Without its start, in which a ball just struck may slide, on any likely carpet."""
        early = slice(FEWEST_SIGHTINGS * 2)
        speed = abs(np.polyfit(self.time[early] - self.time[0], self.position[early], 1)[0])
        return self.during(self.time[0] + _SLIDE_TIME * speed, np.inf)

    def fit(self, deceleration: float | None = None) -> RollState | None:
        """A straight line at even deceleration, which is fitted too unless it is given."""
        if len(self.time) < FEWEST_SIGHTINGS:
            return None
        elapsed = self.time - self.time[0]

        def misses(guess: Column) -> Column:
            x, y, vx, vy, *slowing = guess
            rate = slowing[0] if deceleration is None else deceleration
            path, _ = _rolled(complex(x, y), complex(vx, vy), rate, elapsed)
            off = (path - self.position) / self.noise
            return np.concatenate([off.real, off.imag])

        early = slice(max(FEWEST_SIGHTINGS, int(np.searchsorted(elapsed, 1.0))))
        velocity, start = np.polyfit(elapsed[early], self.position[early], 1)
        guess = [start.real, start.imag, velocity.real, velocity.imag, 0.1]
        found = least_squares(misses, guess[: 5 if deceleration is None else 4], loss="soft_l1")
        spread = scatter(found.fun)
        if spread > WORST_FIT or np.linalg.cond(found.jac) > 1e6:
            return None
        errors = spread * np.sqrt(np.diag(np.linalg.inv(found.jac.T @ found.jac)))
        x, y, vx, vy, *slowing = map(float, found.x)
        rate = slowing[0] if deceleration is None else deceleration
        speed_error = float(max(errors[2:4]))
        return RollState(
            self.time[0], complex(x, y), complex(vx, vy), rate, speed_error, errors[-1]
        )

    def resting(self) -> RollState | None:
        """The ball's place, if it does not move."""
        if len(self.time) < FEWEST_SIGHTINGS:
            return None
        drift = abs(np.polyfit(self.time - self.time[0], self.position, 1)[0])
        if drift > 0.06:
            return None
        place = complex(np.median(self.position.real), np.median(self.position.imag))
        return RollState(self.time[0], place, 0j, 0.0, 0.01, 0.0)


def scatter(misses: Column) -> float:
    """The standard deviation of a fit's misses, unmoved by a few false balls."""
    return max(0.05, 1.4826 * float(np.median(np.abs(misses))))


def _rolled(
    position: complex, velocity: complex, deceleration: float, elapsed: Column
) -> tuple[Column, Column]:
    speed = max(abs(velocity), 1e-9)
    moving = np.minimum(elapsed, speed / deceleration) if deceleration > 0 else elapsed
    lost = deceleration * moving / speed
    return position + velocity * moving * (1 - lost / 2), velocity * (1 - lost)


def free_rolls(robot: Series) -> Iterator[Roll]:
    """On the ground, inside the lines and clear of every robot. A ball at rest counts."""
    ball, settings = robot.ball, robot.settings
    if len(ball.time) < FEWEST_SIGHTINGS:
        return
    neighbours = np.lib.stride_tricks.sliding_window_view(np.pad(ball.position, 3, "edge"), 7)
    usual = np.median(neighbours.real, axis=1) + 1j * np.median(neighbours.imag, axis=1)
    true = np.abs(ball.position - usual) < _JUMP
    time, position, distance = ball.time[true], ball.position[true], ball.distance[true]
    touching = settings.platform.radius + settings.ball.radius
    free = (
        (distance > max(touching, settings.platform.hold_distance) + _CLEAR_OF_US)
        & (ball.room[true] > touching + _CLEAR_OF_OTHERS)
        & (ball.height[true] < _ON_THE_GROUND)
        & (np.abs(position.real) < settings.field.length / 2 - 2 * settings.ball.radius)
        & (np.abs(position.imag) < settings.field.width / 2)
    )
    noise = 0.025 + 0.005 * distance**2
    cuts = np.flatnonzero(np.diff(free) | (np.diff(time) > _LONGEST_GAP)) + 1
    for start, end in pairwise([0, *cuts, len(time)]):
        if end - start >= FEWEST_SIGHTINGS and free[start]:
            yield Roll(time[start:end], position[start:end], noise[start:end])


def deceleration(rolls: Sequence[Roll]) -> Fitted:
    samples: list[Sample] = []
    for roll in rolls:
        motion = roll.after_the_slide().during(roll.time[0], roll.time[0] + _LONGEST_ROLL).fit()
        if motion and abs(motion.velocity) > _SLOWEST and motion.deceleration_error < 0.15:
            samples.append((motion.deceleration, motion.deceleration_error))
    found = combined(samples)
    return _DECELERATION.found(*found, WORST_SHARE * found[0]) if found else _DECELERATION
