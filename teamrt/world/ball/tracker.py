"""Follows the ball through one camera's sightings, among false and stale ones."""

from collections.abc import Callable, Sequence
from math import hypot

from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Vec, clamp
from teamrt.link.messages import SeenBall
from teamrt.world.ball.filter import BallFilter, CompetingFilters
from teamrt.world.ball.height import HeightFilter
from teamrt.world.ball.regression import SlidingRegression
from teamrt.world.ball.sliding import BallMotion
from teamrt.world.ball.surroundings import Surroundings
from teamrt.world.kalman import Motion
from teamrt.world.sightings import STALE_FOR, Sighting

_FILTERS: dict[str, Callable[[float, Sighting], BallFilter]] = {
    "kalman": CompetingFilters,
    "regression": SlidingRegression,
}
_FASTEST = 15.0  # m/s by which a kick may change the velocity
_GATE = 4.5**2
_BRIEF_GAP = 3.5  # frames; after a longer one a sighting elsewhere must prove itself anew
_UNSEEN_AGILITY = 0.3  # m²/s³
_LEAST_MOTION = 1.5  # deviations of the velocity below which the ball is said to lie
_NOISE_LEARNING = 0.04
_NOISIEST = 36.0
_MOST_CANDIDATES = 8


class _Track:
    """One thing that may be the ball."""

    def __init__(self, settings: Settings, time: float, seen: Sighting, reading: Vec) -> None:
        self.settings = settings
        self.filter = _FILTERS[settings.world.ball_filter](time, seen)
        self.height = HeightFilter(time, seen, settings.ball.ground_restitution)
        self.sighting, self.reading = seen, reading
        #: When it was last in a frame, and when its reading last changed.
        self.seen = self._changed = time
        self.evidence = 1.0

    def motion_at(self, time: float, agility: float) -> BallMotion:
        motion = self.filter.motion.copy()
        motion.move_on(time, agility, self.settings.ball, self.height.lands)
        return motion

    def claim(
        self, time: float, sightings: list[tuple[Sighting, Vec]], around: Surroundings, gap: float
    ) -> float | None:
        """Take this track's sighting out of the list. Returns its surprise, if it is news.

        `gap` is the longest time unseen that counts as brief.
        """
        if not sightings:
            return None
        expected = self.motion_at(time, 0.0)
        index = self._match(time, expected, sightings, brief=time - self.seen < gap)
        if index is None:
            return None
        seen, reading = sightings.pop(index)
        self.seen, repeated = time, reading == self.reading
        self.evidence += 0.5 if repeated else 1.0
        if not repeated:
            self._changed = time
        elif time - self._changed < STALE_FOR:
            return None
        self.sighting, self.reading = seen, reading
        low = self.height.height < self.settings.platform.height
        self.filter.see(time, seen, self.settings.ball, self.height.lands, around if low else None)
        self.height.see(time, seen)
        return None if repeated else expected.surprise(seen)

    def _match(
        self, time: float, expected: Motion, sightings: list[tuple[Sighting, Vec]], *, brief: bool
    ) -> int | None:
        # The gate is as wide as a kick can carry, or a fast ball would be taken for a false one.
        reach = _FASTEST * min(time - self.filter.motion.time, STALE_FOR) if brief else 0.0
        # The filter may still be waiting for a second frame of a kick.
        last, motion = self.sighting, self.filter.motion
        reach += hypot(last.x - motion.x, last.y - motion.y)
        best, least = None, _GATE
        for index, (seen, reading) in enumerate(sightings):
            if reading == self.reading:
                return index
            if (surprise := expected.surprise(seen, reach * reach / _GATE)) < least:
                best, least = index, surprise
        return best


class BallTracker:
    """Every sighting feeds a track; one that lasts becomes the ball when the ball is not seen."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._brief_gap = _BRIEF_GAP / settings.platform.camera_rate
        self._margin = settings.field.border + 1.0
        self._ball: _Track | None = None
        self._candidates: list[_Track] = []
        #: How much noisier than the settings say this camera has proved, as a factor on variances.
        self._noise = 1.0

    def see(
        self,
        time: float,
        sightings: Sequence[tuple[Sighting, Vec]],
        around: Surroundings,
        skipped: float = 0.0,
    ) -> None:
        """`skipped` is the time of the frames before this one that were not looked at."""
        gap = self._brief_gap + skipped
        left = [(seen.noisier(self._noise), reading) for seen, reading in sightings]
        ball = self._ball
        if ball and time - ball.seen > self._settings.world.ball_memory:
            ball = self._ball = None
        if ball and (surprise := ball.claim(time, left, around, gap)) is not None:
            # Capped, so that kicks teach little; honest noise averages 1.7 under the cap.
            growth = 1 + _NOISE_LEARNING * (min(surprise, 5.0) - 2.0)
            self._noise = clamp(self._noise * growth, 1.0, _NOISIEST)
        if left or self._candidates:
            self._follow_candidates(time, left, around, gap)

    def ball(self, now: float, pose_uncertainty: float) -> SeenBall | None:
        track = self._ball
        if track is None or now - track.seen > self._settings.world.ball_memory:
            return None
        last, seen = track.filter.motion, track.sighting
        motion = track.motion_at(now, _UNSEEN_AGILITY)
        if not self._settings.field.contains(Vec(motion.x, motion.y), self._margin):
            return None  # it has hit the barrier unseen, and may be anywhere
        if last.is_moving(seen.ux, seen.uy, _LEAST_MOTION):
            position, velocity = Vec(motion.x, motion.y), Vec(motion.vx, motion.vy)
            sliding = motion.slip(self._settings.ball)
            slip = Vec(sliding.real, sliding.imag) if sliding else ZERO
        else:
            position, velocity, slip = Vec(last.x, last.y), ZERO, ZERO
        height, climb = track.height.at(now)
        uncertainty = hypot(motion.uncertainty, pose_uncertainty)
        return SeenBall(position, velocity, height, uncertainty, now - track.seen, climb, slip)

    def retune(self, settings: Settings) -> None:
        self._settings = settings
        for track in filter(None, (self._ball, *self._candidates)):
            track.settings = settings

    def mirror(self) -> None:
        self._candidates = []
        if self._ball:
            self._ball.filter.mirror()

    def _follow_candidates(
        self, time: float, left: list[tuple[Sighting, Vec]], around: Surroundings, gap: float
    ) -> None:
        candidates = [track for track in self._candidates if time - track.seen < gap]
        for track in candidates:
            track.claim(time, left, around, gap)
        room = _MOST_CANDIDATES - len(candidates)
        candidates += [_Track(self._settings, time, *sighting) for sighting in left[:room]]
        self._candidates = candidates
        needed = self._settings.world.confirm_frames
        proven = [track for track in candidates if track.evidence >= needed and track.seen == time]
        if proven and (self._ball is None or time - self._ball.seen > gap):
            self._ball = max(proven, key=lambda track: track.evidence)
            candidates.remove(self._ball)
