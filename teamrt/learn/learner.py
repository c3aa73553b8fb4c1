"""Gathers what a robot has learnt, and makes settings of it."""

from collections.abc import Sequence
from math import inf

from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.learn.ball import BallLearner
from teamrt.learn.camera import CameraLearner
from teamrt.learn.delay import DelayLearner
from teamrt.link.learnt import Learnt
from teamrt.motion.commands import Kick
from teamrt.world.entities import Estimate
from teamrt.world.percepts import DriveReport, VisionFrame

_PERIOD = 0.5  # s from one change of the settings to the next
_DIGITS = 3


class Learner:
    """A pure core. Only the settings named in `Learnt` ever change, and none is a limit."""

    def __init__(self, settings: Settings) -> None:
        self._given = settings
        #: The given settings, with what has been learnt.
        self.settings = settings
        self.learnt: Learnt | None = None
        self._camera, self._delay = CameraLearner(settings), DelayLearner(settings)
        self._ball = BallLearner(settings)
        self._changed = -inf

    def see(
        self, now: float, frames: Sequence[VisionFrame], drive: DriveReport, present: Estimate
    ) -> bool:
        """One cycle's senses. Returns whether `settings` have changed."""
        if not self._given.agent.learning:
            return False
        if frames:
            self._camera.see(now, frames[-1], present)
            self._ball.see(now, frames[-1], present)
        self._delay.see(drive)
        if now - self._changed < _PERIOD:
            return False
        self._changed, learnt = now, self._gathered()
        if learnt == (self.learnt or Learnt()):
            return False
        given, tables = self._given, learnt.tables(self._given)
        changes = {name: evolve(getattr(given, name), **keys) for name, keys in tables.items()}
        self.learnt, self.settings = learnt, evolve(given, **changes)
        self._ball.placer.world = self.settings.world
        return True

    def kicked(self, now: float, kick: Kick) -> None:
        self._ball.kicked(now + self.settings.platform.drive_delay, kick)

    def _gathered(self) -> Learnt:
        camera, fit = self._camera, self._ball.fit
        gain, share, slowing, sliding = fit.figures
        kick = share, sliding, gain * self._given.platform.kick_gain
        values = (
            camera.range_scale.learnt,
            camera.skew.learnt,
            camera.lasting_noise,
            camera.obstacle_offset,
            self._delay.delay.learnt,
            slowing if fit.kicks or fit.rolls else None,
            *(kick if fit.kicks else (None,) * len(kick)),
            self._ball.aim.learnt,
        )
        return Learnt(*(None if value is None else round(value, _DIGITS) + 0.0 for value in values))
