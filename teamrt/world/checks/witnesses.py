"""How well a pose explains one picture, given where team-mates say that they and the ball are."""

from collections.abc import Sequence
from typing import NamedTuple

from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.world.entities import Mate
from teamrt.world.percepts import VisionFrame

_FRESH = 0.3  # s
# Two robots place one thing this far apart at most: metres, and a share of its distance.
_TOLERANCE, _PER_METRE = 0.4, 0.1
_PLAIN_VIEW = 0.55  # of the camera's range; further off, a real one begins to miss things
_SHADOW = 2.0  # robot radii beside a line of sight within which a body may hide something
_ROLLING = 2.0  # m/s; a faster ball may be in the air, where every camera places it differently
_MOVING = 0.5  # m/s


class Testimony(NamedTuple):
    #: How many things are seen where they should be, and how many are not.
    confirmed: int
    contradicted: int

    @property
    def support(self) -> int:
        return self.confirmed - self.contradicted


class Witnesses:
    """What the team-mates said of the moment at which `frame` was taken."""

    def __init__(
        self,
        settings: Settings,
        frame: VisionFrame,
        mates: Sequence[tuple[Mate, float]],
        now: float,
    ) -> None:
        self._settings, self._frame = settings, frame
        self._mates = [mate for mate, age in mates if age < _FRESH and mate.report.health.can_see]
        earlier = now - frame.captured
        self._places = [mate.position - mate.velocity.linear * earlier for mate in self._mates]
        balls = (mate.report.ball for mate in self._mates)
        slow = [b for b in balls if b and b.age < _FRESH and b.velocity.length < _ROLLING]
        surest = min(slow, key=lambda ball: ball.uncertainty, default=None)
        self._ball = surest.position if surest else None
        #: How many team-mates see the ball there.
        self._ball_votes = sum(
            ball.position.distance_to(surest.position) < _TOLERANCE + 3 * ball.uncertainty
            for ball in slow
            if surest
        )

    def on(self, pose: Pose) -> Testimony:
        seen = self._frame.obstacles
        expected = [pose.to_local(place) for place in self._places]
        absent = [place for place in expected if not _among(place, seen)]
        confirmed = len(expected) - len(absent)
        missing = sum(map(self._in_plain_view, absent)) + self._seen_opposite(pose, expected)
        # A camera that merely overlooks robots sees none that the team cannot account for.
        contradicted = min(missing, self._strangers(pose, expected)) if missing else 0
        if self._ball is not None:
            balls = [ball.position for ball in self._frame.balls]
            if _among(pose.to_local(self._ball), balls):
                confirmed += 1
            elif any(self._settings.field.contains(pose.to_field(ball)) for ball in balls):
                contradicted += min(self._ball_votes, 2)
        return Testimony(confirmed, contradicted)

    def sees_their_ball(self, pose: Pose) -> bool | None:
        """Whether the picture has the ball that team-mates see; None if it need not."""
        if self._ball is None:
            return None
        place = pose.to_local(self._ball)
        if _among(place, [ball.position for ball in self._frame.balls]):
            return True
        # The robot's own body may hide a ball that is close by.
        clear = place.length > 4 * self._settings.platform.radius and self._in_plain_view(place)
        return False if clear and self._ball_votes > 1 else None

    def _in_plain_view(self, place: Vec) -> bool:
        platform, distance = self._settings.platform, place.length
        if distance > _PLAIN_VIEW * platform.camera_range:
            return False
        shadow = _SHADOW * platform.radius * distance
        return not any(
            0 < body.dot(place) < distance**2 and abs(body.cross(place)) < shadow
            for body in self._frame.obstacles
        )

    def _seen_opposite(self, pose: Pose, expected: Sequence[Vec]) -> int:
        """Team-mates that the mirrored pose explains. Standing teams often mirror each other."""
        opposite, seen = pose.mirrored(), self._frame.obstacles
        return sum(
            _among(opposite.to_local(place), seen) and not _among(here, seen)
            for mate, place, here in zip(self._mates, self._places, expected, strict=True)
            if mate.velocity.speed > _MOVING and not mate.is_keeper
        )

    def _strangers(self, pose: Pose, expected: Sequence[Vec]) -> int:
        theirs = (each.position for mate in self._mates for each in mate.report.opponents)
        known = [*expected, *map(pose.to_local, theirs)]
        return sum(not _among(body, known) for body in self._frame.obstacles)


def _among(place: Vec, others: Sequence[Vec]) -> bool:
    tolerance = _TOLERANCE + _PER_METRE * place.length
    return any(place.distance_to(other) < tolerance for other in others)
