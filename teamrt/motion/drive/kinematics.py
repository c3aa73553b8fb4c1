"""Between the body's velocity and the speed of each wheel."""

from collections.abc import Sequence
from math import cos, sin
from operator import mul

import numpy as np

from teamrt.config.tables.platform import Platform
from teamrt.geometry import Twist


class Kinematics:
    """Any ring of omni wheels, or a differential drive. Velocities are in the robot's frame."""

    def __init__(self, platform: Platform) -> None:
        radius, arm = platform.wheel_radius, platform.wheel_distance
        sideways = 1.0 if platform.drive == "omni" else 0.0
        #: Each wheel's rad/s for a unit of forward, leftward and turning speed.
        self.rows = [
            (-sin(angle) / radius, sideways * cos(angle) / radius, arm / radius)
            for angle in platform.wheel_angles
        ]
        forward, left, turning = np.linalg.pinv(np.array(self.rows))
        self._linear: list[complex] = (forward + 1j * left).tolist()
        self._turning: list[float] = turning.tolist()

    def wheel_speeds(self, twist: Twist) -> tuple[float, ...]:
        vx, vy, omega = twist.vx, twist.vy, twist.omega
        return tuple([a * vx + b * vy + c * omega for a, b, c in self.rows])

    def parts(self, vx: float, vy: float, omega: float) -> tuple[list[float], list[float]]:
        """What driving and what turning asks of each wheel."""
        rows = self.rows
        return [a * vx + b * vy for a, b, _ in rows], [rows[0][2] * omega] * len(rows)

    def twist(self, speeds: Sequence[float]) -> Twist:
        """The velocity that fits these wheel speeds best."""
        linear, omega = self.motion(speeds)
        return Twist(linear.real, linear.imag, omega)

    def motion(self, speeds: Sequence[float]) -> tuple[complex, float]:
        """`twist` as forward + left * 1j, and the turn rate."""
        return sum(map(mul, self._linear, speeds), 0j), sum(map(mul, self._turning, speeds), 0.0)
