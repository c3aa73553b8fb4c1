"""How each team-mate's idea of the field is shifted against ours."""

from math import exp

from teamrt.geometry import ZERO, Vec
from teamrt.world.sightings import Sighting

_MEMORY = 2.0  # s over which the misses are averaged, and in which an unseen one's offset fades
_AVERAGED = 1.0  # share of one miss's variance that is put down to the camera in that mean
_LEAST = 0.1  # m; any camera errs by this in the middle of a robot
_LONGEST_STEP = 0.1  # s that one frame may count for


class MateOffsets:
    """From where our camera sees a team-mate, less where it says that it is."""

    def __init__(self) -> None:
        #: For each: when it was last seen, the mean miss, and the part of that which is no noise.
        self._known: dict[int, tuple[float, complex, Vec]] = {}

    def see(self, robot: int, time: float, told: Vec, seen: Sighting, offset: float) -> None:
        """`offset` is the lasting deviation of any obstacle's sighting."""
        then, mean, _ = self._known.get(robot, (time, 0j, ZERO))
        miss = complex(seen.x - told.x, seen.y - told.y)
        mean = (
            mean * exp((then - time) / _MEMORY) + miss * min(time - then, _LONGEST_STEP) / _MEMORY
        )
        sight = complex(seen.ux, seen.uy)
        local, (along, across) = mean / sight, seen.lasting_variances(max(offset, _LEAST))
        real = complex(_beyond(local.real, along), _beyond(local.imag, across)) * sight
        self._known[robot] = time, mean, Vec(real.real, real.imag) if real else ZERO

    def of(self, robot: int, now: float) -> Vec:
        """What to add to a place that this team-mate names, to have it as we would see it."""
        then, _, offset = self._known.get(robot, (now, 0j, ZERO))
        return offset if offset is ZERO else offset * exp(min(then - now, 0.0) / _MEMORY)

    def clear(self) -> None:
        self._known = {}


def _beyond(mean: float, variance: float) -> float:
    """Nothing of a miss that the camera may well have made, and nearly all of a far larger one."""
    noise = _AVERAGED * variance
    return mean - noise / mean if mean * mean > noise else 0.0
