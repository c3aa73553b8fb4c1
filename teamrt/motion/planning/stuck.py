"""Noticing that the robot does not move as told, and getting it free again."""

from cmath import rect
from collections import deque
from collections.abc import Sequence
from math import inf, pi

from teamrt.config.settings import Settings
from teamrt.motion.drive.command_log import CommandLog
from teamrt.motion.moves import GoTo
from teamrt.motion.plane import as_vec, unit
from teamrt.motion.planning.obstacle_map import Circle
from teamrt.world.percepts import DriveReport, VisionFrame
from teamrt.world.world import World

_RETREAT = 0.6
_FREE = 0.3
_PATIENCE = 1.2  # s for a retreat, once the wheels have stopped pushing
_REMEMBERED = 6.0
_MOST_REMEMBERED = 6
# From the blocked direction: straight back first, then ever more to the sides.
_RETREATS = (pi, 0.7 * pi, -0.7 * pi, 0.5 * pi, -0.5 * pi)


class StuckDetector:
    """Cunha's test, on the distances covered in a window, which noise hardly touches.

    It asks the camera, since the wheels of a blocked robot slip and report nothing wrong.
    """

    def __init__(self, settings: Settings) -> None:
        self._motion = settings.motion
        self._delay = settings.platform.drive_delay + settings.platform.motor_lag
        self._commands = CommandLog(self._delay + settings.platform.camera_delay + 0.2)
        #: The time, the position seen, and the position that the commands lead to.
        self._samples: deque[tuple[float, complex, complex]] = deque()

    def update(self, now: float, frames: Sequence[VisionFrame], drive: DriveReport) -> bool:
        samples, window = self._samples, self._motion.stuck_time
        self._commands.add(drive)
        for frame in frames:
            if seen := frame.pose:
                told = self._commands.odometer(frame.captured - self._delay)
                samples.append((frame.captured, complex(seen.x, seen.y), complex(told.x, told.y)))
        while len(samples) > 2 and samples[1][0] <= samples[-1][0] - window:
            samples.popleft()
        if len(samples) < 3 or now - samples[-1][0] > window:
            return False
        first, middle, last = samples[0], samples[len(samples) // 2], samples[-1]
        span, mismatch = last[0] - first[0], self._motion.stuck_mismatch
        return (
            span >= window - 1e-6
            and abs(last[2] - first[2]) >= self._motion.stuck_speed * span
            and _differs(first, last, mismatch)
            # A jump of the localisation spoils one half only.
            and _differs(first, middle, mismatch / 2)
            and _differs(middle, last, mismatch / 2)
        )


def _differs(
    start: tuple[float, complex, complex], end: tuple[float, complex, complex], share: float
) -> bool:
    seen, told = abs(end[1] - start[1]), abs(end[2] - start[2])
    return abs(seen - told) > share * told


class Escape:
    """Backs away from what holds the robot, and remembers the place so as to go round it."""

    def __init__(self, settings: Settings) -> None:
        self._platform = settings.platform
        self._places: deque[tuple[float, Circle]] = deque(maxlen=_MOST_REMEMBERED)
        self._start = self._blocked = 0j
        self._attempt = 0
        self._until = self._quiet_until = -inf
        self._quiet = settings.motion.stuck_time

    def cancel(self) -> None:
        self._until = -inf

    def places(self, now: float) -> tuple[Circle, ...]:
        while self._places and now - self._places[0][0] > _REMEMBERED:
            self._places.popleft()
        return tuple([place for _, place in self._places]) if self._places else ()

    def move(self, world: World) -> GoTo | None:
        """What to do in place of the skill's move, if anything."""
        now, me = world.time, world.me
        if not me.stuck and now >= self._until:
            return None
        here = complex(world.present.me.pose.x, world.present.me.pose.y)
        if now >= self._until:
            if now < self._quiet_until:
                return None
            self._begin(now, here, complex(me.velocity.vx, me.velocity.vy))
        elif not me.stuck and abs(here - self._start) > _FREE:
            self._until, self._quiet_until = -inf, now + self._quiet
            return None
        away = self._blocked * rect(_RETREAT, _RETREATS[self._attempt % len(_RETREATS)])
        return GoTo(as_vec(self._start + away), avoid_ball=False, margin=0.0)

    def _begin(self, now: float, here: complex, commanded: complex) -> None:
        if now - self._until < self._quiet:
            self._attempt += 1
        else:
            self._attempt, self._blocked = 0, unit(commanded)
            touch = 2 * self._platform.radius
            self._places.append((now, Circle(here + self._blocked * touch, touch + 0.2, touch)))
        self._start = here
        self._until = now + _PATIENCE + abs(commanded) / self._platform.max_acceleration
