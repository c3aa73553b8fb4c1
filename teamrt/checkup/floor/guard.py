"""Every reason for which the floor test stops. None depends on a convention of the vision."""

from collections import deque
from collections.abc import Sequence
from math import inf

from attrs import evolve

from teamrt.checkup.floor.stations import middle
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.world.percepts import VisionFrame, WheelReading

REACH = 0.42
"""Metres from its start at which the robot stops; braking then ends within half a metre."""

_BLIND = 0.25  # s without a pose, on top of the camera's delay: 8 cm at the test's speed
_STALL = 0.25  # s between two commands; by then a watchdog may have stopped the wheels
_LOST = 2.5  # s without a pose that end the test; real visions have gaps of up to a second
_LEAP = 0.3  # m from one pose to the next
_TOO_FAST, _TRAIL = 1.0, 0.25  # m/s, three times the test's speed, over so many seconds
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
        self._blind_after = _BLIND + settings.platform.camera_delay
        self._seen, self._here = -inf, start
        self._pose: Pose | None = None
        self._since: dict[str, float] = {}

    def wake(self, now: float) -> None:
        """After a pause in which nobody looked, the wait for a pose starts afresh."""
        self._seen = max(self._seen, now - self._blind_after)

    def is_blind(self, now: float) -> bool:
        """While it is, the wheels must stand."""
        return now - self._seen >= self._blind_after

    def see(self, frame: VisionFrame) -> VisionFrame:
        """The frame, without its pose if that has leapt."""
        near = self._platform.radius + _CLEARANCE
        crowded = any(obstacle.length < near for obstacle in frame.obstacles)
        if self._lasts("crowded", crowded, frame.captured):
            raise DoubtError(f"something is within {near:.2f} m of the robot; clear the floor")
        pose = frame.pose
        if pose is None or not abs(complex(pose.x, pose.y) - self._here) < _LEAP:
            return evolve(frame, pose=None)
        if pose != self._pose:
            self._since.pop("frozen", None)
        self._seen, self._pose = max(self._seen, frame.captured), pose
        self._recent.append(pose.position)
        self._here = here = middle(self._recent)
        self._trail.append((frame.captured, here))
        while self._trail[0][0] < frame.captured - _TRAIL:
            self._trail.popleft()
        remedy = "the pose drifts, or the robot is far faster than asked: check its gear ratio"
        if abs(here - self._trail[0][1]) > _TOO_FAST * _TRAIL:
            raise DoubtError(f"seen moving at over {_TOO_FAST:g} m/s; {remedy}")
        if abs(here - self._start) > self.reach:
            raise DoubtError(f"seen over {self.reach:g} m from its start; {remedy}")
        return frame

    def check(self, now: float, elapsed: float, wheels: WheelReading, top: Sequence[float]) -> None:
        """`top` is each output's top speed in the present stroke."""
        if wheels.fault or len(wheels.speeds) != len(top):
            raise DoubtError(wheels.fault or "the wheels report no usable speeds")
        if elapsed > _STALL:
            raise DoubtError("this program was held up; stop other programs on this computer")
        if now - self._seen > _LOST:
            raise DoubtError(
                "the vision lost the pose, or it leapt; find a place where it is steady"
            )
        noise = _RIM_NOISE / self._platform.wheel_radius
        turning = max(map(abs, wheels.speeds)) > 1.5 * noise
        if self._lasts(
            "frozen", turning and not self.is_blind(now), now, _FROZEN + self._platform.delay
        ):
            remedy = "see that the vision runs, the robot is on the floor and the gear ratio is set"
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
