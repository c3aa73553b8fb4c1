"""Puts what the camera saw on the field, with its noise, and drops what cannot be."""

from math import cos, hypot, sin
from operator import attrgetter

from attrs import define

from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.world.percepts import BallSighting

STALE_FOR = 0.16
"""Seconds for which an unchanged reading is a stale one; after that, the thing stands still."""

NOISE_TIME = 0.2
"""Seconds in which a sighting's lasting error fades: as long as light and view stay the same."""

WHOLE_SCALE_FROM = 3.0
"""Metres from which a mirror's error of scale is whole. Near the body it is calibrated well."""

_FADING_OFFSET = 0.3  # share of an obstacle's offset, as a variance, that changes in `NOISE_TIME`
_BEYOND_BARRIER = 1.0  # m by which noise may put a real thing outside
_HIGHEST = 15.0  # m; no kicker reaches this
_LEAST_CONFIDENCE = 0.1


@define
class Sighting:
    """A point in the field frame. A camera errs more along its line of sight than across it."""

    distance: float
    x: float
    y: float
    #: The line of sight, as a unit vector.
    ux: float
    uy: float
    #: Variances.
    along: float
    across: float
    height: float = 0.0
    #: Variances of a further error, which lasts for `NOISE_TIME`.
    lasting_along: float = 0.0
    lasting_across: float = 0.0

    def noisier(self, factor: float) -> "Sighting":
        place = self.distance, self.x, self.y, self.ux, self.uy
        lasting = self.lasting_along, self.lasting_across
        return Sighting(*place, self.along * factor, self.across * factor, self.height, *lasting)

    def lasting_variances(self, offset: float) -> tuple[float, float]:
        """Of an obstacle with this offset, along and across: all that averaging hardly lessens."""
        rest = (1 - _FADING_OFFSET) * offset * offset
        return self.lasting_along + rest, self.lasting_across + rest


def scale_at(distance: float, range_scale: float) -> float:
    """By how much the camera overstates a distance."""
    return (
        range_scale
        if distance > WHOLE_SCALE_FROM
        else 1 + (range_scale - 1) * distance / WHOLE_SCALE_FROM
    )


class SightingPlacer:
    """Cost stays bounded because only the nearest sightings of a frame are kept."""

    def __init__(self, settings: Settings) -> None:
        self.world = settings.world
        margin = settings.field.border + _BEYOND_BARRIER
        self._x_limit = settings.field.length / 2 + margin
        self._y_limit = settings.field.width / 2 + margin
        #: Sightings dropped so far: impossible ones, and those beyond the caps.
        self.ignored = 0

    def obstacles(self, observer: Pose, seen: tuple[Vec, ...]) -> list[Sighting]:
        placed = self._place(observer, [(point, 0.0) for point in seen], self.world.obstacle_offset)
        placed.sort(key=attrgetter("distance"))
        del placed[self.world.max_obstacles :]
        self.ignored += len(seen) - len(placed)
        return placed

    def balls(self, observer: Pose, seen: tuple[BallSighting, ...]) -> list[tuple[Sighting, Vec]]:
        """Each with the reading that it came from, by which a stale one is known."""
        placed = [
            (sighting, ball.position)
            for ball in seen
            if -1.0 < ball.height < _HIGHEST and ball.confidence >= _LEAST_CONFIDENCE
            for sighting in self._place(observer, [(ball.position, max(ball.height, 0.0))])
        ]
        placed.sort(key=lambda pair: pair[0].distance)
        del placed[self.world.max_balls :]
        self.ignored += len(seen) - len(placed)
        return placed

    def _place(
        self, observer: Pose, seen: list[tuple[Vec, float]], offset: float = 0.0
    ) -> list[Sighting]:
        world, fading = self.world, _FADING_OFFSET * offset * offset
        c, s = cos(observer.heading - world.camera_skew), sin(observer.heading - world.camera_skew)
        placed = []
        for point, height in seen:
            dx, dy = c * point.x - s * point.y, s * point.x + c * point.y
            scale = scale_at(hypot(dx, dy), world.range_scale)
            dx, dy = dx / scale, dy / scale
            x, y, distance = observer.x + dx, observer.y + dy, hypot(dx, dy)
            # Written so that NaN fails.
            if abs(x) < self._x_limit and abs(y) < self._y_limit and distance > 0.01:
                along = world.sighting_noise + world.range_noise * distance * distance
                across = world.sighting_noise + world.bearing_noise * distance
                ux, uy = dx / distance, dy / distance
                along, across = along * along, across * across
                lasting = (
                    world.lasting_noise * along + fading,
                    world.lasting_noise * across + fading,
                )
                placed.append(Sighting(distance, x, y, ux, uy, along, across, height, *lasting))
        return placed
