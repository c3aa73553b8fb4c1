"""Chooses, of all the settings that fit the motion, those that the witnesses bear out.

The witnesses are the person beside the robot and the ball in front of it. Where they are silent,
the fewest changes to the present settings win.
"""

from cmath import phase, rect
from collections.abc import Iterator, Sequence
from math import cos, pi, radians
from statistics import fmean

from attrs import evolve, fields, frozen

from teamrt.agent.corrections import AXES
from teamrt.checkup.floor.fit import Fit, Sightings, best_fits, fit_sightings, flipped
from teamrt.checkup.floor.stations import Stroke
from teamrt.config.settings import Settings
from teamrt.config.tables.corrections import Axis, Conventions, Wiring
from teamrt.game.state import Period
from teamrt.geometry import wrap
from teamrt.world.ends import attacks_minus_x

_QUARTER = pi / 2
_FINEST_ANGLE = radians(3)  # a smaller correction is not worth a line
_FINEST_SCALE = 0.05
_SURE = 3.0  # deviations

# Costs count in mistakes: a setting that must change costs one.
_RARE = 2.0  # a turned drive, or a camera at no right angle
_BACK_TO_DEFAULT = 0.6
_CONTRADICTION = 40.0  # of a plain answer, which no number of mistakes outweighs
_HINT = 0.2  # of the set-up that was asked for, where nobody has confirmed it
_HOUR_ERROR, _BALL_ERROR = radians(20), radians(10)  # each costs one mistake
_STRAY_BALL = 6.5  # the most that the ball counts for, as it may lie anywhere


@frozen
class Answers:
    """What the person saw. Strokes are named by their index."""

    turned_left: tuple[int, bool] | None = None
    #: A stroke's direction, anticlockwise from the mouth.
    drove: tuple[int, float] | None = None
    #: The robot's heading at the start, from the direction of the opponents' goal.
    faced: float | None = None


@frozen
class Explanation:
    wiring: Wiring
    conventions: Conventions
    fit: Fit
    #: Whether the conventions of the sightings were measured, or only left as they are.
    knows_sightings: bool
    #: At the start, by these settings: the ball's bearing, and the heading as in `Answers.faced`.
    ball_bearing: float | None
    facing: float

    def direction(self, stroke: int) -> float:
        """In which a stroke drove, anticlockwise from the mouth."""
        return wrap(phase(self.fit.steps[stroke]) - AXES[self.wiring.ahead].angle)


def present_wiring(settings: Settings) -> Wiring:
    return _in_full(settings.drivers.wiring, len(settings.platform.wheel_angles))


def explain(settings: Settings, strokes: Sequence[Stroke], answers: Answers) -> Explanation:
    """`strokes` are of the uncorrected robot, so the result replaces whatever is set."""
    present = present_wiring(settings), settings.drivers.conventions
    default = _in_full(Wiring(), len(settings.platform.wheel_angles)), Conventions()

    def cost(each: Explanation) -> float:
        tables = zip((each.wiring, each.conventions), present, default, strict=True)
        return sum(_changes(*table) for table in tables) + _objections(each, answers)

    fits = best_fits(settings.platform, strokes)
    return min((each for fit in fits for each in _candidates(settings, strokes, fit)), key=cost)


def stretch(fit: Fit) -> float:
    """The distance seen over what the turns imply: 1 if `platform.wheel_distance` is right."""
    seen = abs(fit.seen.factor)
    return seen if abs(seen - 1) > max(_FINEST_SCALE, _SURE * fit.seen.deviation) else 1.0


def _candidates(settings: Settings, strokes: Sequence[Stroke], fit: Fit) -> Iterator[Explanation]:
    home, sightings = strokes[0].start, fit_sightings(fit, strokes)
    order = tuple([output + 1 for output in fit.outputs])
    signs = tuple([1 if gain > 0 else -1 for gain in fit.gains])
    scale = _scale(fit, present_wiring(settings).scale)
    goal = pi if home.in_venue and attacks_minus_x(settings.ends, Period.PRE_GAME) else 0.0
    for name, axis in AXES.items():
        if settings.platform.drive == "differential" and axis.y:
            continue
        wiring, conventions = Wiring(order, signs, scale, name), settings.drivers.conventions
        bearing = None
        if sightings:
            conventions = _with_sightings(conventions, sightings, sightings.turn - axis.angle)
            if home.ball is not None:
                seen = phase(flipped(home.ball, sightings.mirrored))
                bearing = wrap(seen + sightings.turn - axis.angle)
        if home.from_lines:  # the agent finds its own pose, from the corrected points
            yield Explanation(wiring, conventions, fit, True, bearing, 0.0)
            continue
        for quarters in range(4):
            offset = quarters * _QUARTER + phase(fit.seen.factor) + axis.angle
            whole = evolve(
                conventions,
                heading_unit=fit.unit,
                heading_clockwise=fit.clockwise,
                heading_offset=_tidy(offset, conventions.heading_offset, fit.seen.deviation),
                field_axes=_axes(quarters, fit.mirrored),
            )
            facing = wrap(fit.heading(home) + offset - goal)
            yield Explanation(wiring, whole, fit, sightings is not None, bearing, facing)


def _scale(fit: Fit, present: tuple[float, ...]) -> tuple[float, ...]:
    """One figure for all wheels, unless they clearly differ."""
    scale = [1 / abs(gain * stretch(fit)) for gain in fit.gains]
    if max(scale) < (1 + 3 * _FINEST_SCALE) * min(scale):
        scale = [fmean(scale)] * len(scale)
    for known in (present, (1.0,) * len(scale)):
        if all(abs(a / b - 1) < _FINEST_SCALE for a, b in zip(scale, known, strict=True)):
            return known
    return tuple([float(f"{each:.3g}") for each in scale])


def _with_sightings(present: Conventions, sightings: Sightings, turn: float) -> Conventions:
    ahead, left = (AXES[axis] for axis in present.robot_axes)
    mirrored = ahead.cross(left) < 0
    turn_now = present.camera_turn + (ahead.angle if mirrored else -ahead.angle)
    if mirrored == sightings.mirrored and _same(turn, turn_now, sightings.deviation):
        return present
    quarters = round(turn / _QUARTER)
    rest = _tidy(turn - quarters * _QUARTER, 0.0, sightings.deviation)
    return evolve(present, robot_axes=_axes(quarters, sightings.mirrored), camera_turn=rest)


def _axes(quarters: int, mirrored: bool) -> tuple[Axis, Axis]:
    """The axes that become +x and +y when points are mirrored, and then turned."""

    def name(angle: float) -> Axis:
        way = flipped(rect(1, angle - quarters * _QUARTER), mirrored)
        return max(AXES, key=lambda axis: AXES[axis].x * way.real + AXES[axis].y * way.imag)

    return name(0.0), name(_QUARTER)


def _same(angle: float, other: float, deviation: float) -> bool:
    return abs(wrap(angle - other)) < max(_FINEST_ANGLE, _SURE * deviation)


def _tidy(angle: float, present: float, deviation: float) -> float:
    """The present value or a right angle, if the measurement allows either."""
    if _same(angle, present, deviation):
        return present
    right = (0.0, _QUARTER, pi, -_QUARTER)[round(angle / _QUARTER) % 4]
    return round(right, 4) if _same(angle, right, deviation) else round(wrap(angle), 2)


def _in_full(wiring: Wiring, wheels: int) -> Wiring:
    order = wiring.order or tuple(range(1, wheels + 1))
    return Wiring(
        order, wiring.signs or (1,) * wheels, wiring.scale or (1.0,) * wheels, wiring.ahead
    )


def _changes(found: object, present: object, default: object) -> float:
    cost = 0.0
    for key in fields(type(found)):  # type: ignore[arg-type]
        value = getattr(found, key.name)
        if value == getattr(present, key.name):
            continue
        askew = isinstance(value, float) and not _same(4 * value, 0.0, 0.0)
        if value == getattr(default, key.name):
            cost += _BACK_TO_DEFAULT
        else:
            cost += _RARE if askew or key.name == "ahead" else 1.0
    return cost


def _objections(each: Explanation, answers: Answers) -> float:
    cost = 0.0
    if answers.turned_left:
        stroke, left = answers.turned_left
        cost += _CONTRADICTION * ((each.fit.turns[stroke] > 0) != left)
    if answers.drove:
        stroke, direction = answers.drove
        cost += (wrap(each.direction(stroke) - direction) / _HOUR_ERROR) ** 2
    if each.ball_bearing is not None:
        cost += min((each.ball_bearing / _BALL_ERROR) ** 2, _STRAY_BALL)
    if answers.faced is None:
        return cost + _HINT * (1 - cos(each.facing))
    return cost + _CONTRADICTION * (abs(wrap(each.facing - answers.faced)) > pi / 4)
