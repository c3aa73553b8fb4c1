"""Arriving on time as in Hendriks, *Pushing further*: cubic trajectories and velocity limiting."""

import numpy as np
from attrs import frozen

from teamrt.geometry import Vec
from teamrt.motion.trajectory import Limits

__all__ = ["Cubic", "limit_velocity"]


@frozen
class Cubic:
    """The displacement `linear` t + `square` t² + `cube` t³."""

    linear: Vec
    square: Vec
    cube: Vec
    duration: float

    @staticmethod
    def joining(offset: Vec, velocity: Vec, arrival: Vec, duration: float) -> "Cubic":
        """From `velocity` here to `arrival` at `offset`, whatever that asks of the robot."""
        mean = offset / duration
        square = (mean * 3 - velocity * 2 - arrival) / duration
        return Cubic(velocity, square, (velocity + arrival - mean * 2) / duration**2, duration)

    def displacement(self, time: float) -> Vec:
        return (self.linear + (self.square + self.cube * time) * time) * time

    def velocity(self, time: float) -> Vec:
        return self.linear + (self.square * 2 + self.cube * (3 * time)) * time

    def acceleration(self, time: float) -> Vec:
        return self.square * 2 + self.cube * (6 * time)

    def is_feasible(self, limits: Limits) -> bool:
        """Exact in the plane: acceleration peaks at an end, speed there or where v·a is 0."""
        ends = [0.0, self.duration]
        if any(self.acceleration(time).length > limits.acceleration for time in ends):
            return False
        a, b, c = self.linear, self.square * 2, self.cube * 3
        roots = np.roots([2 * c.dot(c), 3 * b.dot(c), b.dot(b) + 2 * a.dot(c), a.dot(b)])
        peaks = [float(root.real) for root in roots if 0 < root.real < self.duration]
        return all(self.velocity(time).length <= limits.speed + 1e-9 for time in ends + peaks)


def limit_velocity(offset: Vec, arrive_in: float, top_speed: float) -> Vec:
    """The even velocity that passes through the target on time, or the best effort at it."""
    return (offset / max(arrive_in, 1e-3)).limited(top_speed)
