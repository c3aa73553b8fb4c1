"""The delay: how long a frame takes to arrive, plus how far what it shows trails the commands."""

from collections.abc import Iterator, Sequence
from math import sqrt

import numpy as np
from attrs import evolve
from scipy.interpolate import CubicSpline
from scipy.signal import lfilter

from teamrt.calibrate.fitted import Fitted, Sample, combined
from teamrt.calibrate.series import Column, Series, Track

_WINDOW = 2.0
_STEP = 0.002
_CANDIDATES = np.arange(-0.06, 0.56, 2 * _STEP)
_SETTLING = 0.5
_FEWEST_FRAMES = 20
_FINEST = 0.001  # m and rad; no camera is better, though a simulated one may be
_LEAST_MOTION = 0.05  # m or rad
_LARGEST_ERROR = 0.02  # s, of one window
_WORST = 0.01

_DELAY = Fitted("platform.delay", "s", reason="the robot must speed up, brake and turn for 6 s")
_SHARE = Fitted("platform.camera_share", "", reason="it needs the delay")


def delay(robots: Sequence[Series]) -> tuple[Fitted, Fitted]:
    """The delay, and the camera's share of it. The motors' lag is taken as it is set."""
    found = combined([sample for robot in robots for sample in _windows(robot)])
    if found is None:
        return _DELAY, _SHARE
    drive, uncertainty, count = found
    # Commands leave at the wheel rate, so within half its period "when" has no one meaning.
    uncertainty += 0.5 / robots[0].settings.agent.wheel_rate
    camera = float(np.median(np.concatenate([robot.latency for robot in robots])))
    if camera + drive < -uncertainty:
        reason = "the robot moves before it is told to; lower platform.motor_lag"
        return evolve(_DELAY, reason=reason), _SHARE
    total = max(camera + drive, 1e-6)
    whole = _DELAY.found(total, uncertainty, count, _WORST)
    if whole.value is None:
        return whole, _SHARE
    share = min(max(camera / total, 0.0), 1.0)
    return whole, _SHARE.found(share, min(share * uncertainty / total, 1.0), count, 1.0)


def _windows(robot: Series) -> Iterator[Sample]:
    """The shift that lays the commanded path best on the seen one, for each two seconds."""
    seen = robot.seen
    for start in np.arange(seen.time[0], seen.time[-1], _WINDOW) if len(seen.time) else ():
        inside = slice(*np.searchsorted(seen.time, (start, start + _WINDOW)))
        times = seen.time[inside]
        wheels = _lagged(robot, start - _CANDIDATES[-1] - _SETTLING, start + _WINDOW + 0.1)
        if len(times) < _FEWEST_FRAMES or wheels is None:
            continue
        positions, headings = wheels.at(times - _CANDIDATES[:, None])
        cost = _misfit(positions, seen.position[inside]) + _misfit(headings, seen.heading[inside])
        best = int(np.argmin(cost))
        if 0 < best < len(cost) - 1:
            before, least, after = cost[best - 1 : best + 2]
            bend, spacing = before - 2 * least + after, 2 * _STEP
            if bend > (spacing / _LARGEST_ERROR) ** 2:
                shift = _CANDIDATES[best] + spacing * (before - after) / (2 * bend)
                yield float(shift), spacing / sqrt(bend)


def _lagged(robot: Series, start: float, end: float) -> Track | None:
    """The commanded path as the motors follow it. None across a gap in the recording."""
    track = robot.commanded
    inside = slice(*np.searchsorted(track.time, (start, end)))
    time = track.time[inside]
    if len(time) < _FEWEST_FRAMES or np.diff(time).max() > 0.25:
        return None
    grid = np.arange(time[0], time[-1], _STEP)
    lag = robot.settings.platform.motor_lag
    kept = lag / (lag + _STEP)  # this recurrence trails a ramp by exactly `lag`

    def followed(values: Column) -> Column:
        smooth = CubicSpline(time, values[inside])(grid)
        return np.asarray(lfilter([1 - kept], [1, -kept], smooth - smooth[0]))

    return Track(grid, followed(track.position), followed(track.heading))


def _misfit(commanded: Column, seen: Column) -> Column:
    """Minus the log-likelihood of each row, with offset, scale and rotation left free.

    So neither a wrong wheel radius nor the odometer's drift passes for a delay.
    """
    commanded = commanded - commanded.mean(axis=1, keepdims=True)
    seen = seen - seen.mean()
    motion = (np.abs(commanded) ** 2).sum(axis=1)
    if motion.min() < len(seen) * _LEAST_MOTION**2:
        return np.zeros(len(commanded))
    left = (np.abs(seen) ** 2).sum() - np.abs(commanded.conj() @ seen) ** 2 / motion
    numbers = len(seen) * (2 if np.iscomplexobj(seen) else 1)
    return np.asarray(numbers / 2 * np.log(left + numbers * _FINEST**2))
