"""Rival Kalman filters for a ball that may have left the ground, seen without its height.

Such a camera reports where its line of sight meets the ground: at height z, a ball looks
H / (H - z) times as far as it is. Given the sighting, that is a linear equation in the ball's
place and height. Gravity and the likely elevation of a kick settle the rest.
"""

from math import cos, sin, tau
from typing import Any

import numpy as np
from numpy.typing import NDArray

from teamrt.ball.flight import GRAVITY, LAST_BOUNCE
from teamrt.config.settings import Settings
from teamrt.geometry import Vec
from teamrt.link.messages import SeenBall

_Array = NDArray[Any]

_ELEVATION, _ELEVATION_DOUBT = 0.6, 0.12  # rad; lobs in the league carry 8 m and rise 1 to 2 m
_SPEED, _SPEED_DOUBT = 6.5, 2.2  # m/s
_DIRECTIONS = 8
_LEFT_ALONE, _FLAT_KICK = 0.5, 5.0  # m/s of doubt in the two rivals that stay on the ground
_GROUNDED = 2
_PRIOR_COSTS = (0.0, 0.0, *[3.0] * _DIRECTIONS)  # one kick in three is a lob, shared among these
_AGILITY = (1.0, 0.05)  # m²/s³ on the ground, where the ball slides, and in the air
_BOUNCE_DOUBT = 0.15  # share of its velocity by which a bounce may differ from the settings
_GATE = 5.0**2
_TEMPER = 2.0  # divides the rivals' costs: frames that share an error are not so many proofs
_HOPELESS = 15.0
_LEAST_SCALE = 0.05  # of a sighting's distance that is real; less is at the horizon


def _priors() -> tuple[_Array, _Array]:
    """For each rival, the change of velocity that it assumes, and the covariance of that."""
    means = [np.zeros(3)] * _GROUNDED
    spreads = [np.diag([doubt**2, doubt**2, 0.0]) for doubt in (_LEFT_ALONE, _FLAT_KICK)]
    flat, up = cos(_ELEVATION), sin(_ELEVATION)
    for index in range(_DIRECTIONS):
        c, s = cos(tau * index / _DIRECTIONS), sin(tau * index / _DIRECTIONS)
        way = np.array([flat * c, flat * s, up])
        doubts = (
            way * _SPEED_DOUBT,
            np.array([-up * c, -up * s, flat]) * _SPEED * _ELEVATION_DOUBT,
            np.array([-s, c, 0.0]) * _SPEED * flat * tau / _DIRECTIONS / 2,
        )
        means.append(way * _SPEED)
        spreads.append(np.sum([np.outer(doubt, doubt) for doubt in doubts], axis=0))
    return np.array(means), np.array(spreads)


_KICKS, _KICK_SPREADS = _priors()


class LobFilter:
    """Each rival's state is x, y, z and their speeds. The ball was struck at about `time`."""

    def __init__(self, settings: Settings, time: float, ball: SeenBall, when_doubt: float) -> None:
        self._settings, self.time = settings, time
        self._spin = np.array([ball.velocity.x, ball.velocity.y])
        at, count = ball.position, len(_KICKS)
        self._state = np.tile([at.x, at.y, 0.0, *self._spin, 0.0], (count, 1))
        self._state[:, 3:] += _KICKS
        self._spread = np.zeros((count, 6, 6))
        self._spread[:, 3:, 3:] = _KICK_SPREADS
        moved = _KICK_SPREADS + _KICKS[:, :, None] * _KICKS[:, None, :]
        self._spread[:, :3, :3] = moved * when_doubt**2 + np.diag([1, 1, 0]) * ball.uncertainty**2
        self._aloft = np.arange(count) >= _GROUNDED
        self._bounced = np.zeros(count, dtype=bool)
        self._cost = np.array(_PRIOR_COSTS)

    @property
    def evidence(self) -> float:
        """The log of the odds that the ball has left the ground."""
        costs = (self._cost[rivals].min(initial=np.inf) for rivals in (~self._aloft, self._aloft))
        return float(next(costs) - next(costs))

    def commit(self) -> None:
        """It is a lob."""
        self._keep(self._aloft)

    def ball(self) -> SeenBall:
        """As the likeliest rival has it, at `time`."""
        best = int(self._cost.argmin())
        x, y, z, vx, vy, climb = self._state[best].tolist()
        lost = 0.0 if self._bounced[best] else 1 - self._settings.ball.roll_share
        slip = (Vec(vx, vy) - Vec(*self._spin.tolist())) * lost
        # A ball that rises towards the camera looks much like one that flies away from it.
        odds = np.exp((self._cost[best] - self._cost) / _TEMPER)
        apart = ((self._state[:, :2] - (x, y)) ** 2).sum(axis=1) @ odds / odds.sum()
        doubt = float(self._spread[best, 0, 0] + self._spread[best, 1, 1] + apart) ** 0.5
        return SeenBall(Vec(x, y), Vec(vx, vy), max(z, 1e-6), doubt, 0.0, climb, slip)

    def advance(self, time: float) -> None:
        elapsed, self.time = time - self.time, time
        step = np.eye(6)
        step[:3, 3:] = np.eye(3) * elapsed
        self._state = self._state @ step.T
        self._state[self._aloft] -= GRAVITY * np.array([0, 0, elapsed**2 / 2, 0, 0, elapsed])
        self._spread = step @ self._spread @ step.T
        ground, air = _AGILITY
        growth = np.where(self._aloft[:, None], [air] * 3, [ground, ground, 0.0])
        self._spread[:, (3, 4, 5), (3, 4, 5)] += growth * elapsed
        for rival in np.flatnonzero((self._state[:, 2] < 0) & (self._state[:, 5] < 0)):
            self._bounce(int(rival))

    def see(self, camera: Vec, offsets: list[Vec]) -> int | None:
        """Takes the likeliest of the sightings, given from the camera. Returns its index."""
        weighed = [self._weigh(camera, offset) for offset in offsets]
        fitting = [
            (float((self._cost + cost).min()), index)
            for index, (surprise, cost, _, _) in enumerate(weighed)
            if surprise.min() < _GATE
        ]
        if not fitting:
            return None
        index = min(fitting)[1]
        _, cost, self._state, self._spread = weighed[index]
        self._cost = self._cost + cost
        self._keep(self._cost < self._cost.min() + _HOPELESS)
        return index

    def _weigh(self, camera: Vec, offset: Vec) -> tuple[_Array, _Array, _Array, _Array]:
        """For each rival: a sighting's surprise and cost, and the state and spread after it."""
        world, eye = self._settings.world, self._settings.platform.camera_height
        state, spread, far, sight = self._state, self._spread, offset.length, offset.unit()
        scale = np.clip(1 - state[:, 2] / eye, _LEAST_SCALE, 1.0)
        real = np.hypot(state[:, 0] - camera.x, state[:, 1] - camera.y)
        along = world.sighting_noise + world.range_noise * real * far
        across = world.sighting_noise + world.bearing_noise * real
        surprise, cost = np.zeros(len(state)), -np.log(scale)
        for way, lift, noise in ((sight, far / eye, along), (sight.left(), 0.0, across)):
            row = np.array([way.x, way.y, lift, 0.0, 0.0, 0.0])
            miss, ties = way.dot(camera + offset) - state @ row, spread @ row
            total = ties @ row + noise**2 * (1 + max(world.lasting_noise, 1.0))
            gain = ties / total[:, None]
            state, spread = state + gain * miss[:, None], spread - gain[..., None] * ties[:, None]
            surprise, cost = surprise + miss**2 / total, cost + np.log(total) / 2
        return surprise, cost + surprise / 2, state, spread

    def _bounce(self, rival: int) -> None:
        model, state = self._settings.ball, self._state[rival]
        kept = 1.0 if self._bounced[rival] else model.roll_share
        back = -model.ground_restitution
        factors = np.array([1.0, 1.0, back, kept, kept, back])
        doubt = _BOUNCE_DOUBT * max(float(np.linalg.norm(state[3:])), LAST_BOUNCE)
        state *= factors
        state[3:5] += self._spin * (1 - kept)
        self._spread[rival] *= np.outer(factors, factors)
        way = np.append(state[3:5], 0.0) / max(float(np.linalg.norm(state[3:5])), 1e-6)
        self._spread[rival, 3:, 3:] += doubt**2 * (np.outer(way, way) + np.diag([0, 0, 0.25]))
        self._bounced[rival] = True

    def _keep(self, rivals: _Array) -> None:
        self._state, self._spread = self._state[rivals], self._spread[rivals]
        self._aloft, self._bounced = self._aloft[rivals], self._bounced[rivals]
        self._cost = self._cost[rivals]
