"""Kalman filters for things that keep their velocity, in plain floats."""

from __future__ import annotations

from math import hypot, log, sqrt

from teamrt.world.sightings import Sighting

#: Of one axis: the variance of the position, its covariance with the speed, the speed's variance.
Spread = tuple[float, float, float]


def drifted(spread: Spread, duration: float, agility: float) -> Spread:
    """After `duration`, in which the speed's variance grows by `agility` each second."""
    pp, pv, vv = spread
    gain = agility * duration
    return (
        pp + duration * (2 * pv + duration * (vv + gain / 3)),
        pv + duration * (vv + gain / 2),
        vv + gain,
    )


def jolted(spread: Spread, duration: float, variance: float, before: float = 0.0) -> Spread:
    """After the speed has changed by an unknown step, in a `duration` that ended `before` now."""
    pp, pv, vv = spread
    ago = before + duration / 2
    return pp + variance * (ago * ago + duration**2 / 12), pv + variance * ago, vv + variance


def measured(spread: Spread, noise: float) -> tuple[float, float, Spread]:
    """The gains of position and speed for a measurement with this variance, and the new spread."""
    pp, pv, vv = spread
    position_gain, speed_gain = pp / (pp + noise), pv / (pp + noise)
    return (
        position_gain,
        speed_gain,
        (position_gain * noise, speed_gain * noise, vv - speed_gain * pv),
    )


class Motion:
    """A point and its velocity at `time`.

    The spreads along and across the line of sight are kept apart and turn with it. That costs a
    fraction of a full covariance and loses little: where they differ much, the line turns slowly.
    """

    __slots__ = ("across", "along", "time", "vx", "vy", "x", "y")

    def __init__(
        self, time: float, x: float, y: float, vx: float, vy: float, along: Spread, across: Spread
    ) -> None:
        self.time, self.x, self.y, self.vx, self.vy = time, x, y, vx, vy
        self.along, self.across = along, across

    @staticmethod
    def first_seen(time: float, seen: Sighting, speed_variance: float) -> Motion:
        along, across = (seen.along, 0.0, speed_variance), (seen.across, 0.0, speed_variance)
        return Motion(time, seen.x, seen.y, 0.0, 0.0, along, across)

    @property
    def uncertainty(self) -> float:
        return sqrt(self.along[0] + self.across[0])

    def copy(self) -> Motion:
        return Motion(self.time, self.x, self.y, self.vx, self.vy, self.along, self.across)

    def advance(self, time: float, agility: float, deceleration: float = 0.0) -> None:
        duration = moving = time - self.time
        kept = 1.0
        if deceleration:
            speed = hypot(self.vx, self.vy)
            moving = min(duration, speed / deceleration)
            kept = 1 - deceleration * moving / speed if speed else 0.0
        moving *= (1 + kept) / 2
        self.time = time
        self.x += self.vx * moving
        self.y += self.vy * moving
        self.vx *= kept
        self.vy *= kept
        self.along = drifted(self.along, duration, agility)
        self.across = drifted(self.across, duration, agility)

    def jolt(self, duration: float, variance: float, before: float = 0.0) -> None:
        self.along = jolted(self.along, duration, variance, before)
        self.across = jolted(self.across, duration, variance, before)

    def surprise(self, seen: Sighting, slack: float = 0.0) -> float:
        """The squared distance in standard deviations; 2 on average. `slack` is a variance."""
        dx, dy = seen.x - self.x, seen.y - self.y
        along, across = dx * seen.ux + dy * seen.uy, dy * seen.ux - dx * seen.uy
        return along * along / (self.along[0] + seen.along + slack) + across * across / (
            self.across[0] + seen.across + slack
        )

    def misfit(self, seen: Sighting) -> float:
        """Minus the log-likelihood of a sighting, but for a constant."""
        area = (self.along[0] + seen.along) * (self.across[0] + seen.across)
        return 0.5 * (self.surprise(seen) + log(area))

    def correct(self, seen: Sighting) -> None:
        dx, dy, ux, uy = seen.x - self.x, seen.y - self.y, seen.ux, seen.uy
        along, across = dx * ux + dy * uy, dy * ux - dx * uy
        move_along, gain_along, self.along = measured(self.along, seen.along)
        move_across, gain_across, self.across = measured(self.across, seen.across)
        self.x += move_along * along * ux - move_across * across * uy
        self.y += move_along * along * uy + move_across * across * ux
        self.vx += gain_along * along * ux - gain_across * across * uy
        self.vy += gain_along * along * uy + gain_across * across * ux

    def is_moving(self, ux: float, uy: float, deviations: float) -> bool:
        """Whether the velocity stands out from its noise, seen along the unit vector `u`."""
        along, across = self.vx * ux + self.vy * uy, self.vy * ux - self.vx * uy
        return along * along / self.along[2] + across * across / self.across[2] > deviations**2

    def mirror(self) -> None:
        self.x, self.y, self.vx, self.vy = -self.x, -self.y, -self.vx, -self.vy
