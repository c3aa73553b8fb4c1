"""Checks that the robot moves as told.

A robot begins unproven and slow, and is proven once a stretch of driving has gone as told. From
then on one contradiction only slows it again, since a knock looks the same. A further one stops it.
Once it stands, a drive test decides: only that can lock it. `_TRANSITIONS` holds the whole course.
"""

from collections import deque
from collections.abc import Iterator, Mapping
from enum import Enum, auto
from math import inf

from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Twist
from teamrt.motion.plane import unit
from teamrt.safety.comparison import LENIENT, STRICT, Agreement, Comparison
from teamrt.safety.drive_test import DriveTest, Outcome
from teamrt.safety.reasons import Cause, Reason
from teamrt.safety.surroundings import Surroundings
from teamrt.safety.suspects import Suspects
from teamrt.safety.trail import Motion, Sample, Trail
from teamrt.world.percepts import DriveReport

_SPANS = (0.3, 0.8)  # s; the first finds a gross error quickly, the second a slight one
_ESTABLISHED = 3.0  # m driven as told, after which a first contradiction is taken for a knock
_LEAST_PACE = 1.0  # m/s that any driving counts as, since a keeper drives little
_GRUDGE = 3.0  # s for which a contradiction counts against the robot
_SCRUM = 1.5  # s for which touching something excuses a contradiction; a fifth before established
_BLOCKED = 0.35  # of the told motion, below which a robot hardly moves
_BACKWARDS = 0.09  # m against the told way, within the shorter span; a bounce is less
_DISOBEY = 1.0  # m/s between the wheels and their command; lag and delay give a third of it
_SPINNING = 1.5  # m that the wheels may turn on the spot before the robot stops
_REST = 0.4  # s over which the robot must be seen to stand
_STANDING = 0.003  # m that the wheels may still have been told meanwhile
_WANDER, _TURN_WANDER = 0.025, 0.02  # m and rad that a real camera's pose drifts meanwhile
_PUSHED = 3.0  # times what noise and wander explain
_RETRY = 1.5  # s between two rounds of the test that moved nothing
_FAR = 2.0  # lengths of the whole field: further than a robot beside it can be
_SCATTER = 8, 25  # so many jumps of the heading in so many fixes are no accident


class Touch(Enum):
    """What is near enough to be in contact."""

    NOTHING = auto()
    #: A goal or the barrier, which can hinder a robot but not drive it back.
    FIXTURE = auto()
    #: A robot or a person.
    BODY = auto()


class _Phase(Enum):
    UNPROVEN = auto()
    PROVEN = auto()
    #: It brakes, and waits to be seen standing.
    SETTLING = auto()
    #: It moves although its wheels stand.
    PUSHED = auto()
    TESTING = auto()


class _Sign(Enum):
    AGREED = auto()
    DOUBTED = auto()
    CONTRADICTED = auto()
    MOVED = auto()
    AT_REST = auto()
    #: The test was cut short.
    DISTURBED = auto()


_TRANSITIONS: Mapping[_Phase, Mapping[_Sign | Outcome, _Phase]] = {
    _Phase.UNPROVEN: {_Sign.AGREED: _Phase.PROVEN, _Sign.CONTRADICTED: _Phase.SETTLING},
    _Phase.PROVEN: {_Sign.DOUBTED: _Phase.UNPROVEN, _Sign.CONTRADICTED: _Phase.SETTLING},
    _Phase.SETTLING: {_Sign.AT_REST: _Phase.TESTING, _Sign.MOVED: _Phase.PUSHED},
    _Phase.PUSHED: {_Sign.AT_REST: _Phase.UNPROVEN},
    _Phase.TESTING: {
        Outcome.PASSED: _Phase.PROVEN,
        Outcome.HINDERED: _Phase.UNPROVEN,
        Outcome.FAILED: _Phase.UNPROVEN,
        Outcome.UNCLEAR: _Phase.SETTLING,
        _Sign.DISTURBED: _Phase.SETTLING,
    },
}


class MotionCheck:
    def __init__(self, settings: Settings) -> None:
        self._safety = settings.safety
        self._farthest = _FAR * (settings.field.length + 2 * settings.field.border)
        self._trail = Trail(settings)
        self._comparison = Comparison(settings)
        self._test = DriveTest(settings, self._trail)
        self._suspects = Suspects(settings)
        self.surroundings = Surroundings(settings)
        self._phase = _Phase.UNPROVEN
        self._fresh = False
        self._jumps: deque[bool] = deque(maxlen=_SCATTER[1])
        self._far: deque[bool] = deque(maxlen=_SCATTER[1])
        self._breaks = 0
        self._touched = self._jostled = self._blocked = self._struck = self._next_test = -inf
        self._excused = self._spun = self._driven = 0.0
        self._turns = self._unsure = self._held = False
        self._failure: str | None = None

    @property
    def test_velocity(self) -> Twist | None:
        """What the drive test wants of the wheels while it runs, in the robot's frame."""
        return self._test.robot_velocity if self._phase is _Phase.TESTING else None

    def start_over(self) -> None:
        """People may have worked on the robot, so nothing about it is known."""
        self._phase, self._driven, self._turns = _Phase.UNPROVEN, 0.0, False
        self.surroundings.steers = False
        self._suspects.start_over()
        self._jumps.clear()
        self._far.clear()
        self._test.forget()

    def drive(self, report: DriveReport) -> None:
        self._trail.drive(report)

    def fix(self, time: float, pose: Pose, touch: Touch) -> None:
        """Takes a new pose as vision gave it."""
        self._trail.fix(time, pose)
        self._jumps.append(self._trail.heading_jumped)
        self._far.append(abs(pose.x) + abs(pose.y) > self._farthest)
        self._fresh = bool(self._trail.samples)
        if touch is not Touch.NOTHING:
            self._touched = time
        if touch is Touch.BODY:
            self._jostled = time

    def update(self, now: float, *, may_test: bool) -> Iterator[Cause]:
        """`may_test` says that nothing else keeps the robot from moving."""
        if self._phase is _Phase.TESTING:
            self._go(self._run_test(now, may_test), now)
        elif self._fresh and self._phase in (_Phase.UNPROVEN, _Phase.PROVEN):
            self._go(self._watch_driving(), now)
        elif self._fresh:
            self._go(self._watch_standing(now, may_test), now)
        self._fresh = False
        if self._driven < _ESTABLISHED:
            self._failure = self._failure or self._wrong_unit()
        if self._failure:
            yield Cause(Reason.WRONG_MOTION, self._failure)
            self._failure = None
            self.start_over()
        safety = self._safety
        if self._phase is _Phase.UNPROVEN:
            turn_rate = inf if self._turns else safety.proving_turn_rate
            speed = safety.crawl_speed if self._unsure else safety.proving_speed
            yield Cause(Reason.UNPROVEN, "it moves less" * self._held, speed, turn_rate)
        elif self._phase is _Phase.TESTING:
            yield Cause(Reason.DRIVE_TEST, "", safety.crawl_speed, safety.crawl_turn_rate)
        elif self._phase is _Phase.SETTLING:
            waits = "it waits for room to test its wheels" * self.surroundings.crowded
            yield Cause(Reason.ODD_MOTION, waits)
        elif self._phase is _Phase.PUSHED:
            yield Cause(Reason.PUSHED)

    def _wrong_unit(self) -> str | None:
        """With such fixes a robot never gets to drive, so no test would find them out."""
        if sum(self._far) == _SCATTER[1]:
            return "vision puts it far off the field, as positions that are not in metres do"
        if sum(self._jumps) >= _SCATTER[0]:
            return "vision's heading jumps about, as one in degrees does"
        return None

    def _go(self, sign: _Sign | Outcome | None, now: float) -> None:
        phase = _TRANSITIONS[self._phase].get(sign) if sign else None
        if phase is None:
            return
        if phase is _Phase.TESTING:
            self._breaks = self._trail.breaks
            self._test.begin(now, self.surroundings.away)
        elif self._phase in (_Phase.TESTING, _Phase.PUSHED):
            self._trail.forget()
        if sign not in (Outcome.UNCLEAR, _Sign.DISTURBED) and phase is not _Phase.TESTING:
            self._test.forget()
        self._phase, self._excused, self._spun = phase, 0.0, 0.0
        self.surroundings.crowded = False

    def _watch_driving(self) -> _Sign | None:
        trail, compare = self._trail, self._comparison.between
        last, before = trail.samples[-1], trail.back(1e-6)
        quick, slow = trail.back(_SPANS[0]), trail.back(_SPANS[1])
        # A robot that has run into something is no stranger to be judged strictly.
        known = self._driven > _ESTABLISHED or last.time - self._blocked < _SCRUM
        tolerance = LENIENT if known else STRICT
        agreement = compare(quick, last, tolerance)
        if slow is not quick and slow.time > max(self._touched, self._blocked):
            agreement = max(agreement, compare(slow, last, tolerance))
        elapsed = last.time - before.time
        # The encoders know long before the camera does. Only a touch can hold a wheel back.
        if known and self._touched < quick.time and _wheels_disobey(last, before):
            self._test.look_into(last.time, last.motion_since(quick))
            self.surroundings.steers = False
            return _Sign.CONTRADICTED
        if not known and agreement < Agreement.HELD and self._touched < slow.time:
            agreement = self._suspects.review(agreement, quick, slow, before, last)
        self._unsure = agreement is Agreement.UNSURE and not known
        if agreement < Agreement.HELD:
            return self._credit(agreement, max(abs(last.speed), _LEAST_PACE) * elapsed)
        recent = last.motion_since(quick)
        if self._jostled < quick.time and _is_backwards(recent):
            agreement = Agreement.CONTRADICTS
        elif self._touched >= quick.time:
            self._excused += elapsed * (agreement is Agreement.CONTRADICTS)
            if self._excused < (_SCRUM if known else _SCRUM / 5):
                return None
        if agreement is Agreement.HELD:
            self._held = True
            if recent.seen.size < recent.told.size * _BLOCKED:
                self._spun += last.motion_since(before).read.size
                self._blocked = last.time if self._driven else -inf
            self.surroundings.steers = True
            return _Sign.CONTRADICTED if self._spun > _SPINNING else _Sign.DOUBTED
        self._test.look_into(last.time, recent)
        self.surroundings.steers = self._driven > _ESTABLISHED
        again, self._struck = last.time - self._struck < _GRUDGE, last.time
        if known and not again:
            trail.forget()
            return _Sign.DOUBTED
        return _Sign.CONTRADICTED

    def _credit(self, agreement: Agreement, way: float) -> _Sign | None:
        if agreement in (Agreement.TURNS, Agreement.DRIVES):
            self._turns, self._excused = True, 0.0
        if agreement in (Agreement.DRIVES, Agreement.UNSURE):
            self._driven += way
        if agreement is Agreement.DRIVES:
            self._spun, self._held = 0.0, False
            return _Sign.AGREED
        return _Sign.DOUBTED if self._unsure else None

    def _watch_standing(self, now: float, may_test: bool) -> _Sign | None:
        drift = self._trail.drift(_REST)
        if drift is None or drift.told.size > _STANDING:
            return None
        noise = self._trail.noise(_REST)
        excess = max(
            abs(drift.seen.shift) / (abs(noise.shift) + _WANDER),
            abs(drift.seen.turn) / (noise.turn + _TURN_WANDER),
        )
        if excess > 1:
            return _Sign.MOVED if excess > _PUSHED else None
        ready = self._phase is _Phase.PUSHED or (may_test and now >= self._next_test)
        if ready and self._phase is _Phase.SETTLING:
            ready = self.surroundings.find_room(self._test.reach)
        return _Sign.AT_REST if ready else None

    def _run_test(self, now: float, may_test: bool) -> _Sign | Outcome | None:
        samples = self._trail.samples
        blind = bool(samples) and now - samples[-1].time > _REST
        if blind or not may_test or self._trail.breaks != self._breaks:
            return _Sign.DISTURBED
        if self.surroundings.is_closing_in():
            self.surroundings.steers = False
            return _Sign.DISTURBED
        verdict = self._test.update(now)
        if verdict is None:
            return None
        if verdict.outcome is Outcome.FAILED:
            self._failure = verdict.cause
        elif verdict.outcome is Outcome.PASSED:
            self._driven, self._struck = _ESTABLISHED + 1, -inf
        self._next_test = now + _RETRY * verdict.motionless
        return verdict.outcome


def _is_backwards(motion: Motion) -> bool:
    return (motion.seen.shift / unit(motion.told.shift)).real < -_BACKWARDS


def _wheels_disobey(last: Sample, before: Sample) -> bool:
    motion = last.motion_since(before)
    return abs(motion.read.shift - motion.told.shift) > _DISOBEY * (last.time - before.time) > 0
