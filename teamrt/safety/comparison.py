"""Whether a stretch of driving went as told."""

from enum import IntEnum
from operator import sub
from typing import NamedTuple

from teamrt.config.settings import Settings
from teamrt.geometry import clamp
from teamrt.motion.plane import unit
from teamrt.safety.trail import Sample, Step

TIMING = 0.06  # s by which the real delay may differ from the settings'
_VEER = 0.12  # rad that unequal wheels may turn a robot in a metre
_MOST_SLIP = 0.25  # m/s: at full speed, 3 % of the wheels and 2° of the heading
# m. Over a shuffle, a real camera's wander may be all of the error: this is 3.5 deviations of it.
_SHUFFLE, _WANDER = 0.25, 0.15
_AGREES = 0.55  # of what would contradict
# Enough motion to tell agreement from standing still.
_TELLING_SHIFT, _TELLING_TURN = 5.0, 25.0  # times the noise of a fix


class Tolerance(NamedTuple):
    """How far seen motion may be from told motion."""

    #: Times `world.position_noise`, and times `world.heading_noise`.
    noise: float
    turn_noise: float
    #: Of the told motion, for slip and worn wheels.
    share: float
    #: Whether it may slide along something, and still count as held.
    sliding: bool


#: Just above the errors of rough conditions, for a robot of which nothing is known.
STRICT = Tolerance(3.2, 7.0, 0.13, sliding=False)
#: Twice those errors, for a robot in the thick of a match.
LENIENT = Tolerance(4.0, 12.0, 0.3, sliding=True)


class Agreement(IntEnum):
    """The worse, the higher."""

    #: Too little was told to tell.
    OPEN = 0
    #: A turn went as told.
    TURNS = 1
    #: A drive went as told.
    DRIVES = 2
    #: Neither as told nor clearly otherwise.
    UNSURE = 3
    #: Less happened than was told, as when a robot is blocked, lifted or slipping.
    HELD = 4
    #: Something happened that was not told.
    CONTRADICTS = 5


class Comparison:
    def __init__(self, settings: Settings) -> None:
        self._noise, self._turn_noise = settings.world.position_noise, settings.world.heading_noise

    def between(self, first: Sample, last: Sample, tolerance: Tolerance) -> Agreement:
        told, told_turn, read, read_turn, seen, seen_turn = map(sub, last.sums, first.sums)
        far, turned = abs(told), abs(told_turn)
        floor, turn_floor = tolerance.noise * self._noise, tolerance.turn_noise * self._turn_noise
        if far < floor and turned < turn_floor:
            return Agreement.OPEN  # whatever moves a standing robot, it is not the wheels
        change, turn_change = last.speed - first.speed, last.turn_rate - first.turn_rate
        turn_slack = turn_floor + _VEER * far
        slip = min(tolerance.share * far, _MOST_SLIP * (last.time - first.time))
        bounds = floor + slip, turn_slack + tolerance.share * turned

        def excess(shift: complex, turn: complex) -> float:
            if abs(shift) < _AGREES * bounds[0] and abs(turn) < _AGREES * bounds[1]:
                return 0.0  # it agrees whatever the delay
            return max(_untimed(shift, change) / bounds[0], _untimed(turn, turn_change) / bounds[1])

        shift, turn = seen - told, seen_turn - told_turn
        error = excess(shift, turn)
        if error > 1 and far < _SHUFFLE and abs(shift) < _WANDER and abs(turn) < bounds[1]:
            return Agreement.UNSURE
        if error > 1:
            straight = abs((seen / unit(told)).imag) < floor
            slacks = floor + TIMING * abs(change), turn_slack + TIMING * abs(turn_change)
            short = falls_short(Step(seen, seen_turn.real), Step(told, told_turn.real), *slacks)
            held = short and (straight or tolerance.sliding)
            return Agreement.HELD if held else Agreement.CONTRADICTS
        # Stalled wheels read less than was told, but the robot then moves less too.
        misread = excess(read - told, read_turn - told_turn)
        misread = misread and min(misread, excess(read - seen, read_turn - seen_turn))
        if misread > 1:
            return Agreement.CONTRADICTS
        if max(error, misread) > _AGREES:
            return Agreement.UNSURE
        if far > _TELLING_SHIFT * self._noise:
            return Agreement.DRIVES
        return Agreement.TURNS if turned > _TELLING_TURN * self._turn_noise else Agreement.OPEN


def _untimed(error: complex, change: complex) -> float:
    """What is left of an error once a wrong delay has explained all it can."""
    if not change:
        return abs(error)
    return abs(error - change * clamp((error / change).real, -TIMING, TIMING / 2))


def falls_short(seen: Step, told: Step, slack: float, turn_slack: float) -> bool:
    """Whether a hindrance explains it.

    A wall takes away part of a motion and adds none, so what is left lies in the circle that has
    the told motion as its diameter.
    """
    half = Step(told.shift / 2, told.turn / 2)
    return _within(seen, half, abs(half.shift) + slack, abs(half.turn) + turn_slack)


def _within(one: Step, other: Step, distance: float, angle: float) -> bool:
    return abs(one.shift - other.shift) <= distance and abs(one.turn - other.turn) <= angle
