"""Turns each frame's line points into a pose fix: tracking, and a search when that fails."""

from collections.abc import Iterator, Sequence
from math import inf

from teamrt.config.settings import Settings
from teamrt.geometry import ORIGIN, Pose
from teamrt.world.entities import Mate
from teamrt.world.localisation.matching import FAR, LineMatch, LineScan
from teamrt.world.localisation.search import VAGUEST, near, search_steps
from teamrt.world.localisation.side import Side
from teamrt.world.percepts import VisionFrame
from teamrt.world.pose_filter import FixStatus, PoseFilter

_CONVINCING = 0.8  # a lower score may be a neighbouring line's, so it is checked by a search
_CHECK_PERIOD = 1.0  # s
_BETTER = 0.05  # of score, before a search's result replaces the tracked pose


class Localiser:
    """`last_known` is where the robot stood before this filter began, if it knew."""

    def __init__(self, settings: Settings, poses: PoseFilter, last_known: Pose | None) -> None:
        self._settings, self._poses, self._last_known = settings, poses, last_known
        self._side = Side(settings)
        #: A match that the filter does not believe yet, and the odometer at that time.
        self._proposal: tuple[Pose, Pose] | None = None
        self._search: Iterator[LineMatch | None] | None = None
        self._search_began, self._search_odometer = -inf, ORIGIN
        #: What keeps the robot from its pose, if that is known.
        self.hindrance: str | None = None

    def locate(self, frame: VisionFrame, mates: Sequence[Mate]) -> tuple[FixStatus, Pose | None]:
        """Gives the filter this frame's fix, if it has one. Returns that, with the verdict."""
        time, sight = frame.captured, LineScan(self._settings, frame.line_points)
        if not sight.enough:
            self.hindrance = "too few line points"
            return FixStatus.REJECTED, None
        odometer, _ = self._poses.odometry.at(time)
        guess = self._guess(time, odometer)
        match = sight.match(guess) if guess else None
        if found := self._look_further(time, sight, odometer, match):
            pose = self._side.choose(found.pose, guess or self._last_known, frame, mates)
            if pose is None:
                self.hindrance = "nothing tells which half this is"
            elif not (match and near(pose, match.pose, 0.2, 0.1)):
                match = found._replace(pose=pose)
        if match is None or not self._believable(match):
            self._proposal = None
            return FixStatus.REJECTED, None
        wrong = self._side.is_wrong(match.pose, frame, mates)
        pose = match.pose.mirrored() if wrong else match.pose
        deviation = max(1.0, match.deviation / self._settings.world.position_noise)
        verdict = self._poses.fix(time, pose, deviation)
        self._proposal = (pose, odometer) if verdict is FixStatus.REJECTED else None
        self.hindrance = None
        return verdict, pose

    def _guess(self, time: float, odometer: Pose) -> Pose | None:
        if self._proposal:
            pose, then = self._proposal
            return pose.moved(then.step_to(odometer))
        return self._poses.at(time)[0] if self._poses.found else None

    def _believable(self, match: LineMatch) -> bool:
        return match.score >= self._settings.localisation.min_score and match.deviation < VAGUEST

    def _look_further(
        self, time: float, sight: LineScan, odometer: Pose, tracked: LineMatch | None
    ) -> LineMatch | None:
        """One step of the search, if one is needed. Its result, if that beats the tracked pose."""
        held = tracked.score if tracked and self._believable(tracked) else 0.0
        if held >= _CONVINCING:
            self._search = None
            return None
        if self._search is None:
            if held and time - self._search_began < _CHECK_PERIOD:
                return None
            self._search = search_steps(self._settings, sight)
            self._search_began, self._search_odometer = time, odometer
        try:
            result = next(self._search)
        except StopIteration:
            self._search, self.hindrance = None, "the line points fit no place, or several"
            return None
        if result is None:
            return None
        self._search = None
        # The search was on an old frame, and the robot has driven on.
        found = sight.match(result.pose.moved(self._search_odometer.step_to(odometer)), FAR)
        return found if self._believable(found) and found.score > held + _BETTER else None
