"""Lays the strokes that were asked for on those that were seen, for every order of the wheels.

A fit holds what motion alone can tell. The whole robot's mirror image fits exactly as well, and
neither its front nor the field's direction shows; `explain` settles those. A point is x + iy.
"""

from cmath import phase, rect
from collections.abc import Iterator, Sequence
from itertools import permutations, product
from math import sqrt

import numpy as np
from attrs import frozen

from teamrt.checkup.floor.guard import DoubtError
from teamrt.checkup.floor.stations import Station, Stroke, Unit
from teamrt.config.tables.platform import Platform
from teamrt.geometry import wrap
from teamrt.motion.drive.kinematics import Kinematics

_WORST = 0.5  # misfit; one wheel in the wrong place, or a wrong sense of turning, gives 0.65
_RIVAL = 1.15, 0.03  # factor and margin on the best misfit within which a fit is as good
_STRETCH = 1.6  # most by which distances seen and asked may differ, either way
_SHARED = 1.5  # neighbouring strokes share a station, so their errors are not independent


@frozen
class Similarity:
    """The turn and stretch that take some steps on to others, and how well they then fit."""

    factor: complex
    #: The steps' errors as a share of their lengths, both as root mean squares.
    misfit: float
    #: Of the factor's angle, and of its size as a share.
    deviation: float

    @staticmethod
    def of(given: Sequence[complex], wanted: Sequence[complex]) -> "Similarity":
        pairs = list(zip(given, wanted, strict=True))
        factor = sum(a.conjugate() * b for a, b in pairs) / (_squares(given) + 1e-12)
        left = _squares([factor * a - b for a, b in pairs])
        misfit = sqrt((left + 1e-12) / (_squares(wanted) + 1e-12))
        return Similarity(factor, misfit, _SHARED * misfit / sqrt(2 * len(pairs)))

    @property
    def plausible(self) -> bool:
        return self.misfit < _WORST and 1 / _STRETCH < abs(self.factor) < _STRETCH


@frozen
class Fit:
    unit: Unit
    clockwise: bool
    #: Whether the pose's axes are left-handed.
    mirrored: bool
    #: For each wheel: the output that turns it, and its speed for a unit of that output's.
    outputs: tuple[int, ...]
    gains: tuple[float, ...]
    #: Each stroke's turn, and its straight step in the drive's own frame half-way through.
    turns: tuple[float, ...]
    steps: tuple[complex, ...]
    #: From those steps to the seen ones.
    seen: Similarity

    def heading(self, station: Station) -> float:
        return _heading(station, self.unit, self.clockwise)


@frozen
class Sightings:
    """How a sighting, first mirrored if need be, turns into the drive's own frame."""

    mirrored: bool
    turn: float
    deviation: float


def flipped(point: complex, mirrored: bool) -> complex:
    return point.conjugate() if mirrored else point


def best_fits(platform: Platform, strokes: Sequence[Stroke]) -> list[Fit]:
    """All that fit about as well as the best. Each output needs a stroke of its own."""
    fits = [fit for fit in _fits(platform, strokes) if fit.seen.misfit < _WORST]
    if not fits:
        raise DoubtError(
            "no order and signs of the wheels explain what the vision saw; check "
            "platform.wheel_angles, that no wheel slips, and that the pose is steady"
        )
    if not any(fit.seen.plausible for fit in fits):
        stretch = abs(min(fits, key=lambda fit: fit.seen.misfit).seen.factor)
        raise DoubtError(
            f"for its turns, the robot was seen to travel {stretch:.2g} times as far as it should; "
            "give the pose in metres, and measure platform.wheel_distance"
        )
    fits = [fit for fit in fits if fit.seen.plausible]
    limit = _RIVAL[0] * min(fit.seen.misfit for fit in fits) + _RIVAL[1]
    return [fit for fit in fits if fit.seen.misfit <= limit]


def _fits(platform: Platform, strokes: Sequence[Stroke]) -> Iterator[Fit]:
    to_body = np.linalg.pinv(Kinematics(platform).rows)
    step_of, turn_of = to_body[0] + 1j * to_body[1], to_body[2]
    travel = np.array([stroke.travel for stroke in strokes])
    alone = travel * (np.count_nonzero(travel, axis=1) == 1)[:, None]
    moved = np.array([stroke.end.position - stroke.start.position for stroke in strokes])
    units: tuple[Unit, ...] = ("rad", "deg")
    for unit, clockwise, mirrored in product(units, (False, True), (False, True)):
        if strokes[0].start.from_lines and (unit == "deg" or clockwise != mirrored):
            continue
        start = np.array([_heading(stroke.start, unit, clockwise) for stroke in strokes])
        end = np.array([_heading(stroke.end, unit, clockwise) for stroke in strokes])
        turns = np.array([wrap(turn) for turn in end - start])
        seen = (moved.conj() if mirrored else moved) * np.exp(-1j * (start + turns / 2))
        turn_per_output = turns @ alone / (alone**2).sum(axis=0)
        for order in permutations(range(travel.shape[1])):
            outputs = list(order)
            gains = turn_per_output[outputs] / turn_of
            chord = np.sinc(turns / (2 * np.pi))  # of an arc, as a share of its length
            steps = ((travel[:, outputs] * gains) @ step_of * chord).tolist()
            found = Similarity.of(steps, seen.tolist())
            yield Fit(unit, clockwise, mirrored, order, (*gains,), (*turns,), (*steps,), found)


def fit_sightings(fit: Fit, strokes: Sequence[Stroke]) -> Sightings | None:
    """By the line points if the pose came from them, or else by a ball that lay still."""
    if strokes[0].start.from_lines:
        return Sightings(fit.mirrored, -phase(fit.seen.factor), fit.seen.deviation)
    watched = [
        (stroke.start.ball, stroke.end.ball, turn, step * rect(abs(fit.seen.factor), turn / 2))
        for stroke, turn, step in zip(strokes, fit.turns, fit.steps, strict=True)
        if stroke.start.ball is not None and stroke.end.ball is not None
    ]
    if 2 * len(watched) <= len(strokes):
        return None
    tried = {
        mirrored: Similarity.of(
            [flipped(a, mirrored) - flipped(b, mirrored) * rect(1, t) for a, b, t, _ in watched],
            [step for *_, step in watched],
        )
        for mirrored in (False, True)
    }
    mirrored, found = min(tried.items(), key=lambda each: each[1].misfit)
    return Sightings(mirrored, phase(found.factor), found.deviation) if found.plausible else None


def _heading(station: Station, unit: Unit, clockwise: bool) -> float:
    return -station.heading[unit] if clockwise else station.heading[unit]


def _squares(steps: Sequence[complex]) -> float:
    return sum(abs(step) ** 2 for step in steps)
