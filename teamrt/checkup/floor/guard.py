"""Every reason for which the floor test stops. None depends on a convention of the vision."""

from collections import deque
from collections.abc import Sequence
from math import inf

from teamrt.checkup.floor.stations import middle
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.world.percepts import VisionFrame, WheelReading

REACH = 0.42
"""Metres from its start at which the robot stops; braking then ends within half a metre."""

_BLIND = 0.25  # s without a pose, on top of the camera's delay: 8 cm at the test's speed
_STALL = 0.25  # s between two commands; by then a watchdog may have stopped the wheels
_JUMP, _JUMP_TIME = 0.25, 0.25  # m and s: over three times the test's speed
_CLEARANCE = 0.4  # m from the robot's rim to the centre of an obstacle
_RIM_NOISE = 0.03  # m/s that a standing wheel may read
_OVERSHOOT = 0.5  # of a stroke's top speed; a base that takes a twist shows 0.25 on idle wheels
_FROZEN = 0.5  # s with the very same pose, on top of the delay, while a wheel is seen to turn
_PERSISTENT = 0.15  # s


class DoubtError(Exception):
    """Ends the test. The text gives the reason and the remedy."""


class Guard:
    def __init__(self, settings: Settings, start: complex) -> None:
        self.reach = REACH
        self._platform, self._start = settings.platform, start
        self._recent: deque[Vec] = deque(maxlen=3)  # their median ignores one wild pose
        self._trail: deque[tuple[float, complex]] = deque()
        self._seen = -inf
        self._pose: Pose | None = None
        self._since: dict[str, float] = {}

    def see(self, frame: VisionFrame) -> None:
        near = self._platform.radius + _CLEARANCE
        crowded = any(obstacle.length < near for obstacle in frame.obstacles)
        if self._lasts("crowded", crowded, frame.captured):
            raise DoubtError(f"something is within {near:.2f} m of the robot; clear the floor")
        if frame.pose is None:
            return
        if frame.pose != self._pose:
            self._since.pop("frozen", None)
        self._seen, self._pose = frame.captured, frame.pose
        self._recent.append(frame.pose.position)
        here = middle(self._recent)
        self._trail.append((frame.captured, here))
        while self._trail[0][0] < frame.captured - _JUMP_TIME:
            self._trail.popleft()
        remedy = "the pose jumped, or the robot is far faster than asked: check its gear ratio"
        if abs(here - self._trail[0][1]) > _JUMP:
            raise DoubtError(f"seen moving at over {_JUMP / _JUMP_TIME:g} m/s; {remedy}")
        if abs(here - self._start) > self.reach:
            raise DoubtError(f"seen over {self.reach:g} m from its start; {remedy}")

    def check(self, now: float, elapsed: float, wheels: WheelReading, top: Sequence[float]) -> None:
        """`top` is each output's top speed in the present stroke."""
        if wheels.fault or len(wheels.speeds) != len(top):
            raise DoubtError(wheels.fault or "the wheels report no usable speeds")
        if elapsed > _STALL:
            raise DoubtError("this program was held up; stop other programs on this computer")
        if not now - self._seen < _BLIND + self._platform.camera_delay:
            raise DoubtError("the vision lost the pose; find a place where it is steady")
        noise = _RIM_NOISE / self._platform.wheel_radius
        turning = max(map(abs, wheels.speeds)) > 1.5 * noise
        if self._lasts("frozen", turning, now, _FROZEN + self._platform.delay):
            remedy = "see that the vision runs, and that the robot is on the floor"
            raise DoubtError(f"a wheel turns, but the pose stays the very same; {remedy}")
        slack = _OVERSHOOT * max(map(abs, top)) + noise
        astray = [
            f"output {index} reads {speed:.1f} rad/s when asked for {asked:.1f}"
            for index, (asked, speed) in enumerate(zip(top, wheels.speeds, strict=True), 1)
            if not min(asked, 0) - slack < speed < max(asked, 0) + slack
        ]
        if self._lasts("astray", bool(astray), now):
            raise DoubtError(
                f"{astray[0]}; no setting mends that: give each motor its own encoder, "
                "counting the same way, and try --wheel-test on a stand"
            )

    def _lasts(self, name: str, holds: bool, now: float, seconds: float = _PERSISTENT) -> bool:
        if not holds:
            self._since.pop(name, None)
        return holds and now - self._since.setdefault(name, now) >= seconds
