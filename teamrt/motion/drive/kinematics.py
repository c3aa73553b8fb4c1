"""Between the body's velocity and the speed of each wheel."""

from collections.abc import Sequence
from math import cos, sin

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
        self._columns: list[list[float]] = np.linalg.pinv(np.array(self.rows)).T.tolist()

    def wheel_speeds(self, twist: Twist) -> tuple[float, ...]:
        vx, vy, omega = twist.vx, twist.vy, twist.omega
        return tuple([a * vx + b * vy + c * omega for a, b, c in self.rows])

    def parts(self, vx: float, vy: float, omega: float) -> tuple[list[float], list[float]]:
        """What driving and what turning asks of each wheel."""
        rows = self.rows
        return [a * vx + b * vy for a, b, _ in rows], [rows[0][2] * omega] * len(rows)

    def twist(self, speeds: Sequence[float]) -> Twist:
        """The velocity that fits these wheel speeds best."""
        vx = vy = omega = 0.0
        for wheel, speed in enumerate(speeds):  # a strict zip would take as long as all the rest
            a, b, c = self._columns[wheel]
            vx += a * speed
            vy += b * speed
            omega += c * speed
        return Twist(vx, vy, omega)
