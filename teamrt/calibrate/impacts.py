"""What kicks and bounces do to the ball: the kicker's curve, and the two restitutions."""

from cmath import phase, rect
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import cos, exp, hypot, log

import numpy as np
from attrs import evolve
from scipy.stats import siegelslopes

from teamrt.calibrate.fitted import Fitted, Sample, combined, interval
from teamrt.calibrate.rolls import WORST_SHARE, Roll, RollState
from teamrt.calibrate.series import Series
from teamrt.config.tables.platform import Platform
from teamrt.geometry import wrap

Rolls = Sequence[tuple[Series, Sequence[Roll]]]

_STRETCH = 1.2  # s of rolling from which the speed at an impact is taken
_LONGEST_IMPACT = 0.8
_MOUTH = 0.9  # rad to either side of straight ahead, where the ball meets padding or flippers
_FACE_EDGE = 0.03
_SOFTEST = 0.3  # m/s into the body, or along it
_STEEPEST = 1.2  # speed along the face per speed into it; beyond, the ball slides
_NORMAL_ERROR = {"flat": 0.01, "round": 0.035}  # rad
_ODOMETRY_ERROR = 0.02
_LONGEST_RELEASE = 1.0
_FEWEST_KICKS = 4
_LEAST_RANGE = 1.8  # of the hardest kick to the softest

_NORMAL = Fitted(
    "ball.normal_restitution", "", reason="the ball must bounce off the body three times"
)
_TANGENTIAL = Fitted(
    "ball.tangential_restitution", "", reason="the ball must bounce off at a slant three times"
)
_KICKS = "it takes four flat kicks, soft and hard, with the ball staying in view"
_GAIN = Fitted("platform.kick_gain", "", reason=_KICKS)
_EXPONENT = Fitted("platform.kick_exponent", "", reason=_KICKS)


def restitutions(rolls: Rolls, deceleration: float) -> Iterator[Fitted]:
    bounces = [
        bounce
        for robot, own in rolls
        for before, after in pairwise(own)
        if (bounce := _bounce(robot, before, after, deceleration))
    ]
    for index, figure in enumerate((_NORMAL, _TANGENTIAL)):
        found = combined([sample for bounce in bounces if (sample := bounce[index])])
        if found is None:
            yield figure
        else:
            value, uncertainty, count = found
            yield figure.found(min(value, 1.0), uncertainty, count, WORST_SHARE * value)


def _bounce(
    robot: Series, before: Roll, after: Roll, deceleration: float
) -> tuple[Sample, Sample | None] | None:
    """Each restitution, if this robot's body is all that came between the two rolls."""
    start, end = before.time[-1], after.time[0]
    if end - start > _LONGEST_IMPACT or any((robot.handled > start) & (robot.handled < end)):
        return None
    last = before.during(start - _STRETCH, end)
    coming = last.resting() or last.fit(deceleration)
    going = after.during(start, end + _STRETCH).fit(deceleration)
    if coming is None or going is None:
        return None
    times = np.arange(start, end, 0.002)
    (places, arriving), (later, leaving) = coming.at(times), going.at(times)
    when = int(np.argmin(np.abs(places - later)))
    body = _body(robot, float(times[when]))
    if body is None or abs(places[when] - later[when]) > 0.1:
        return None
    centre, heading, velocity, spin = body
    offset = complex(places[when]) - centre
    surface = _surface(
        robot.settings.platform, offset * rect(1, -heading), robot.settings.ball.radius
    )
    if surface is None:
        return None
    direction, tilt = surface
    normal = rect(1, heading + direction)
    velocity += 1j * spin * (offset - robot.settings.ball.radius * normal)
    into, out = (complex(each[when] - velocity) / normal for each in (arriving, leaving))
    error = hypot(coming.error, going.error, _ODOMETRY_ERROR * abs(velocity))
    recoil = 1 + robot.settings.ball.mass / robot.settings.platform.mass
    return _shares(into, out, recoil, error, tilt)


def _shares(
    into: complex, out: complex, recoil: float, error: float, tilt: float
) -> tuple[Sample, Sample | None] | None:
    """The velocities are relative to the surface: real away from it, imaginary along it."""
    closing, sliding = -into.real, abs(into.imag)
    if closing < _SOFTEST or out.real < 0:
        return None
    normal = (1 + out.real / closing) * recoil - 1
    across = normal, hypot(error, tilt * (abs(out.imag) + normal * sliding)) / closing
    if not _SOFTEST < sliding < _STEEPEST * closing:
        return across, None
    kept = out.imag / into.imag
    return across, (kept, hypot(error, tilt * (out.real + kept * closing)) / sliding)


def _body(robot: Series, time: float) -> tuple[complex, float, complex, float] | None:
    """Position and heading by the camera; velocity and turn rate by the wheels."""
    seen = robot.seen
    near = slice(*np.searchsorted(seen.time, (time - 0.25, time + 0.25)))
    if len(seen.time[near]) < 5:
        return None
    (here, facing), (places, headings) = robot.odometer.at(time), robot.odometer.at(seen.time[near])
    turn = float(np.mean(seen.heading[near] - headings))
    centre = np.mean(seen.position[near] - (places - here) * rect(1, turn))
    earlier, facing_earlier = robot.odometer.at(time - 0.06)
    velocity = (here - earlier) / 0.06 * rect(1, turn)
    return complex(centre), facing + turn, complex(velocity), (facing - facing_earlier) / 0.06


def _surface(platform: Platform, ball: complex, radius: float) -> tuple[float, float] | None:
    """The direction in which the body faces the ball, and its error; all in the robot's frame."""
    if abs(phase(ball)) < _MOUTH:
        return None
    half_width = max(0.0, platform.radius**2 - platform.face_distance**2) ** 0.5
    for face in platform.push_faces:
        local = ball * rect(1, -face)
        if local.real > 0 and abs(local.imag) < half_width + 3 * _FACE_EDGE:
            touches = abs(local.real - platform.face_distance - radius) < 0.06
            flat = touches and abs(local.imag) < half_width - _FACE_EDGE
            return (face, _NORMAL_ERROR["flat"]) if flat else None
    touches = abs(abs(ball) - platform.radius - radius) < 0.06
    return (phase(ball), _NORMAL_ERROR["round"]) if touches else None


def kicker_curve(rolls: Rolls, deceleration: float) -> tuple[Fitted, Fitted]:
    """A straight line through the logarithms of the speeds asked for and the speeds seen."""
    kicks = [each for robot, own in rolls for each in _kicks(robot, own, deceleration)]
    asked, got = np.array(kicks).reshape(-1, 2).T
    if len(asked) >= _FEWEST_KICKS and np.ptp(asked) >= log(_LEAST_RANGE):
        misses = np.abs(got - np.polyval(tuple(siegelslopes(got, asked)), asked))
        kept = misses <= max(0.15, 6 * float(np.median(misses)))  # without the miskicks
        asked, got = asked[kept], got[kept]
    count = len(asked)
    if count < _FEWEST_KICKS or np.ptp(asked) < log(_LEAST_RANGE):
        return evolve(_GAIN, samples=count), evolve(_EXPONENT, samples=count)
    (slope, offset), covariance = np.polyfit(asked, got, 1, cov=True)
    bend, share = (interval(float(each), count - 2) for each in np.sqrt(np.diag(covariance)))
    gain = _GAIN.found(exp(offset), exp(offset) * share, count, WORST_SHARE * exp(offset))
    exponent = _EXPONENT.found(float(slope), bend, count, WORST_SHARE * slope)
    if (gain.value is None) == (exponent.value is None):
        return gain, exponent
    # One without the other would describe another curve.
    return evolve(_GAIN, samples=count), evolve(_EXPONENT, samples=count)


def _kicks(robot: Series, rolls: Sequence[Roll], deceleration: float) -> Iterator[Sample]:
    """The logarithms of both speeds, as shares of the hardest kick."""
    platform = robot.settings.platform
    for (ordered, asked), (following, _) in pairwise([*robot.kicks, (np.inf, 0.0)]):
        latest = min(following, ordered + _LONGEST_RELEASE)
        roll = next((each for each in rolls if ordered < each.time[0] < latest), None)
        motion = roll and roll.during(ordered, roll.time[0] + _STRETCH).fit(deceleration)
        if motion and (gained := _gained(robot, ordered + platform.drive_delay, motion)):
            yield log(asked / platform.max_kick_speed), log(gained / platform.max_kick_speed)


def _gained(robot: Series, time: float, motion: RollState) -> float | None:
    """The ball's speed away from the kicker, if it left straight ahead and was seen well."""
    body = _body(robot, time)
    if body is None:
        return None
    _, heading, velocity, _ = body
    away = complex(motion.at(np.array(time))[1]) - velocity
    off_line = wrap(phase(away) - heading)
    usable = abs(off_line) < 0.5 and motion.error < 0.05 * abs(away) and abs(away) > _SOFTEST
    return abs(away) * cos(off_line) if usable else None
