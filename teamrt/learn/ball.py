"""Watches the ball while nothing touches it: after this robot's own kicks, and as it rolls."""

from math import hypot, inf

from attrs import define, field

from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Vec
from teamrt.learn.camera import pose_earlier
from teamrt.learn.course_fit import CourseFit, Sample
from teamrt.learn.figure import Figure
from teamrt.motion.commands import Kick
from teamrt.motion.handling.speed_profiles import seat_velocity
from teamrt.world.entities import Estimate, Mate, Me, Opponent
from teamrt.world.percepts import VisionFrame
from teamrt.world.sightings import SightingPlacer

_PERIOD = 0.1  # s from one sample to the next
_LAUNCH = 0.3  # s after a kick in which every frame counts: only they tell the kick from the slide
_LEFT = 0.02  # s after a kick from which the ball has surely left the mouth
_FRESH = 0.15  # s, besides the camera's delay
_LONGEST = 3.0  # s
_FEWEST = {True: 6, False: 12}  # samples of a kick, and of a roll
_SOFTEST = 1.5  # m/s; a softer kick is mostly the handler letting go
_ROLLING = 0.5  # m/s
_AIR = 0.25  # m between ball and robot, within which they may have touched
_FRAMES_DIFFER = 0.05  # m, as the ball goes from one robot's view into another's
_DRIFT = 0.02  # m by which the own pose wanders meanwhile
_BLUR = 0.04  # m; a fast ball is seen worse than the settings say
_NEAR = 3.0  # m; further off, a team-mate may well see the ball better
_SAME_BALL = 0.6  # m
_STRAIGHT = 3.5  # deviations by which a sample may lie beside the line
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
    #: Each with the way from the origin.
    samples: list[tuple[Sample, Vec]] = field(factory=list)

    def note(self, time: float, place: Vec, noise: float, lasting: float) -> None:
        assert self.origin is not None
        way = place - self.origin
        self.samples.append((Sample(time - self.began, way.length, noise, lasting), way))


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
        if course and course.origin and course.gained and frame.captured < course.began + _LAUNCH:
            if (time := frame.captured - course.began) > _LEFT:
                velocity = course.carried + Vec.polar(course.gained, course.heading)
                self._note_own(course, now, frame, present.me, course.origin + velocity * time)
            return
        if now - self._sampled < _PERIOD:
            return
        self._sampled = now
        free = ball is not None and self._is_free(
            ball, present, kicker=bool(course and course.gained)
        )
        if course and course.origin and ball and free and now - course.began < _LONGEST:
            expected = ball.position - ball.velocity * (now - frame.captured)
            if not self._note_own(course, now, frame, present.me, expected):
                course.note(now, ball.position, _FRAMES_DIFFER, ball.uncertainty)
        elif course:
            self._course = None
            self._conclude(course)
        elif ball and free and ball.slip == ZERO:
            self._course = _Course(now, 0.0, ball.position)

    def _note_own(
        self, course: _Course, now: float, frame: VisionFrame, me: Me, expected: Vec
    ) -> bool:
        """The own sighting if that is good: a tracker leans towards the figures in its settings."""
        age = now - frame.captured
        if 0 <= age < _FRESH + self._settings.platform.camera_delay:
            for seen, _ in self.placer.balls(pose_earlier(me, age), frame.balls):
                place = Vec(seen.x, seen.y)
                if seen.distance < _NEAR and place.distance_to(expected) < _SAME_BALL:
                    lasting = hypot(seen.lasting_along**0.5, _DRIFT)
                    course.note(frame.captured, place, hypot(seen.along**0.5, _BLUR), lasting)
                    return True
        return False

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
        own = [way - course.carried * sample.time for sample, way in course.samples]
        line = sum(own, ZERO).unit()
        for way, (sample, _) in zip(own, course.samples, strict=True):
            if abs(line.cross(way)) > _STRAIGHT * hypot(sample.noise, sample.lasting):
                return
        along = [sample._replace(distance=line.dot(way)) for sample, way in course.samples]
        if not course.gained:
            self.fit.see_roll(along)
        elif self.fit.see_kick(along, course.gained, line.dot(course.carried)):
            # From sighting to sighting, so that an offset of the mirror cancels.
            third = len(own) // 3
            way = (sum(own[-third:], ZERO) - sum(own[:third], ZERO)) / third
            aim = way.rotated(-course.heading).angle
            self.aim.see(aim, hypot(_AIM_SCATTER, _ASIDE / max(way.length, 0.1)))
