"""What a camera without localisation of its own sees of the lines, and a compass."""

from collections.abc import Sequence
from math import pi
from random import Random

import numpy as np

from teamrt.config.tables.field import Field
from teamrt.config.tables.simulator import SimulatorSettings
from teamrt.geometry import Pose, Vec, wrap
from teamrt.world.localisation.markings import points_on_lines

_SPACING = 0.1  # m
_POINTS = 48


class LineSensor:
    def __init__(
        self, field: Field, hidden: SimulatorSettings, radius: float, chance: Random, *, ideal: bool
    ) -> None:
        self._lines = points_on_lines(field, _SPACING)
        self._hidden, self._radius, self._ideal = hidden, radius, ideal
        self._noise = hidden.rough.noise_factor if hidden.conditions == "rough" else 1.0
        self._chance = np.random.default_rng(chance.getrandbits(64))

    def points(self, pose: Pose, bodies: Sequence[tuple[float, float]]) -> tuple[Vec, ...]:
        """Points in the robot's frame. `bodies`, in the field frame, hide what lies behind them."""
        hidden, chance, here = self._hidden, self._chance, complex(pose.x, pose.y)
        seen = self._lines - here
        distance = np.abs(seen)
        seen = seen[(distance > self._radius) & (distance < hidden.line_range)]
        if not self._ideal:
            for x, y in bodies:
                body = complex(x, y) - here
                if self._radius < abs(body) < hidden.line_range:
                    behind = seen / body
                    aside = np.abs(behind.imag) * abs(body)
                    seen = seen[(behind.real < 1) | (aside > self._radius * behind.real)]
        seen = chance.permutation(seen)[:_POINTS] * np.exp(-1j * pose.heading)
        if not self._ideal:
            distance = np.abs(seen)
            near = hidden.sighting_noise / distance
            along = chance.normal(1.0, self._noise * (near + hidden.range_noise * distance))
            across = chance.normal(0.0, self._noise * (near + hidden.bearing_noise))
            seen = seen * (along + 1j * across)
            false = chance.random(len(seen)) < hidden.false_line_points
            reach, turn = chance.random((2, len(seen)))
            seen = np.where(false, hidden.line_range * reach * np.exp(2j * pi * turn), seen)
        return tuple([Vec(point.real, point.imag) for point in seen.tolist()])

    def compass(self, heading: float) -> float | None:
        if not self._hidden.compass:
            return None
        noise = 0.0 if self._ideal else self._hidden.compass_noise
        return wrap(self._chance.normal(heading, noise))
