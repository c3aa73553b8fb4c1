"""The robot's own pose: odometry, corrected by pose fixes that arrive late and may be wrong."""

from collections import deque
from enum import Enum, auto
from math import hypot, inf, isfinite, sqrt

from teamrt.config.settings import Settings
from teamrt.geometry import ORIGIN, STILL, Pose, Twist, clamp, wrap
from teamrt.world.kalman import Spread, drifted, jolted, measured
from teamrt.world.percepts import DriveReport
from teamrt.world.sightings import STALE_FOR

_LONGEST_GUESS = 0.15  # s for which a wheel speed or a slip is assumed to last
_GATE = 0.3  # m, and rad, that a collision may add between two fixes
_GATE_DEVIATIONS = 4.0
_FEWEST_RIVAL_FIXES = 3
_DRIFT = 0.002  # m² per metre driven, and rad² per radian turned
_CREEP = 0.0005  # m²/s², and rad²/s², by which the slip's variance grows each second
_TREND_GAIN = 0.35
_SLIP_SURPRISE = 3.2  # of the errors' running mean, in variances of one error; noise gives 0.4
_USUAL_TREND = 0.15  # of that on each axis; fixes that give more are taken to wander
_WANDER = 0.03, 20.0  # least and most variances of a fix by which its lasting error moves in 1 s
_WANDER_RATE = 0.03  # share by which one fix may change that figure
_SLIP_JOLT = 0.5  # m²/s², and rad²/s²
_LEAST_SLIP = 0.12  # m/s, and rad/s; less is noise


class FixStatus(Enum):
    """What became of a pose fix."""

    ACCEPTED = auto()
    REJECTED = auto()
    #: The pose has jumped to the fix, so what was seen from the old pose is void.
    RELOCATED = auto()
    #: The field frame has turned by half a circle.
    MIRRORED = auto()


class Odometry:
    """The wheels' recent reports, so that a late frame finds the moment it was taken in."""

    def __init__(self, length: int) -> None:
        self._reports = deque([DriveReport(-inf)], maxlen=length)

    def add(self, drive: DriveReport) -> bool:
        """False if the report is unusable."""
        usable = drive.odometer.is_finite() and drive.measured.is_finite() and isfinite(drive.time)
        if usable:
            self._reports.append(drive)
        return usable

    def at(self, time: float) -> tuple[Pose, Twist]:
        """The odometer, and the velocity in the robot's frame."""
        nearest, ahead = self._reports[-1], inf
        for report in reversed(self._reports):
            if report.time <= time:
                if time - report.time <= abs(ahead):
                    nearest, ahead = report, time - report.time
                break
            nearest, ahead = report, time - report.time
        ahead = clamp(ahead, -_LONGEST_GUESS, _LONGEST_GUESS)
        return nearest.odometer.driven(nearest.measured, ahead), nearest.measured


class _Coordinates:
    """A Kalman filter's share for the position or for the heading: its spread, and the slip."""

    def __init__(self, noise: float, axes: int) -> None:
        self._noise, self._usual = noise, axes * _USUAL_TREND
        self._wander = _WANDER[0]
        self.restart()

    def restart(self) -> None:
        self.spread: Spread = (self._noise, 0.0, 0.002)
        #: Velocity over the ground that the wheels do not measure. A heading's is real.
        self.slip = 0j
        self._trend = 0j

    def variance(self, elapsed: float, travel: float) -> float:
        return drifted(self.spread, elapsed, _CREEP)[0] + _DRIFT * travel

    def correct(self, error: complex, noise: float, elapsed: float, travel: float) -> complex:
        """The correction for a fix that lies `error` from the prediction."""
        pp, pv, vv = drifted(self.spread, elapsed, _CREEP)
        pp += self._wander * self._noise * elapsed
        # Between frequent fixes the wheels are far better than their long-run drift.
        spread = pp + _DRIFT * travel * min(1.0, 0.05 + elapsed), pv, vv
        if elapsed > _LONGEST_GUESS:
            self.slip = 0j
        self._trend += _TREND_GAIN * (error - self._trend)
        surprise = abs(self._trend) ** 2 / (spread[0] + noise)
        # Fixes that always lean one way or another wander, and that must not pass for slip.
        change = _WANDER_RATE * min(surprise / self._usual - 1, 2.0)
        self._wander = clamp(self._wander * (1 + change), *_WANDER)
        if surprise > _SLIP_SURPRISE:
            # Errors that keep their direction are no noise: the wheels began or ceased to slip.
            spread = jolted(spread, 3 * min(elapsed, _LONGEST_GUESS), _SLIP_JOLT)
            self._trend = 0j
        gain, slip_gain, self.spread = measured(spread, noise)
        self.slip += slip_gain * error
        return gain * error

    @property
    def clear_slip(self) -> complex:
        return self.slip if abs(self.slip) > _LEAST_SLIP else 0j


class PoseFilter:
    """Feed it `drive` reports and `fix`es; ask it for the pose `at` a recent time."""

    def __init__(self, settings: Settings) -> None:
        self._world = world = settings.world
        self._x_limit = settings.field.length / 2 + settings.field.border + 1.0
        self._y_limit = settings.field.width / 2 + settings.field.border + 1.0
        self.odometry = Odometry(8 + round(settings.platform.camera_rate))
        #: When the newest accepted fix was captured.
        self.confirmed = -inf
        self._pose = self._odometer = ORIGIN
        self._position = _Coordinates(world.position_noise**2, axes=2)
        self._heading = _Coordinates(world.heading_noise**2, axes=1)
        self._wheels = STILL
        self._reading: Pose | None = None
        self._changed = -inf
        self._fixes = 0
        # Rejected fixes that agree with each other: the newest, its odometer, and their record.
        self._rival = self._rival_odometer = ORIGIN
        self._rival_since, self._rival_fixes = 0.0, 0
        self._rival_distance = 0.0

    @property
    def found(self) -> bool:
        """Whether there has ever been a fix."""
        return self._fixes > 0

    def at(self, time: float) -> tuple[Pose, Twist]:
        """The pose, and the velocity over the ground in the field frame."""
        if time == self.confirmed:
            pose, wheels = self._pose, self._wheels
        else:
            odometer, wheels = self.odometry.at(time)
            pose = self._reckon(time, self._odometer.step_to(odometer))
        velocity = wheels.rotated(pose.heading)
        slip, spin = self._position.clear_slip, self._heading.clear_slip.real
        if (slip or spin) and time - self.confirmed < 2 * _LONGEST_GUESS:
            velocity = Twist(
                velocity.vx + slip.real, velocity.vy + slip.imag, velocity.omega + spin
            )
        return pose, velocity

    def uncertainty(self, time: float, pose: Pose) -> float:
        """One standard deviation of `pose`, the position at `time`, in metres."""
        if not self._fixes:
            return self._x_limit
        if self._rival_fixes > 1:
            return max(self._rival_distance, _GATE)
        travel = hypot(pose.x - self._pose.x, pose.y - self._pose.y)
        return sqrt(self._position.variance(time - self.confirmed, travel))

    def fix(self, time: float, seen: Pose, deviation: float = 1.0) -> FixStatus:
        """Take a measured pose, captured at `time`. Fixes must come in the order of their times.

        `deviation` is its noise as a multiple of that in the settings.
        """
        possible = abs(seen.x) < self._x_limit and abs(seen.y) < self._y_limit
        if not (possible and abs(seen.heading) < 1e3 and time >= self.confirmed):
            return FixStatus.REJECTED
        odometer, self._wheels = self.odometry.at(time)
        if seen != self._reading:
            self._reading, self._changed = seen, time
        elif time - self._changed < STALE_FOR and self._wheels != STILL:
            return FixStatus.REJECTED  # a stale repeat would look like slipping wheels
        if not self._fixes:
            self._restart(time, seen, odometer)
            return FixStatus.RELOCATED
        step = self._odometer.step_to(odometer)
        expected = self._reckon(time, step)
        elapsed, travel, turn = time - self.confirmed, hypot(step.x, step.y), abs(step.heading)
        noise = (self._world.position_noise * deviation) ** 2
        turn_noise = (self._world.heading_noise * deviation) ** 2
        if not _agree(expected, seen, 0.0, 0.0):
            reach = _GATE_DEVIATIONS * sqrt(self._position.variance(elapsed, travel) + noise)
            swing = _GATE_DEVIATIONS * sqrt(self._heading.variance(elapsed, turn) + turn_noise)
            if not _agree(expected, seen, reach, swing):
                return self._doubt(time, seen, odometer, expected)
        error = complex(seen.x - expected.x, seen.y - expected.y)
        shift = self._position.correct(error, noise, elapsed, travel)
        twist = self._heading.correct(
            wrap(seen.heading - expected.heading), turn_noise, elapsed, turn
        )
        self._pose = Pose(
            expected.x + shift.real, expected.y + shift.imag, wrap(expected.heading + twist.real)
        )
        self._odometer, self.confirmed, self._rival_fixes = odometer, time, 0
        self._fixes += 1
        return FixStatus.ACCEPTED

    def _reckon(self, time: float, step: Pose) -> Pose:
        pose = self._pose.moved(step)
        slipping = min(time - self.confirmed, _LONGEST_GUESS)
        slid, spun = self._position.slip * slipping, self._heading.slip.real * slipping
        return Pose(pose.x + slid.real, pose.y + slid.imag, wrap(pose.heading + spun))

    def _doubt(self, time: float, seen: Pose, odometer: Pose, expected: Pose) -> FixStatus:
        rival = self._rival.moved(self._rival_odometer.step_to(odometer))
        if not (self._rival_fixes and _agree(rival, seen, 0.0, 0.0)):
            self._rival_since, self._rival_fixes = time, 0
        self._rival, self._rival_odometer = seen, odometer
        self._rival_distance = hypot(seen.x - expected.x, seen.y - expected.y)
        self._rival_fixes += 1
        mirrored = _agree(expected.mirrored(), seen, _GATE, 0.0)
        patience = self._world.mirror_after if mirrored else self._world.relocate_after
        lasted = time - self._rival_since >= patience or self._rival_fixes > self._fixes
        if not lasted or self._rival_fixes < _FEWEST_RIVAL_FIXES:
            return FixStatus.REJECTED
        self._restart(time, seen, odometer)
        return FixStatus.MIRRORED if mirrored else FixStatus.RELOCATED

    def _restart(self, time: float, pose: Pose, odometer: Pose) -> None:
        self._pose, self._odometer, self.confirmed = pose, odometer, time
        self._position.restart()
        self._heading.restart()
        self._fixes, self._rival_fixes = max(1, self._rival_fixes), 0


def _agree(one: Pose, other: Pose, reach: float, swing: float) -> bool:
    near = hypot(one.x - other.x, one.y - other.y) < _GATE + reach
    return near and abs(wrap(one.heading - other.heading)) < _GATE + swing
