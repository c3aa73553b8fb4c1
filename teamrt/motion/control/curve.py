"""Driving and turning at once on a robot whose wheels are its only limit.

Held to a straight line, such a robot spends its wheels' acceleration on swinging them as the body
turns. On a curve it need not. The curve is found numerically: the largest load on any wheel is made
as small as possible by Gauss-Newton steps, and the time is then shortened
until that load is the limit. Each cycle improves on the plan of the cycle before.
"""

from cmath import rect

import numpy as np
from numpy.typing import NDArray

from teamrt.config.tables.platform import Platform
from teamrt.motion.control.law import ControlOutput, Reference
from teamrt.motion.drive.kinematics import Kinematics

_STEPS = 8
_FIRST_ROUNDS = 14
_LATER_ROUNDS = 2
_LOAD = 0.95
_OVERLOAD = 1.15
_POWER = 8  # the sum of this power of the loads stands in for the largest
_DAMPING = 0.03

Array = NDArray[np.float64]

# From the steps' accelerations to the velocity, and to the angle, in the middle of each step.
_SUM = np.tri(_STEPS) - np.eye(_STEPS) / 2
_DOUBLE_SUM = _SUM @ _SUM
_STOPS = np.kron(np.eye(3), np.ones(_STEPS))
_GRID = np.arange(_STEPS) + 0.5


class Curve:
    """One manoeuvre to rest at a pose. Its plan is each step's acceleration in the body's frame."""

    def __init__(self, platform: Platform, duration: float) -> None:
        self.duration = duration
        self._platform = platform
        self._period = 1 / platform.camera_rate
        self._wheels = np.array(Kinematics(platform).rows)
        self._wheel_loads = np.kron(self._wheels, np.eye(_STEPS)) / platform.max_wheel_acceleration
        self._plan = np.zeros(3 * _STEPS)
        self._rounds = _FIRST_ROUNDS

    def control(self, reference: Reference) -> ControlOutput | None:
        """None if the curve is more than the wheels or the room allow."""
        to_body = rect(1.0, -reference.heading)
        start = np.array(
            [
                (reference.velocity * to_body).real,
                (reference.velocity * to_body).imag,
                reference.omega,
            ]
        )
        for _ in range(self._rounds):
            try:
                load = self._improve(start, reference.offset * to_body, reference.turn)
            except np.linalg.LinAlgError:
                return None
            self.duration *= min(max(load / _LOAD, 0.7), 1.4) ** (0.25)
        self._rounds = _LATER_ROUNDS
        if not (load < _OVERLOAD and self._fits(start, reference.offset * to_body, reference.room)):
            return None
        period = self._period
        x, y, omega = start + self._plan[::_STEPS] * period
        velocity = complex(x, y) * rect(
            1.0, reference.heading + (reference.omega + omega) / 2 * period
        )
        self.duration -= period
        return ControlOutput(velocity, float(omega), self.duration + period, as_given=True)

    def _motion(self, start: Array) -> tuple[Array, NDArray[np.complex128]]:
        """The body's velocity (three rows) and its heading as a direction, in each step."""
        step, plan = self.duration / _STEPS, self._plan.reshape(3, _STEPS)
        headings = start[2] * step * _GRID + step * step * (_DOUBLE_SUM @ plan[2])
        return start[:, None] + step * (plan @ _SUM.T), np.exp(1j * headings)

    def _improve(self, start: Array, offset: complex, turn: float) -> float:
        """One round on the motion linearised about the present plan. Returns the largest load."""
        step, plan = self.duration / _STEPS, self._plan
        body, facing = self._motion(start)
        linear, omega = body[0] + 1j * body[1], body[2]
        ground = facing * linear

        # The ends: at rest, turned, and there.
        forward = step * step * (facing @ _SUM)
        moves = np.concatenate((forward, 1j * forward, 1j * step**3 * (ground @ _DOUBLE_SUM)))
        missing = offset - step * ground.sum()
        turns = np.concatenate((np.zeros(2 * _STEPS), step * step * _SUM.sum(axis=0)))
        ends = np.vstack((step * _STOPS, turns, moves.real, moves.imag))
        unturned = turn - start[2] * self.duration - turns @ plan
        wanted = [*(-start - step * (_STOPS @ plan)), unturned, missing.real, missing.imag]

        # The carpet limits the acceleration over the ground, which includes that of the curve.
        swing = np.eye(_STEPS) + 1j * step * omega[:, None] * _SUM
        grip = np.hstack((swing, 1j * swing, 1j * step * linear[:, None] * _SUM))
        pull = plan[:_STEPS] + 1j * plan[_STEPS : 2 * _STEPS] + 1j * omega * linear
        most = self._platform.max_acceleration
        loads = np.vstack((self._wheel_loads, grip / most))
        present = np.concatenate((self._wheel_loads @ plan, pull / most))

        peak = float(np.abs(present).max())
        weights = (np.abs(present) / (peak or 1.0)) ** (_POWER - 2)
        size, transposed = len(plan), loads.conj().T
        system = np.zeros((size + len(ends), size + len(ends)))
        system[:size, :size] = (_POWER - 1) * ((transposed * (weights + _DAMPING)) @ loads).real
        system[size:, :size], system[:size, size:] = ends, ends.T
        right = np.concatenate((-(transposed @ (weights * present)).real, wanted))
        change = np.linalg.solve(system, right)[:size]
        self._plan = plan + change
        return float(np.abs(present + loads @ change).max())

    def _fits(self, start: Array, offset: complex, room: float) -> bool:
        platform = self._platform
        body, facing = self._motion(start)
        linear = body[0] + 1j * body[1]
        path = np.cumsum(facing * linear) * self.duration / _STEPS
        along = np.clip((path / offset).real, 0.0, 1.0)
        return bool(
            np.abs(self._wheels @ body).max() <= platform.max_wheel_speed
            and np.abs(linear).max() <= platform.max_speed
            and np.abs(body[2]).max() <= platform.max_turn_rate
            and np.abs(path - along * offset).max() <= room
        )
