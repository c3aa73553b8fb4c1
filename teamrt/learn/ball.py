"""Watches the ball while nothing touches it: after this robot's own kicks, and as it rolls."""

from math import hypot, inf

from attrs import define, field

from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Vec
from teamrt.learn.camera import pose_earlier
from teamrt.learn.course_fit import CourseFit
from teamrt.learn.figure import Figure
from teamrt.motion.commands import Kick
from teamrt.motion.handling.speed_profiles import seat_velocity
from teamrt.world.entities import Estimate, Mate, Me, Opponent
from teamrt.world.percepts import VisionFrame
from teamrt.world.sightings import SightingPlacer

_PERIOD = 0.1  # s from one sample to the next
_NOTICED = 0.15  # s after a kick from which the tracker has it
_FRESH = 0.15  # s, besides the camera's delay
_LONGEST = 3.0  # s
_FEWEST = {True: 4, False: 12}  # samples of a kick, and of a roll
_SOFTEST = 1.5  # m/s; a softer kick is mostly the handler letting go
_ROLLING = 0.5  # m/s
_AIR = 0.25  # m between ball and robot, within which they may have touched
_FRAMES_DIFFER = 0.05  # m, as the ball goes from one robot's view into another's
_NEAR = 3.0  # m; further off, a team-mate may well see the ball better
_SAME_BALL = 0.6  # m
_REPEATS = 3.5  # samples that share one error
_STRAIGHT = 2.0  # deviations by which a sample may lie beside the line
_AIM_SCATTER, _ASIDE = 0.018, 0.1  # rad of one kick, and m of a sighting's place


@define
class _Course:
    began: float
    #: The speed that the kicker should give by its settings; 0 for a ball that only rolls.
    gained: float
    #: None until the kicker has struck.
    origin: Vec | None = None
    heading: float = 0.0
    carried: Vec = ZERO
    #: The time since it began, the way from its origin, and one standard deviation of that.
    samples: list[tuple[float, Vec, float]] = field(factory=list)


class BallLearner:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.fit, self.placer = CourseFit(settings), SightingPlacer(settings)
        aim = settings.platform.kick_aim
        self.aim = Figure(aim, 0.02, 0.005, max(aim - 0.1, -0.3), min(aim + 0.1, 0.3))
        self._course: _Course | None = None
        self._sampled = -inf

    def kicked(self, strikes: float, kick: Kick) -> None:
        """`kick` is what the kicker was asked for."""
        platform = self._settings.platform
        power = min(kick.speed / platform.max_kick_speed, 1.0) if kick.speed > 0 else 0.0
        gained = platform.hardest_kick * power**platform.kick_exponent
        self._course = None if kick.lob or gained < _SOFTEST else _Course(strikes, gained)

    def see(self, now: float, frame: VisionFrame, present: Estimate) -> None:
        course, ball = self._course, present.ball
        if course and course.origin is None:
            if now >= course.began:
                self._strike(course, now - course.began, present)
            return
        if now - self._sampled < _PERIOD or (
            course and now - course.began < _NOTICED * bool(course.gained)
        ):
            return
        self._sampled = now
        free = ball is not None and self._is_free(
            ball, present, kicker=bool(course and course.gained)
        )
        if course and course.origin and ball and free and now - course.began < _LONGEST:
            time, place, doubt = self._measured(now, frame, present.me, ball)
            deviation = hypot(doubt, _FRAMES_DIFFER) * _REPEATS**0.5
            course.samples.append((time - course.began, place - course.origin, deviation))
        elif course:
            self._course = None
            self._conclude(course)
        elif ball and free and ball.slip == ZERO:
            self._course = _Course(now, 0.0, ball.position)

    def _measured(
        self, now: float, frame: VisionFrame, me: Me, ball: Ball
    ) -> tuple[float, Vec, float]:
        """The own sighting if that is good: a tracker leans towards the figures in its settings."""
        age = now - frame.captured
        if 0 <= age < _FRESH + self._settings.platform.camera_delay:
            expected = ball.position - ball.velocity * age
            for seen, _ in self.placer.balls(pose_earlier(me, age), frame.balls):
                place = Vec(seen.x, seen.y)
                if seen.distance < _NEAR and place.distance_to(expected) < _SAME_BALL:
                    return frame.captured, place, (seen.along + seen.lasting_along) ** 0.5
        return now, ball.position, ball.uncertainty

    def _strike(self, course: _Course, ago: float, present: Estimate) -> None:
        me, platform = present.me, self._settings.platform
        pose = pose_earlier(me, ago)
        course.heading = heading = pose.heading
        course.origin = pose.to_field(Vec(platform.hold_distance, 0.0))
        course.carried = seat_velocity(me.linear_velocity, heading, me.velocity.omega, platform)

    def _is_free(self, ball: Ball, present: Estimate, *, kicker: bool) -> bool:
        settings, me = self._settings, present.me
        seen = ball.age < _FRESH + settings.platform.camera_delay and me.localised
        if not seen or ball.height or ball.velocity.length < _ROLLING or me.has_ball:
            return False
        reach = settings.platform.radius + settings.ball.radius + _AIR
        others: tuple[Mate | Opponent, ...] = (*present.mates, *present.opponents)
        places = [each.position for each in others] + [me.position] * (not kicker)
        clear = all(ball.position.distance_to(place) > reach for place in places)
        return clear and settings.field.contains(ball.position)

    def _conclude(self, course: _Course) -> None:
        if len(course.samples) < _FEWEST[bool(course.gained)]:
            return
        # Seen from a frame that goes on as the ball did before the kick, the course is straight.
        own = [way - course.carried * time for time, way, _ in course.samples]
        line = sum(own, ZERO).unit()
        for way, (_, _, deviation) in zip(own, course.samples, strict=True):
            if abs(line.cross(way)) > _STRAIGHT * deviation:
                return
        along = [(time, line.dot(way), deviation) for time, way, deviation in course.samples]
        if not course.gained:
            self.fit.see_roll(along)
        elif self.fit.see_kick(along, course.gained, line.dot(course.carried)):
            aim = line.rotated(-course.heading).angle
            self.aim.see(aim, hypot(_AIM_SCATTER, _ASIDE / max(own[-1].length, 0.1)))
