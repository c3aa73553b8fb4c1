"""An omnidirectional camera with its vision software: late, short-sighted, noisy and fallible."""

from collections import deque
from collections.abc import Sequence
from math import cos, hypot, pi, sin
from random import Random

from teamrt.config.tables.platform import Platform
from teamrt.config.tables.simulator import SimulatorSettings
from teamrt.geometry import Pose, Vec, clamp, wrap
from teamrt.record.truth import TICK
from teamrt.sim.physics.ball import BallBody
from teamrt.sim.physics.chassis import Chassis, camera_ticks
from teamrt.sim.physics.line_sensor import LineSensor
from teamrt.world.percepts import BallSighting, VisionFrame

_FALSE_BALL_FRAMES = (1, 3)
_UNREAD_FRAMES = 64

#: Distance, then x and y in the robot's frame.
Seen = tuple[float, float, float]


class Camera:
    """`mirrored` gives poses in the other team's frame. `phase` is the tick of the first frame."""

    def __init__(
        self,
        chassis: Chassis,
        platform: Platform,
        hidden: SimulatorSettings,
        chance: Random,
        *,
        ideal: bool,
        mirrored: bool,
        phase: int,
    ) -> None:
        self._chassis, self._platform, self._hidden = chassis, platform, hidden
        self._chance, self._ideal, self._mirrored = chance, ideal, mirrored
        self._period = 1 / (platform.camera_rate * TICK)
        self._delay = camera_ticks(platform)
        self._frames: deque[tuple[int, VisionFrame]] = deque(maxlen=_UNREAD_FRAMES)
        self._false_ball, self._false_frames = Vec(0.0, 0.0), 0
        #: If set, frames carry its line points instead of a pose.
        self.lines: LineSensor | None = None
        #: Balls that it sees like any other, and that nothing can touch.
        self.spare_balls: Sequence[Vec] = ()
        #: The tick of the next capture.
        self.due: float = phase % max(1, int(self._period))

    def take_frames(self, tick: int) -> tuple[VisionFrame, ...]:
        arrived: tuple[VisionFrame, ...] = ()
        while self._frames and self._frames[0][0] <= tick:
            arrived += (self._frames.popleft()[1],)
        return arrived

    def capture(
        self, tick: int, ball: BallBody | None, others: Sequence[tuple[float, float]]
    ) -> None:
        """Take a frame of the ball and of the other bodies' places."""
        self.due += self._period
        if not self._ideal and self._chance.random() < self._hidden.dropped_frames:
            return
        seen, height = (self._relative([(ball.x, ball.y)])[0], ball.height) if ball else (None, 0.0)
        self._frames.append((tick + self._delay, self._frame(tick, seen, height, others)))

    def _relative(self, places: Sequence[tuple[float, float]]) -> list[Seen]:
        x, y, heading = self._chassis.x, self._chassis.y, self._chassis.heading
        c, s = cos(heading), sin(heading)
        offsets = [(place[0] - x, place[1] - y) for place in places]
        return [(hypot(dx, dy), c * dx + s * dy, c * dy - s * dx) for dx, dy in offsets]

    def _frame(
        self, tick: int, ball: Seen | None, height: float, others: Sequence[tuple[float, float]]
    ) -> VisionFrame:
        unsorted = self._relative(others)
        bodies = sorted(unsorted)
        balls: tuple[BallSighting, ...] = ()
        if self._ideal:
            obstacles = tuple(Vec(ahead, left) for _, ahead, left in bodies)
            if ball is not None:
                balls = (BallSighting(Vec(*ball[1:]), height),)
        else:
            obstacles = self._obstacles(unsorted, bodies)
            if ball is not None:
                balls = self._ball(ball, height, bodies)
            balls = self._with_false_ball(balls)
        if self.spare_balls:
            spares = self._relative([(spare.x, spare.y) for spare in self.spare_balls])
            balls = self._with_spare_balls(balls, spares, bodies)
        if self.lines is None:
            return VisionFrame(tick * TICK, self._pose(), balls, obstacles)
        pose = Pose(self._chassis.x, self._chassis.y, self._chassis.heading)
        points, compass = self.lines.points(pose, others), self.lines.compass(pose.heading)
        return VisionFrame(tick * TICK, None, balls, obstacles, points, compass)

    def _obstacles(self, bodies: Sequence[Seen], nearest_first: Sequence[Seen]) -> tuple[Vec, ...]:
        """`bodies` come in the same order in every frame."""
        return tuple([self._blurred(b) for b in nearest_first if self._in_view(b, nearest_first)])

    def _pose(self) -> Pose | None:
        x, y, heading = self._chassis.x, self._chassis.y, self._chassis.heading
        if not self._ideal:
            gauss, hidden = self._chance.gauss, self._hidden
            x, y = gauss(x, hidden.position_noise), gauss(y, hidden.position_noise)
            heading = gauss(heading, hidden.heading_noise)
        return Pose(-x, -y, wrap(heading + pi)) if self._mirrored else Pose(x, y, wrap(heading))

    def _in_view(self, thing: Seen, bodies: Sequence[Seen]) -> bool:
        """Whether it is in range with no nearer body across the line of sight."""
        distance, x, y = thing
        if distance > self._platform.camera_range:
            return False
        shadow = self._platform.radius * distance
        for body_distance, body_x, body_y in bodies:
            if body_distance >= distance:
                break
            if -shadow < body_x * y - body_y * x < shadow and body_x * x + body_y * y > 0:
                return False
        return True

    def _blurred(self, thing: Seen) -> Vec:
        """A mirror tells bearings well, and distances ever worse."""
        distance, x, y = thing
        hidden, gauss = self._hidden, self._chance.gauss
        near = hidden.sighting_noise / (distance or 1.0)
        along = gauss(1.0, near + hidden.range_noise * distance)
        across = gauss(0.0, near + hidden.bearing_noise)
        return Vec(along * x - across * y, along * y + across * x)

    def _ball(
        self, ball: Seen, height: float, bodies: Sequence[Seen], which: int = 0
    ) -> tuple[BallSighting, ...]:
        hidden, chance = self._hidden, self._chance
        in_the_way = bodies if height < self._platform.height else ()
        if not self._in_view(ball, in_the_way) or chance.random() < hidden.missed_balls:
            return ()
        sighting = self._ball_sighting(ball, height, which)
        return (sighting,) if sighting else ()

    def _ball_sighting(self, ball: Seen, height: float, which: int) -> BallSighting | None:
        """`which` is 0 for the ball in play, and counts the spare ones."""
        if height > 0:
            blur = self._hidden.sighting_noise + 2 * self._hidden.bearing_noise * ball[0]
            height = max(0.0, self._chance.gauss(height, blur))
        confidence = self._confidence(ball[0])
        return BallSighting(self._blurred(ball), height, confidence)

    def _confidence(self, distance: float) -> float:
        usual = 0.95 - 0.4 * distance / self._platform.camera_range
        return clamp(self._chance.gauss(usual, 0.05), 0.05, 1.0)

    def _with_spare_balls(
        self, balls: tuple[BallSighting, ...], spares: Sequence[Seen], bodies: Sequence[Seen]
    ) -> tuple[BallSighting, ...]:
        for which, spare in enumerate(spares, 1):
            exact = (BallSighting(Vec(*spare[1:])),)
            balls += exact if self._ideal else self._ball(spare, 0.0, bodies, which)
        return tuple(sorted(balls, key=lambda seen: seen.position.length))

    def _with_false_ball(self, balls: tuple[BallSighting, ...]) -> tuple[BallSighting, ...]:
        chance, platform = self._chance, self._platform
        if not self._false_frames:
            if chance.random() >= self._hidden.false_balls / platform.camera_rate:
                return balls
            self._false_frames = chance.randint(*_FALSE_BALL_FRAMES)
            distance = chance.uniform(2 * platform.radius, platform.camera_range)
            self._false_ball = Vec.polar(distance, chance.uniform(-pi, pi))
        self._false_frames -= 1
        seen = self._blurred((self._false_ball.length, self._false_ball.x, self._false_ball.y))
        false = BallSighting(seen, 0.0, chance.uniform(0.3, 0.8))
        # The order must not give the true ball away.
        return (*balls, false) if chance.random() < 0.5 else (false, *balls)
