"""Robot-sized things that nothing stops: dummies, and people who walk."""

from attrs import frozen

from teamrt.config.tunable import tunable
from teamrt.geometry import ZERO, Vec


@frozen
class Obstacle:
    """It keeps its `velocity`, or walks through its `waypoints` and stays at the last."""

    position: Vec
    velocity: Vec = ZERO
    waypoints: tuple[Vec, ...] = ()
    speed: float = tunable(1.4, "m/s", "through the waypoints", above=0, maximum=30)
    at: float = tunable(0.0, "s", "when it sets off for the first waypoint", minimum=0)

    def __attrs_post_init__(self) -> None:
        if self.waypoints and self.velocity != ZERO:
            raise ValueError("velocity: the waypoints say where it goes; give `speed` instead")
        if self.at and not self.waypoints:
            raise ValueError("at: goes with `waypoints`; add them")

    def walked_to(self, time: float) -> Vec:
        """Where on its waypoints it is."""
        place, left = self.position, self.speed * max(0.0, time - self.at)
        for waypoint in self.waypoints:
            leg = place.distance_to(waypoint)
            if left < leg:
                return place + (waypoint - place) * (left / leg)
            place, left = waypoint, left - leg
        return place
