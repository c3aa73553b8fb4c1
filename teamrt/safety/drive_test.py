"""Three short steps at a crawl, which tell a miswired robot from one that was pushed.

Only the wheels make a robot move when they turn, stand when they stand, and go another way for
each command. A round that leaves a doubt is followed by the same steps backwards, in which a
steady push or drift cancels out.
"""

from cmath import rect
from collections.abc import Sequence
from enum import Enum, auto
from itertools import pairwise
from math import inf, pi, sqrt
from typing import NamedTuple

from teamrt.config.settings import Settings
from teamrt.geometry import STILL, Twist
from teamrt.safety.comparison import falls_short
from teamrt.safety.diagnosis import explain, misfit
from teamrt.safety.trail import Motion, Step, Trail

_SHIFT = 0.16  # m; about four times what a real camera's pose wanders meanwhile
_TURN = 0.4  # rad
_SMALLEST, _OVERSHOOTS = 0.6, 1.25  # for a robot that goes so many times further than told
_LARGER, _SOON = 2.2, 20.0  # for one that has passed within so many seconds: its error is slight
_STRAYS = 2.5  # steps: how far from its start a round may take a miswired robot
_GENTLY = 0.7  # of the robot's acceleration, so that no wheel slips
_SETTLING = 0.08  # s after a step, beyond the delay, before the pose is taken
_LOOKING = 0.16  # s over which it is averaged
# Misfits of nine figures. A sound robot in rough conditions mostly stays below the first, and
# hardly ever reaches the second.
_FITS, _WRONG = 22.0, 50.0
_CLEARLY_BETTER = 3.0  # times less misfit than any innocent explanation leaves
_LOST = 0.7  # of a step, below which it has clearly lost motion
_SLACK, _TURN_SLACK = 0.03, 0.06  # m and rad


class Outcome(Enum):
    PASSED = auto()
    #: Nothing is proven: something is in the way or moves the robot too, or the steps were short.
    HINDERED = auto()
    #: Another round is needed.
    UNCLEAR = auto()
    FAILED = auto()


class Verdict(NamedTuple):
    outcome: Outcome
    #: The likely cause of a failure.
    cause: str = ""
    #: No step moved the robot at all.
    motionless: bool = False


class DriveTest:
    def __init__(self, settings: Settings, trail: Trail) -> None:
        self._platform, self._safety, self._trail = settings.platform, settings.safety, trail
        sideways = [Step(_SHIFT * 1j)] if settings.platform.drive == "omni" else []
        self._steps = [Step(0j, _TURN), Step(_SHIFT), *sideways]
        self._sign, self._size, self._aim = -1, 1.0, 1 + 0j
        self._oddity, self._passed = Motion(), -inf
        self._first_round: list[Motion] = []
        self._first_sign = 1
        self._rests: list[Motion] = []
        self._began = 0.0
        #: To drive now, in the robot's frame.
        self.robot_velocity = STILL

    @property
    def reach(self) -> float:
        """How far a round may take the robot, in metres."""
        return _STRAYS * _SHIFT * max(self._size, 1.0)

    def begin(self, now: float, away: complex | None) -> None:
        """Starts a round from rest: round the direction `away`, or else opposite to the last."""
        if away:
            self._first_round, self._sign = [], 1
            self._aim = away * rect(1.0, -_TURN - pi / 4)
        elif self._first_round:
            self._sign = -self._first_sign
        else:
            self._sign, self._aim = -self._sign, 1 + 0j
        end = self._trail.samples[-1].time
        rest = self._trail.mean(end - _LOOKING, end)
        self._began, self._rests = now, [rest or Motion()]
        self.robot_velocity = STILL

    def look_into(self, now: float, oddity: Motion) -> None:
        """Takes the stretch of driving that has caused the test, and sizes the steps for it."""
        self._oddity = oddity
        told, seen = abs(oddity.told.shift), abs(oddity.seen.shift)
        if told > _SLACK and seen > told * _OVERSHOOTS:
            self._size = max(_SMALLEST, told / seen)
        else:
            self._size = _LARGER if now - self._passed < _SOON else 1.0

    def forget(self) -> None:
        self._first_round = []

    def update(self, now: float) -> Verdict | None:
        """None while the round goes on."""
        step, trail = self._steps[len(self._rests) - 1], self._trail
        rate, duration = self._profile(step, now - self._began)
        rate *= self._sign
        shift, turn = step.shift * rate * self._size * self._aim, step.turn * rate
        self.robot_velocity = Twist(shift.real, shift.imag, turn)
        still = self._began + duration + self._platform.delay + _SETTLING
        if not trail.samples or trail.samples[-1].time < still + _LOOKING:
            return None
        self._rests.append(trail.mean(still, now) or Motion())
        self._began = now
        steps = [end.since(start) for start, end in pairwise(self._rests)]
        if len(steps) < len(self._steps):
            return self._judge_early(steps)
        verdict = self._judge(steps)
        if verdict.outcome is Outcome.PASSED and self._size < 1:
            # Shortened steps can show an overshoot, but prove nothing: it drives on, unproven.
            return Verdict(Outcome.HINDERED)
        if verdict.outcome is Outcome.PASSED:
            self._passed = now
        return verdict

    def _profile(self, step: Step, time: float) -> tuple[float, float]:
        """The share of the step to make in a second, and how long the whole takes."""
        platform, safety, length = self._platform, self._safety, _SHIFT * self._size
        if step.turn:
            top, ramp = safety.crawl_turn_rate / _TURN, platform.max_turn_acceleration / _TURN
        else:
            top, ramp = safety.crawl_speed / length, platform.max_acceleration / length
        ramp *= _GENTLY
        top = min(top, sqrt(ramp))
        duration = 1 / top + top / ramp
        return max(0.0, min(top, ramp * time, ramp * (duration - time))), duration

    def _judge_early(self, steps: list[Motion]) -> Verdict | None:
        """Spares the last step if it could change nothing."""
        if len(steps) < 2 or _fall_short(steps) or _only_overturns(steps):
            return None
        told, _, seen = zip(*steps, strict=True)
        cause, innocent = (
            explain(told, seen, self._platform),
            min(misfit(told, seen), _as_drift(seen)),
        )
        sure = cause.misfit < _FITS / 2 and cause.lead > _FITS / 3 and innocent > 2 * _WRONG
        return Verdict(Outcome.FAILED, cause.words) if sure else None

    def _judge(self, steps: list[Motion]) -> Verdict:
        earlier, self._first_round = self._first_round, []
        both = earlier + steps
        told, read, seen = zip(*both, strict=True)
        fits, sound = _FITS * len(both) / len(steps), misfit(told, seen)
        cause, odd = explain(told, seen, self._platform), self._oddity
        # An explanation that also accounts for the oddity needs less evidence from the steps.
        foreseen = _CLEARLY_BETTER * misfit([cause.expected(odd.told)], [odd.seen])
        enough = _FITS if foreseen < misfit([odd.told], [odd.seen]) else _WRONG
        suspicious = not earlier and sound - cause.misfit > enough / 3
        if sound < fits and not suspicious:
            return self._judge_encoders(told, read)
        if _is_motionless(seen):
            # Wheels that turn while nothing is seen to move must not be let loose again.
            outcome = Outcome.HINDERED if _is_motionless(read) else Outcome.UNCLEAR
            return Verdict(outcome, motionless=True)
        innocent = min(sound, _as_drift(seen))
        named = cause.misfit < max(fits, innocent / 10)
        clear = innocent - cause.misfit > enough and innocent > _CLEARLY_BETTER * cause.misfit
        # A dead wheel only takes motion away, as a wall does. But a wall is on one side, and it
        # makes the wheels slip.
        short = _fall_short(both)
        decisive = (not short or misfit(read, seen) < _FITS) and not _only_overturns(steps)
        if named and clear and (earlier or decisive):
            return Verdict(Outcome.FAILED, cause.words)
        if not earlier:
            self._first_round, self._first_sign = steps, self._sign
            return Verdict(Outcome.UNCLEAR)
        if not short and innocent > 3 * _WRONG and _repeats(earlier, steps, innocent):
            return Verdict(Outcome.FAILED, "check the wheels' angles and vision's frame")
        return Verdict(Outcome.HINDERED)

    def _judge_encoders(self, told: Sequence[Step], read: Sequence[Step]) -> Verdict:
        if misfit(told, read) < _WRONG:
            return Verdict(Outcome.PASSED)
        cause = explain(told, read, self._platform, wheels_only=True)
        by_them = f": by them, {cause.words}" if cause.misfit < _FITS else ""
        return Verdict(Outcome.FAILED, f"the encoders are wrong{by_them}")


def _fall_short(steps: Sequence[Motion]) -> bool:
    """Whether a hindrance explains them. If one has clearly lost motion, noise may be more."""
    lost = any(each.seen.size < _LOST * each.told.size for each in steps)
    slack = 3 * _SLACK if lost else _SLACK
    return all(falls_short(each.seen, each.told, slack, _TURN_SLACK) for each in steps)


def _only_overturns(steps: Sequence[Motion]) -> bool:
    """That rests on one figure, which a knock or a stalled computer may have spoilt."""
    (told, _, seen), *others = steps
    scale = seen.turn / told.turn if told.turn else 0.0
    shifts = [each.seen for each in others]
    sound = misfit([each.told for each in others], shifts)
    alike = misfit([Step(each.told.shift * scale) for each in others], shifts)
    return scale > 1 and sound < min(_FITS, alike + _FITS / 3)


def _is_motionless(steps: Sequence[Step]) -> bool:
    return misfit([Step()] * len(steps), steps) < _FITS


def _as_drift(seen: Sequence[Step]) -> float:
    """The misfit if the robot was carried along steadily, whatever its wheels did."""
    count = len(seen)
    mean = Step(sum(s.shift for s in seen) / count, sum(s.turn for s in seen) / count)
    return misfit([mean] * count, seen)


def _repeats(forth: list[Motion], back: list[Motion], innocent: float) -> bool:
    """Whether the steps back undid the steps forth."""
    undone = [Step().since(each.seen) for each in back]
    return misfit([each.seen for each in forth], undone) < max(_FITS, innocent / 10)
