"""Names the miswiring or the wrong convention that turns told steps into the seen ones."""

from cmath import phase, rect
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import permutations, product
from math import degrees
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from teamrt.config.tables.platform import Platform
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.safety.trail import Step

Matrix = NDArray[np.float64]

#: Deviations of a short step's forward, leftward and turning part: the wander of a real camera's
#: pose over a second, and the veer of wheels that differ by 3 %.
DEVIATIONS = np.array([0.03, 0.03, 0.025])
_ALIKE = 6.0  # of misfit, within which two explanations cannot be told apart
_FITTED = 3.0  # of misfit: the price of each figure that an explanation fits to the steps
_MOST_WHEELS_REORDERED = 4  # five have 3840 wirings
_TURNED = 0.2  # rad; a smaller error of the heading is no convention
_SCALED = 0.25
_OTHER_UNIT = (
    2.0  # times too long; no wiring and no push that comes and goes with the steps does so
)


class Explanation(NamedTuple):
    words: str
    #: The squared deviations that it leaves, added up.
    misfit: float
    #: How much more the next best leaves.
    lead: float
    #: Turns a told step into the one to be seen.
    effect: Matrix

    def expected(self, told: Step) -> Step:
        ahead, left, turn = self.effect @ _matrix([told])[0]
        return Step(complex(ahead, left), turn)


def misfit(expected: Sequence[Step], seen: Sequence[Step]) -> float:
    """The squared deviations between two rows of steps, added up."""
    return float((((_matrix(expected) - _matrix(seen)) / DEVIATIONS) ** 2).sum())


def explain(
    told: Sequence[Step], seen: Sequence[Step], platform: Platform, *, wheels_only: bool = False
) -> Explanation:
    """The likeliest cause, and those that fit as well. The steps should span every direction."""
    names, maps = _wirings(platform)
    if not wheels_only:
        more_names, more_maps = zip(*_conventions(told, seen), strict=True)
        names, maps = [*names, *more_names], np.concatenate([maps, np.array(more_maps)])
    errors = (np.einsum("mij,sj->msi", maps, _matrix(told)) - _matrix(seen)) / DEVIATIONS
    # A unit that stretches vision's distances stretches their wander too.
    stretched = (maps[:, 0, 0] > _OTHER_UNIT) & (maps[:, 2, 2] == 1)
    errors[stretched, :, :2] /= maps[stretched, :1, :1]
    misfits = (errors**2).sum(axis=(1, 2)) + [_FITTED * fitted for _, fitted in names]
    order = np.argsort(misfits, kind="stable")
    alike = [names[at][0] for at in order[:2] if misfits[at] < misfits[order[0]] + _ALIKE]
    best, second = misfits[order[:2]].tolist()
    return Explanation(", or ".join(alike), best, second - best, maps[order[0]])


def _matrix(steps: Sequence[Step]) -> Matrix:
    return np.array([(step.shift.real, step.shift.imag, step.turn) for step in steps])


def rewirings(platform: Platform) -> Matrix:
    """What each other order and sign of the wheels, and each dead wheel, makes of a step."""
    return _wirings(platform)[1]


@cache
def _wirings(platform: Platform) -> tuple[list[tuple[str, int]], Matrix]:
    """Every other way to plug the wheels in, and each dead wheel: what it makes of a step."""
    rows = np.array(Kinematics(platform).rows)
    count, inverse = len(rows), np.linalg.pinv(rows)
    usual = tuple(range(count))
    orders = list(permutations(usual)) if count <= _MOST_WHEELS_REORDERED else [usual]
    wirings = list(product(orders, product((1, -1), repeat=count)))[1:]
    names = [_wiring_words(order, signs) for order, signs in wirings]
    maps = [inverse @ (rows * np.array(signs)[:, None])[list(order)] for order, signs in wirings]
    for wheel in usual:
        names.append(f"wheel {wheel + 1} does not drive")
        maps.append(inverse @ (rows * (np.arange(count) != wheel)[:, None]))
    return [(name, 0) for name in names], np.array(maps)


def _wiring_words(order: Sequence[int], signs: Sequence[int]) -> str:
    """Wheel `i` gets the speed that was meant for wheel `order[i]`, times that one's sign."""
    moved = [wheel for wheel, source in enumerate(order) if wheel != source]
    backwards = [wheel for wheel, source in enumerate(order) if signs[source] < 0]
    parts = []
    if len(moved) == 2:
        parts.append(f"wheels {_listed(moved)} are swapped")
    elif moved:
        parts.append(
            f"the wheels are in the wrong order (they get the speeds of wheels {_listed(order)})"
        )
    if len(backwards) == len(order):
        parts.append("all wheels are reversed")
    elif len(backwards) == 1:
        parts.append(f"wheel {backwards[0] + 1} is reversed")
    elif backwards:
        parts.append(f"wheels {_listed(backwards)} are reversed")
    return " and ".join(parts)


def _listed(wheels: Sequence[int]) -> str:
    """People count wheels from 1, as the drivers and the wheel and floor tests do."""
    numbers = [wheel + 1 for wheel in wheels]
    return f"{', '.join(map(str, numbers[:-1]))} and {numbers[-1]}"


def _conventions(
    told: Sequence[Step], seen: Sequence[Step]
) -> Iterator[tuple[tuple[str, int], Matrix]]:
    """Each with the number of figures that it fits. A mirror's angle goes with the heading."""
    pairs = list(zip(told, seen, strict=True))
    power = sum(abs(step.shift) ** 2 for step in told) or 1.0
    direct = sum(b.shift * a.shift.conjugate() for a, b in pairs) / power
    mirrored = rect(1.0, phase(sum(b.shift * a.shift for a, b in pairs)))
    turning = sum(a.turn * b.turn for a, b in pairs) / (sum(a.turn**2 for a in told) or 1.0)
    angle, scale = phase(direct), abs(direct)
    if abs(angle) > _TURNED:
        words = f"vision's heading is off by {5 * round(degrees(-angle) / 5)}°"
        yield (words, 1), _map(rect(1.0, angle), 0, 1)
    yield ("vision's heading runs clockwise", 1), _map(rect(1.0, angle), 0, -1)
    words = "vision's axes are wrong (x or y is reversed, or they are swapped)"
    yield (words, 1), _map(0, mirrored, 1)
    yield ("vision sees a mirror image", 1), _map(0, mirrored, -1)
    # Too little motion is what slipping looks like, so only too much is explained.
    if scale > 1 + _SCALED:
        yield (f"vision's distances are {scale:.1f} times too long", 1), _map(scale, 0, 1)
        words = f"the wheels drive {scale:.1f} times as far as told (radius or gear ratio)"
        yield (words, 1), _map(scale, 0, scale)
    if turning > 1 + _SCALED:
        words = f"it turns {turning:.1f} times as far as told (vision's heading, or wheel_distance)"
        yield (words, 2), _map(1, 0, turning)


def _map(direct: complex, mirrored: complex, turn: float) -> Matrix:
    """Takes a shift z to direct * z + mirrored * conj(z)."""
    ahead, left = direct + mirrored, 1j * (direct - mirrored)
    return np.array([[ahead.real, left.real, 0], [ahead.imag, left.imag, 0], [0, 0, turn]])
