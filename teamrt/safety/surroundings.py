"""What the camera sees close by, and where that leaves room for a drive test."""

from collections import deque
from collections.abc import Sequence
from math import cos, inf, radians

from teamrt.config.settings import Settings
from teamrt.geometry import Vec
from teamrt.motion.plane import unit

_REMEMBERED = 0.2  # s, since a camera misses things in some frames
_WATCHED = 1.5  # m of gap; no test goes so far
_CLEARANCE = 0.2  # m of gap that a test leaves to whatever the robot sees
_NEARER = 0.08  # m by which a smaller gap must shrink to be more than a sighting's noise
_BEHIND = cos(radians(135))  # the steps go 45° to either side of the way out


class Surroundings:
    """Takes raw sightings in the robot's frame, since the pose may be the very thing in doubt."""

    def __init__(self, settings: Settings) -> None:
        self._contact = 2 * settings.platform.radius
        self._frames: deque[tuple[float, Sequence[Vec]]] = deque()
        self._omni = settings.platform.drive == "omni"
        self._least_gap = _CLEARANCE
        #: Whether a step may be expected to go where it is meant to.
        self.steers = False
        #: What `find_room` has found: no room, or the direction in which there is some.
        self.crowded = False
        self.away: complex | None = None

    def see(self, time: float, obstacles: Sequence[Vec]) -> None:
        self._frames.append((time, obstacles))
        while self._frames[0][0] < time - _REMEMBERED:
            self._frames.popleft()

    def find_room(self, reach: float) -> bool:
        """A miswired robot may go any way, so only one that steers steps away from things."""
        gap, needed = self.gap, reach + _CLEARANCE
        self.away = self.way_out(needed) if gap < needed and self.steers and self._omni else None
        self.crowded = gap < needed and self.away is None
        self._least_gap = min(_CLEARANCE, gap - _NEARER)
        return not self.crowded

    def is_closing_in(self) -> bool:
        """Whether something has come too near since room was found."""
        return self.gap < self._least_gap

    @property
    def gap(self) -> float:
        """To the nearest obstacle, taken to be as wide as the robot."""
        return min(map(abs, self._within(_WATCHED)), default=inf) - self._contact

    def way_out(self, gap: float) -> complex | None:
        """The direction that leaves behind all that is within a gap; None if it is hemmed in."""
        bearings = [unit(each) for each in self._within(gap)]
        away = unit(-sum(bearings))
        return away if all((each / away).real < _BEHIND for each in bearings) else None

    def _within(self, gap: float) -> list[complex]:
        places = (complex(each.x, each.y) for _, seen in self._frames for each in seen)
        return [place for place in places if abs(place) < self._contact + gap]
