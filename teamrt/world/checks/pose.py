"""Vision's pose, checked against the rest of its own picture and against the team-mates.

A pose that jumps while the picture stays is a sensor's mistake or its correction, since the robot
has not moved. It is doubted until it jumps back or team-mates confirm it. A pose that never jumped
is refuted only when the team-mates contradict it for a while.
"""

from collections.abc import Sequence
from enum import Enum, auto
from math import inf, pi

from teamrt.config.settings import Settings
from teamrt.game.state import GameState, Period, Phase
from teamrt.geometry import Pose, wrap
from teamrt.link.defects import Defect
from teamrt.world.checks.witnesses import Witnesses
from teamrt.world.entities import Mate
from teamrt.world.percepts import VisionFrame

_BREAKS = (Period.HALF_TIME, Period.FULL_TIME, Period.OVERTIME_BREAK)
_PERIOD = 0.1  # s from one hearing of the witnesses to the next
_EARLY = 0.01  # s by which a cycle may come before that
_CONSECUTIVE = 0.25  # s between two fixes that are still compared
# Metres and radians between two fixes beyond noise, and what a collision adds each second.
_JUMP, _JUMP_RATE = (0.5, 0.3), (3.0, 4.0)
_NEARLY = 1.0, 0.5  # m and rad that the wheels may have erred by while a pose was doubted
_SAME_PLACE = 0.5  # m that a sighting moves between two frames, besides a tenth of its distance
_GLITCH = 1.5  # s; a localiser's slips pass within a second, and are no defect
_TURNING = 0.5  # s by which vision may change ends after the robot
# Seconds of evidence.
_REFUTED = 0.6
_CONFIRMED = 0.3
_TOLERATED = 2.0
_BLIND = 3.0
_UNWITNESSED = 3.0
_CLEARLY = 2  # things in the picture, of which one may be a coincidence


class Trust(Enum):
    TRUSTED = auto()
    DOUBTED = auto()
    REFUTED = auto()


class Finding(Enum):
    JUMPED = auto()
    RETURNED = auto()  # to where the wheels say that the robot is
    LASTED = auto()
    CONTRADICTED = auto()
    CONFIRMED = auto()
    ALONE = auto()  # nobody could ever confirm it


TRANSITIONS = {
    (Trust.TRUSTED, Finding.JUMPED): Trust.DOUBTED,
    (Trust.TRUSTED, Finding.CONTRADICTED): Trust.REFUTED,
    (Trust.DOUBTED, Finding.RETURNED): Trust.TRUSTED,
    (Trust.DOUBTED, Finding.CONFIRMED): Trust.TRUSTED,
    (Trust.DOUBTED, Finding.LASTED): Trust.REFUTED,
    (Trust.REFUTED, Finding.RETURNED): Trust.TRUSTED,
    (Trust.REFUTED, Finding.CONFIRMED): Trust.TRUSTED,
    (Trust.REFUTED, Finding.ALONE): Trust.TRUSTED,
}


class PoseCheck:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.trust = Trust.TRUSTED
        #: The fix before: its frame, its pose and the odometer.
        self._before: tuple[VisionFrame, Pose, Pose] | None = None
        #: The fix before the latest gap, or before a jump that was believed.
        self._left: tuple[VisionFrame, Pose, Pose] | None = None
        #: The last trusted fix before a jump, and the odometer then.
        self._former: tuple[Pose, Pose] | None = None
        self._mates: Sequence[tuple[Mate, float]] = ()
        self._alone = True
        self._now = self._since = self._heard = self._witnessed = self._turned = -inf
        self._evidence = self._blindness = 0.0
        #: Whether the pose has jumped since it was last judged. If not, it takes long to clear it.
        self._is_new = False
        #: Whether the pose has ever explained a picture clearly better than its mirror image.
        self._vouched_for = False
        #: It has not, and it is on the other half than the team. Teams line up as mirror images.
        self.is_ambiguous = False

    @property
    def defects(self) -> tuple[Defect, ...]:
        if self.trust is Trust.REFUTED:
            return (Defect.WRONG_POSE,)
        return (Defect.BALL_UNSEEN,) if self._blindness >= _BLIND else ()

    def turn_field(self) -> None:
        """The teams change ends about now, and the team-mates turn round one by one."""
        self._turned = self._heard = self._now

    def attend(
        self, now: float, game: GameState, mates: Sequence[tuple[Mate, float]], *, hears: bool
    ) -> None:
        """Once a cycle, before its frames. A robot that is cut off from its team is not alone."""
        self._now, self._mates = now, mates
        if mates or hears:
            self._alone = not mates
        if not self._alone:
            self._witnessed = now
        self.is_ambiguous &= bool(mates)
        if game.phase is Phase.STOPPED and game.period in _BREAKS:
            self.turn_field()

    def pass_time(self, now: float) -> None:
        """In place of `attend`, in a cycle that hears no witnesses."""
        self._now, self._mates = now, ()

    def admits(self, frame: VisionFrame, pose: Pose, odometer: Pose) -> bool:
        """Whether this fix may be used."""
        if pose.is_finite():
            self._judge(frame, pose, odometer)
        return self.trust is Trust.TRUSTED

    def follows(self, frame: VisionFrame, pose: Pose, odometer: Pose) -> None:
        """Judge a fix that has been used already, so that a doubt cannot be sat out."""
        if not self.admits(frame, pose, odometer):
            self._find(self._now, Finding.LASTED)

    def _judge(self, frame: VisionFrame, pose: Pose, odometer: Pose) -> None:
        now, mates = self._now, self._mates
        jumped = self._follow(now, frame, pose, odometer)
        self._is_new |= jumped
        former = self._former and self._former[0].moved(self._former[1].step_to(odometer))
        if former and _near(pose, former, *(_NEARLY if jumped else _JUMP)):
            self._find(now, Finding.RETURNED)
        if now - self._witnessed > _UNWITNESSED:
            self._find(now, Finding.ALONE)
        if now - self._since > _GLITCH:
            self._find(now, Finding.LASTED)
        if mates and now - self._heard > _PERIOD - _EARLY:
            self._heard = now
            witnesses = Witnesses(self._settings, frame, mates, now)
            if self.trust is Trust.TRUSTED:
                self._hear_objections(now, witnesses, pose)
            else:
                self._hear_support(now, witnesses, pose, former)

    def _find(self, now: float, finding: Finding) -> None:
        if trust := TRANSITIONS.get((self.trust, finding)):
            self.trust, self._since, self._evidence = trust, now, 0.0
            if trust is Trust.TRUSTED:
                self._former = None
            self.is_ambiguous = False
            self._is_new = finding is Finding.JUMPED

    def _follow(self, now: float, frame: VisionFrame, pose: Pose, odometer: Pose) -> bool:
        """Whether a pose that was not trusted has jumped again."""
        before, self._before = self._before, (frame, pose, odometer)
        if before is None:
            return False
        last_frame, last_pose, last_odometer = before
        step = last_odometer.step_to(odometer)
        swung = abs(wrap(pose.heading - last_pose.heading - step.heading))
        if now - self._turned < _TURNING and swung > pi - _NEARLY[1]:
            self._mirror()
            return False
        if (elapsed := frame.captured - last_frame.captured) > _CONSECUTIVE:
            self._left = before
            return False
        reach, swing = (
            least + rate * elapsed for least, rate in zip(_JUMP, _JUMP_RATE, strict=True)
        )
        if _near(pose, last_pose.moved(step), reach, swing):
            return False
        if self.trust is not Trust.TRUSTED:
            return True
        left, self._left = self._left, before
        recent = left and frame.captured - left[0].captured < 2 * _GLITCH
        if left and recent and _near(pose, left[1].moved(left[2].step_to(odometer)), *_NEARLY):
            return False  # the end of a slip whose beginning was believed
        if not self._alone and _is_same_scene(last_frame, frame, step):
            self._former, self._left = (last_pose, last_odometer), None
            self._find(now, Finding.JUMPED)
        return False

    def _mirror(self) -> None:
        """The field has turned, or vision errs just then: team-mates must vouch for it afresh."""
        self._vouched_for = False
        # A slip that spans the change must still be seen to end.
        if self._former:
            self._former = self._former[0].mirrored(), self._former[1]
        if self._left:
            self._left = self._left[0], self._left[1].mirrored(), self._left[2]

    def _hear_objections(self, now: float, witnesses: Witnesses, pose: Pose) -> None:
        testimony = witnesses.on(pose)
        doubtful = testimony.confirmed < _CLEARLY or not self._vouched_for
        lead = testimony.support - witnesses.on(pose.mirrored()).support if doubtful else _CLEARLY
        self._vouched_for |= lead >= _CLEARLY
        self.is_ambiguous = not self._vouched_for and witnesses.mirror_fits(pose)
        # One objection may be the other robot's mistake.
        if testimony.contradicted > max(1, testimony.confirmed) or lead < -_CLEARLY:
            self._evidence += _PERIOD
        elif testimony.support >= 0:
            self._evidence = max(0.0, self._evidence - _PERIOD * (1 + testimony.confirmed) / 2)
        if self._evidence >= _REFUTED:
            self._find(now, Finding.CONTRADICTED)
        seen = witnesses.sees_their_ball(pose)
        if seen:
            self._blindness = 0.0
        elif seen is False and testimony.confirmed:
            self._blindness += _PERIOD

    def _hear_support(
        self, now: float, witnesses: Witnesses, pose: Pose, former: Pose | None
    ) -> None:
        """An opponent may stand where a team-mate is expected; at a kick-off several do."""
        testimony, rival = witnesses.on(pose), former or pose.mirrored()
        support, other = testimony.support, witnesses.on(rival).support
        if former and _near(pose, former, *_NEARLY):
            plausible, clear = support >= other > 0, support > max(other, 0)
        else:
            whole = not testimony.contradicted and testimony.confirmed > 2 * testimony.missing
            leads = whole and support > other
            plausible = leads and (testimony.lively or (other < 0 and support >= _CLEARLY))
            mirrored = _near(pose, rival.mirrored(), *_NEARLY)
            clear = leads and self._is_new and support - other >= _CLEARLY
            clear = clear and (other < 0 or not mirrored or testimony.confirmed > _CLEARLY)
        if clear or plausible:
            self._evidence += _PERIOD * (1.0 if clear else _CONFIRMED / _TOLERATED)
        else:
            self._evidence = max(0.0, self._evidence - _PERIOD)
        if self._evidence >= _CONFIRMED:
            self._find(now, Finding.CONFIRMED)


def _near(one: Pose, other: Pose, reach: float, swing: float) -> bool:
    turned = abs(wrap(one.heading - other.heading))
    return one.position.distance_to(other.position) < reach and turned < swing


def _is_same_scene(before: VisionFrame, after: VisionFrame, step: Pose) -> bool:
    """Whether most things lie round the robot as they did, so that nobody has carried it."""
    old, new = ([*f.obstacles, *(ball.position for ball in f.balls)] for f in (before, after))
    moved = [step.to_local(place) for place in old]
    kept = sum(any(a.distance_to(b) < _SAME_PLACE + a.length / 10 for b in moved) for a in new)
    # One thing may come or go by a missed detection. Two, in the frame of the jump, hardly.
    return 2 * kept >= min(len(old), len(new)) and (kept > 0 or len(old + new) < 2)
