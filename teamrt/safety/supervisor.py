"""Gathers each cycle's causes, and puts them to the state machine."""

from collections.abc import Iterable, Sequence
from math import inf

from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.game.state import Phase
from teamrt.geometry import Pose
from teamrt.link.messages import CoachOrders
from teamrt.link.safety import SafetyState
from teamrt.safety.first_leg import FirstLeg
from teamrt.safety.machine import Permit, SafetyMachine
from teamrt.safety.motion_check import MotionCheck, Touch
from teamrt.safety.reasons import EFFECTS, Cause, Event, Reason, in_words
from teamrt.safety.senses import RepeatWatch, sensor_causes
from teamrt.safety.service import ServiceWatch
from teamrt.world.entities import Estimate
from teamrt.world.percepts import DriveReport, VisionFrame

_TOUCHING = 0.15  # m of gap that a sighting's error may hide
_SWITCHED_OFF = 2.0  # s without a cycle
# A miswiring may be behind these. The drive test needs no pose on the field, so it goes ahead.
_SYMPTOMS = (Reason.WRONG_POSE, Reason.POSE_LOST)
_LATCHED = (SafetyState.LOCKED, SafetyState.OUT_OF_SERVICE)


class Supervisor:
    """Call `see` and then `update` in every cycle."""

    def __init__(self, settings: Settings, robot: int | None = None) -> None:
        self._settings = settings
        self._machine = SafetyMachine(settings.safety, robot)
        self._motion = MotionCheck(settings)
        self.first_leg = FirstLeg(settings)
        self._repeats = RepeatWatch(settings)
        self._service = ServiceWatch(settings)
        platform = settings.platform
        self._reach = 2 * max(platform.radius, platform.hold_distance) + _TOUCHING
        self._time = self._captured = -inf
        # True at first, so that a release which was meant for an earlier agent does not count.
        self._released = True

    def see(
        self, drive: DriveReport, frames: Sequence[VisionFrame], located: Sequence[VisionFrame]
    ) -> None:
        """`frames` are as the camera gave them; `located` are the poses found from their lines."""
        self._motion.drive(drive)
        for frame in frames:
            if not self._captured < frame.captured < drive.time + _SWITCHED_OFF:
                continue
            self._captured = frame.captured
            self._motion.surroundings.see(frame.captured, frame.obstacles)
            found = (each.pose for each in located if each.captured == frame.captured)
            pose = frame.pose or next(found, None)
            if self._repeats.is_current(frame) and pose and pose.is_finite():
                self._motion.fix(frame.captured, pose, self._touch(frame, pose))

    def update(
        self,
        now: float,
        present: Estimate,
        drive: DriveReport,
        orders: CoachOrders | None,
        given: Iterable[Cause],
        *,
        by_hand: bool = False,
    ) -> Permit:
        """`given` are the causes that others have found; `by_hand`, that a person is driving."""
        me, state = present.me, self._machine.state
        if state in _LATCHED or drive.fault or now - self._time > _SWITCHED_OFF:
            self._motion.start_over()
            self.first_leg.start_over()
        self._time = now
        senses = [*sensor_causes(present, drive, self._settings), *self._repeats.causes(drive)]
        causes = [*given, *senses, *self._service.causes(now, me, drive, orders, state)]
        playing = orders is not None and orders.game.phase is not Phase.STOPPED
        may_test = playing and not by_hand and all(map(_allows_test, causes))
        causes += self._motion.update(now, may_test=may_test)
        if self._motion.test_velocity is not None:
            causes = [cause for cause in causes if cause.reason not in _SYMPTOMS]
        action = self._action(now, present, orders, senses)
        permit = self._machine.update(causes, action, by_hand=by_hand)
        if permit.status.reason == Reason.DRIVE_TEST:
            return evolve(permit, halt=in_words(permit.status), test=self._motion.test_velocity)
        return permit

    def _action(
        self, now: float, present: Estimate, orders: CoachOrders | None, senses: Sequence[Cause]
    ) -> Event | None:
        """One press of Release ends one lock, however long the orders repeat it."""
        if orders is None:
            return None
        before, self._released = self._released, present.me.robot in orders.released
        if self._released and not before:
            return Event.RELEASE
        out = self._machine.state is SafetyState.OUT_OF_SERVICE
        put_down = out and self._service.is_put_down(now, present.me, sure=not senses)
        return Event.PUT_DOWN if put_down else None

    def _touch(self, frame: VisionFrame, pose: Pose) -> Touch:
        field, reach = self._settings.field, self._reach
        if any(abs(each.x) < reach and each.length < reach for each in frame.obstacles):
            return Touch.BODY
        gap = self._settings.platform.radius + _TOUCHING
        at_goal = abs(pose.x) > field.length / 2 - gap and abs(pose.y) < field.goal_width / 2 + gap
        at_barrier = not field.contains(pose.position, field.border - gap)
        return Touch.FIXTURE if at_goal or at_barrier else Touch.NOTHING


def _allows_test(cause: Cause) -> bool:
    return cause.reason in _SYMPTOMS or EFFECTS[cause.reason].event is Event.LIMIT
