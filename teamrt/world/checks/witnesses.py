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
_IN_RANGE = 0.85  # of that range
_SHADOW = 2.0  # robot radii beside a line of sight within which a body may hide something
_ROLLING = 2.0  # m/s; a faster ball may be in the air, where every camera places it differently
_MOVING = 0.5  # m/s


class Testimony(NamedTuple):
    #: How many things are seen where they should be, and how many team-mates object.
    confirmed: int
    contradicted: int
    #: Whether a team-mate that is seen there is on the move, so that no coincidence can last.
    lively: bool = False
    #: Team-mates within the camera's range that are not seen there, with an excuse or without.
    missing: int = 0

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
        balls = {index: mate.report.ball for index, mate in enumerate(self._mates)}
        slow = {
            i: b for i, b in balls.items() if b and b.age < _FRESH and b.velocity.length < _ROLLING
        }
        surest = min(slow.values(), key=lambda ball: ball.uncertainty, default=None)
        self._ball = at = surest.position if surest else None
        #: The team-mates that see the ball there, by index.
        self._ball_voters = [
            index
            for index, ball in slow.items()
            if at is not None and ball.position.distance_to(at) < _TOLERANCE + 3 * ball.uncertainty
        ]

    def on(self, pose: Pose) -> Testimony:
        expected = [pose.to_local(place) for place in self._places]
        absent = [i for i, place in enumerate(expected) if not _among(place, self._frame.obstacles)]
        confirmed = len(expected) - len(absent)
        objectors = [
            i for i in absent if self._in_plain_view(expected[i]) or self._seen_opposite(pose, i)
        ]
        if objectors:
            # A camera that merely overlooks robots sees none that the team cannot account for.
            del objectors[self._strangers(pose, expected) :]
        if self._ball is not None:
            balls = [ball.position for ball in self._frame.balls]
            if _among(pose.to_local(self._ball), balls):
                confirmed += 1
            elif any(self._settings.field.contains(pose.to_field(ball)) for ball in balls):
                objectors += [index for index in self._ball_voters if index in absent]
        seen = (mate for index, mate in enumerate(self._mates) if index not in absent)
        lively = any(mate.velocity.speed > _MOVING for mate in seen)
        reach = _IN_RANGE * self._settings.platform.camera_range
        missing = sum(expected[index].length < reach for index in absent)
        return Testimony(confirmed, len(set(objectors)), lively, missing)

    def mirror_fits(self, pose: Pose) -> bool:
        """Whether the team stands in the other half, and some of it is seen as from there."""
        opposite = [place for place in self._places if place.x * pose.x < 0]
        if len(opposite) < max(2, len(self._places) - 1):
            return False
        return any(_among(pose.mirrored().to_local(at), self._frame.obstacles) for at in opposite)

    def sees_their_ball(self, pose: Pose) -> bool | None:
        """Whether the picture has the ball that team-mates see; None if it need not."""
        if self._ball is None:
            return None
        place = pose.to_local(self._ball)
        if _among(place, [ball.position for ball in self._frame.balls]):
            return True
        # The robot's own body may hide a ball that is close by.
        clear = place.length > 4 * self._settings.platform.radius and self._in_plain_view(place)
        return False if clear and len(self._ball_voters) > 1 else None

    def _in_plain_view(self, place: Vec) -> bool:
        platform, distance = self._settings.platform, place.length
        if distance > _PLAIN_VIEW * platform.camera_range:
            return False
        shadow = _SHADOW * platform.radius * distance
        return not any(
            0 < body.dot(place) < distance**2 and abs(body.cross(place)) < shadow
            for body in self._frame.obstacles
        )

    def _seen_opposite(self, pose: Pose, index: int) -> bool:
        """Whether the mirrored pose explains that mate. Standing teams often mirror each other."""
        mate, place = self._mates[index], pose.mirrored().to_local(self._places[index])
        moves = mate.velocity.speed > _MOVING and not mate.is_keeper
        return moves and _among(place, self._frame.obstacles)

    def _strangers(self, pose: Pose, expected: Sequence[Vec]) -> int:
        theirs = (each.position for mate in self._mates for each in mate.report.opponents)
        known = [*expected, *map(pose.to_local, theirs)]
        return sum(not _among(body, known) for body in self._frame.obstacles)


def _among(place: Vec, others: Sequence[Vec]) -> bool:
    tolerance = _TOLERANCE + _PER_METRE * place.length
    return any(place.distance_to(other) < tolerance for other in others)
