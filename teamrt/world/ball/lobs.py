"""Recognises and follows a lob with a camera that gives no height."""

from collections import deque
from math import inf, sqrt

from teamrt.ball.course import ball_after
from teamrt.ball.flight import GRAVITY, fly
from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.link.messages import SeenBall
from teamrt.value import evolve
from teamrt.world.ball.lob_filter import LobFilter
from teamrt.world.percepts import BallSighting
from teamrt.world.sightings import scale_at

_FRESH = 2.5  # frames since the ball was last seen on the ground
_LEAPT = 2.5  # deviations further away than expected, from which a lob is suspected
_CLEARLY = 2.0  # times that, before it is believed
_ASIDE = 0.6  # m off the line of sight; 10 m/s for three frames
_FEWEST_FRAMES, _MOST_FRAMES = 3, 12  # to tell a lob from a flat kick
_SURE, _UNLIKELY = 6.0, -6.0  # log odds
_LOW_HOP = 0.04  # m; from such bounces on, the ordinary tracker does as well
_IN_VIEW = 0.6  # share of the camera's height, below which the ball should be seen
_PATIENCE = 0.15  # s for which it may be missing there
_FARTHEST = 200.0  # m, of a sighting near the horizon


class LobWatch:
    """A ball that rises seems to leap away from the camera, and vanishes at the camera's height.

    Then a `LobFilter` starts. If it finds a lob, it has the ball until the bounces die down.
    """

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        #: False once the camera has given a height.
        self.is_needed = True
        #: The ordinary tracker's ball after each of the last frames.
        self._grounded: deque[tuple[float, SeenBall]] = deque(maxlen=2)
        self._filter: LobFilter | None = None
        self._sure = self._has_leapt = False
        self._far_enough = inf
        self._frames, self._seen, self._excused = 0, -inf, -inf

    def forget(self) -> None:
        self._filter, self._sure = None, False
        self._grounded.clear()

    def remember(self, time: float, ball: SeenBall | None) -> None:
        """After each frame, the ordinary tracker's ball."""
        if ball and ball.age * self.settings.platform.camera_rate < _FRESH and not self._sure:
            self._grounded.append((time, ball))
        else:
            self._grounded.clear()

    def see(
        self, time: float, pose: Pose, sightings: tuple[BallSighting, ...]
    ) -> tuple[BallSighting, ...]:
        """The sightings, with that of a lob put where the ball really is."""
        if self.is_needed and any(each.height > 0 for each in sightings):
            self.is_needed = False
            self.forget()
        if not (self.is_needed and (self._filter or self._grounded)):
            return sightings
        usable = [each for each in sightings if 0.01 < each.position.length < _FARTHEST]
        del usable[self.settings.world.max_balls :]
        world = self.settings.world
        turn = pose.heading - world.camera_skew
        offsets = [each.position.rotated(turn) for each in usable]
        offsets = [each / scale_at(each.length, world.range_scale) for each in offsets]
        lob = self._filter = self._filter or self._suspect(time, pose.position, offsets)
        if lob is None:
            return sightings
        lob.advance(time)
        index = lob.see(pose.position, offsets)
        if index is not None:
            self._frames, self._seen = self._frames + 1, time
            self._has_leapt = offsets[index].length > self._far_enough
        if not self._sure:
            self._decide(time, lob)
        if not self._sure:
            return sightings
        ball = lob.ball()
        if self._is_over(time, ball):
            self.forget()
        if index is None:
            return sightings
        seen = usable[index]
        nearer = max(1 - ball.height / self.settings.platform.camera_height, 0.0)
        real = BallSighting(seen.position * nearer, ball.height, seen.confidence)
        return (real, *(each for each in sightings if each is not seen))

    def ball(self, now: float) -> SeenBall | None:
        """The ball, while it is being lobbed."""
        if not (self._filter and self._sure) or now - self._seen > self.settings.world.ball_memory:
            return None
        then, model, ahead = self._filter.ball(), self.settings.ball, now - self._filter.time
        flying = Ball(then.position, then.velocity, then.height, then.vertical_speed)
        later = ball_after(evolve(flying, slip=then.slip), model, ahead)
        height, climb = fly(then.height, then.vertical_speed, model.ground_restitution, ahead)
        age = now - self._seen
        return SeenBall(
            later.position, later.velocity, height, then.uncertainty, age, climb, later.slip
        )

    def _suspect(self, time: float, camera: Vec, offsets: list[Vec]) -> LobFilter | None:
        if not (self._grounded and offsets):
            return None
        (then, ball), world = self._grounded[0], self.settings.world
        expected = ball.position + ball.velocity * (time - then) - camera
        sight, distance = expected.unit(), expected.length
        noise = (world.sighting_noise + world.range_noise * distance**2) ** 2
        leap = _LEAPT * sqrt(noise * (1 + world.lasting_noise) + ball.uncertainty**2)
        in_line = [
            each.length - distance
            for each in offsets
            if each.dot(sight) > 0 and abs(each.unit().cross(sight)) * distance < _ASIDE
        ]
        if min(in_line, key=abs, default=0.0) <= leap:
            return None
        self._frames, self._seen, self._far_enough = 0, time, distance + _CLEARLY * leap
        half = (time - then) / 2
        struck = evolve(ball, position=ball.position + ball.velocity * half)
        return LobFilter(self.settings, then + half, struck, 0.7 * half)

    def _decide(self, time: float, lob: LobFilter) -> None:
        missing = (time - self._seen) * self.settings.platform.camera_rate > _FRESH
        if self._frames >= _FEWEST_FRAMES and self._has_leapt and lob.evidence > _SURE:
            lob.commit()
            self._sure, self._excused = True, time
        elif missing or self._frames >= _MOST_FRAMES or lob.evidence < _UNLIKELY:
            self._filter = None

    def _is_over(self, time: float, ball: SeenBall) -> bool:
        """The ball has settled, or something has got in its way."""
        if ball.height > _IN_VIEW * self.settings.platform.camera_height:
            self._excused = time
        settled = ball.height + ball.vertical_speed**2 / (2 * GRAVITY) < _LOW_HOP
        return settled or time - max(self._seen, self._excused) > _PATIENCE
