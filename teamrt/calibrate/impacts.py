"""What a bounce off the body does to the ball: the two restitutions."""

from cmath import phase, rect
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import hypot

import numpy as np

from teamrt.calibrate.fitted import Fitted, Sample, combined
from teamrt.calibrate.rolls import WORST_SHARE, Roll
from teamrt.calibrate.series import Column, Series
from teamrt.config.tables.field import BallModel
from teamrt.config.tables.platform import Platform

Rolls = Sequence[tuple[Series, Sequence[Roll]]]

_STRETCH = 1.2  # s of rolling from which the speed at an impact is taken
_LONGEST_IMPACT = 0.8
_MOUTH = 0.9  # rad to either side of straight ahead, where the ball meets padding or flippers
_FACE_EDGE = 0.03
_SOFTEST = 0.3  # m/s into the body, or along it
_STEEPEST = 1.2  # speed along the face per speed into it; beyond, the ball slides
_NORMAL_ERROR = {"flat": 0.01, "round": 0.035}  # rad
_ODOMETRY_ERROR = 0.02

_NORMAL = Fitted(
    "ball.normal_restitution", "", reason="the ball must bounce off the body three times"
)
_TANGENTIAL = Fitted(
    "ball.tangential_restitution", "", reason="the ball must bounce off at a slant three times"
)


def restitutions(rolls: Rolls, model: BallModel) -> Iterator[Fitted]:
    bounces = [
        bounce
        for robot, own in rolls
        for before, after in pairwise(own)
        if (bounce := _bounce(robot, before, after, model))
    ]
    for index, figure in enumerate((_NORMAL, _TANGENTIAL)):
        found = combined([sample for bounce in bounces if (sample := bounce[index])])
        if found is None:
            yield figure
        else:
            value, uncertainty, count = found
            yield figure.found(min(value, 1.0), uncertainty, count, WORST_SHARE * value)


def _bounce(
    robot: Series, before: Roll, after: Roll, model: BallModel
) -> tuple[Sample, Sample | None] | None:
    """Each restitution, if this robot's body is all that came between the two rolls."""
    start, end = before.time[-1], after.time[0]
    if end - start > _LONGEST_IMPACT or any((robot.handled > start) & (robot.handled < end)):
        return None
    last = before.after_the_slide().during(start - _STRETCH, end)
    coming = last.resting() or last.fit(model.deceleration)
    rolling = after.after_the_slide()
    if not len(rolling.time):
        return None
    going = rolling.during(start, rolling.time[0] + _STRETCH).fit(model.deceleration)
    if coming is None or going is None:
        return None
    times = np.arange(start, end, 0.002)
    (places, arriving), (_, rolling_off) = coming.at(times), going.at(times)
    sliding = np.abs(_slip(arriving, rolling_off, model)) / model.slide_deceleration
    rolls_from, rolling_off = going.at(times + sliding)
    leaving = rolling_off + _slip(arriving, rolling_off, model)
    later = rolls_from - (leaving + rolling_off) / 2 * sliding
    when = int(np.argmin(np.abs(places - later)))
    body = body_at(robot, float(times[when]))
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
    error = hypot(coming.error, going.error / model.roll_share, _ODOMETRY_ERROR * abs(velocity))
    recoil = 1 + robot.settings.ball.mass / robot.settings.platform.mass
    return _shares(into, out, recoil, error, tilt)


def _slip(arriving: Column, rolling: Column, model: BallModel) -> Column:
    """What the slide after a bounce took from a ball that came and went rolling."""
    share, change = model.roll_share, rolling - arriving
    normal = change / np.maximum(np.abs(change), 1e-9)
    # As `spin_after_bounce`, with the change of velocity for the normal.
    spin = arriving - normal * share * np.minimum((arriving * normal.conj()).real, 0.0)
    return np.asarray((rolling - spin) * (1 - share) / share)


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


def body_at(robot: Series, time: float) -> tuple[complex, float, complex, float] | None:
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
