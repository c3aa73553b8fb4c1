"""The velocity that brings the mouth to the ball, reckoned in a frame that moves with the ball."""

from math import asin, copysign, inf, pi, sqrt

from teamrt.ball.interception import sure_acceleration, sure_speed
from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.geometry import Twist, Vec, clamp, wrap
from teamrt.motion.control.turning import Turning
from teamrt.motion.handling.approach import Approach
from teamrt.motion.handling.speed_profiles import closing_speed, time_to_null, turn_rate
from teamrt.motion.plane import as_complex
from teamrt.world.world import World

AIR = 0.06  # m between the body and a ball or robot that it passes
_BRAKING_SHARE = 0.75
_SIDE_SHARE = 0.7  # of that, for coming onto a line while also braking along it
_GAIN = 10.0
_OFF_CENTRE, _OFF_HEADING = 0.04, 0.15  # with which the ball still goes in
_NAVIGATION = 3.0  # a sideways miss is removed this much faster than it has to be
_ROLLING = 0.3  # m/s
_LAZY_TURN = 1.0  # rad; a smaller turn makes do with what driving leaves of the wheels
_SHORTEST_TURN = 0.2  # s


class Guidance:
    def __init__(self, settings: Settings) -> None:
        platform = self._platform = settings.platform
        handling, active = settings.handling, platform.handler == "active"
        self._turning = Turning(settings)
        self._takes = handling.catch_speed if active else handling.cushion_speed
        self._period = 1 / platform.camera_rate
        self._step = 1.5 * platform.max_acceleration * self._period
        self._braking = _BRAKING_SHARE * sure_acceleration(platform)
        #: The distance between centres at which no part of the body touches the ball.
        self.clear = platform.radius + settings.ball.radius + AIR

    def home(
        self, world: World, ball: Ball, met: Ball, approach: Approach, time: float, settles: float
    ) -> tuple[Vec, float]:
        """Along the collision course, as fast as the catch allows."""
        me, period = world.me, self._period
        velocity, offset = me.velocity.linear, ball.position - me.position
        distance, sight, relative = offset.length, offset.unit(), velocity - ball.velocity
        closing, sideways = relative.dot(sight), sight.cross(relative)

        # Turning is cheap while slow, so from afar it is towards where the ball will come from.
        far = clamp(2 * time - 1, 0.0, 1.0)
        error = wrap((offset - relative * (0.4 * time * far)).angle - me.pose.heading)
        drift = (far - 1) * sideways / max(distance, self._platform.hold_distance)
        unready = max(self._time_to_turn(me.velocity, error, drift), settles)
        incoming = -ball.velocity.dot(sight)
        most = self.most_closing(distance - closing * period, approach, unready, incoming)

        lacking = (met.position - me.position) / time - velocity
        lacking = lacking * 2 + sight.left() * (sight.cross(lacking) * (_NAVIGATION - 2))
        goal = (velocity + lacking).limited(self._platform.max_speed)
        change = (goal - velocity).limited(self._step)
        if closing + change.dot(sight) > most:
            remaining = max(distance - self._platform.hold_distance, 0.05) / max(closing, 0.3)
            across = -sideways * min(1.0, 2 * _NAVIGATION * period / remaining)
            change = self._change(sight, sight * (most - closing) + sight.left() * across)
        accel = as_complex(change) * (self._platform.max_acceleration / self._step)
        omega = self._turning.rate(error, me.velocity.omega, as_complex(velocity), accel, drift)
        if unready > 0.5 * time or abs(error) > _LAZY_TURN:
            omega = turn_rate(self._platform, error, me.velocity.speed, drift)
        return velocity + change, omega

    def line_up(
        self, world: World, ball: Ball, approach: Approach, heading: float, settles: float
    ) -> tuple[Vec, float]:
        """Round the ball onto the line of approach, and along it once the mouth will be ready."""
        me, axis = world.me, Vec.polar(1.0, heading)
        relative = me.velocity.linear - ball.velocity
        offset = ball.position - me.position - relative * self._period
        ahead, left = offset.dot(axis), axis.cross(offset)
        error = wrap(heading - me.pose.heading)
        beside = time_to_null(left, axis.cross(relative), self._braking, _OFF_CENTRE)
        unready = max(beside, self._time_to_turn(me.velocity, error), settles)
        closing = self.most_closing(ahead, approach, unready, -ball.velocity.dot(axis))
        if self._will_be_ahead(offset, relative, axis) or (
            ahead > 0 and abs(left) < 3 * _OFF_CENTRE
        ):
            wanted = axis * closing + axis.left() * closing_speed(
                left, _SIDE_SHARE * self._braking, _GAIN
            )
            # Each axis has planned with all the brakes.
            most = closing_speed(offset.length, self._braking, _GAIN, approach.speed)
            wanted, course = wanted.limited(most) if closing > 0 else wanted, axis
        else:
            wanted = self._round_the_ball(offset, axis)
            course = wanted.unit()
        wanted = (ball.velocity + wanted).limited(sure_speed(self._platform)) - ball.velocity
        change = self._change(course, wanted - relative)
        return me.velocity.linear + change, self.even_turn(world, error, beside / 2)

    def is_open(self, here: Vec, velocity: Vec, ball: Ball, axis: Vec) -> bool:
        """Whether a rolling ball's line of approach is some way off, with the ball not between."""
        gate = ball.position - axis * (self.clear + 2 * AIR)
        relative = velocity - ball.velocity
        gains = relative.dot(axis) < 0 and self._will_be_ahead(ball.position - here, relative, axis)
        return (
            ball.velocity.length > _ROLLING
            and not gains
            and abs(axis.cross(ball.position - here)) > 3 * _OFF_CENTRE
            and ball.position.distance_to_segment(here, gate) > self.clear - AIR / 2
        )

    def even_turn(self, world: World, error: float, time: float) -> float:
        """Spread over `time`, since a quick turn would take the wheels from the driving."""
        even = abs(error) / max(time, _SHORTEST_TURN)
        return clamp(turn_rate(self._platform, error, world.me.velocity.speed), -even, even)

    def most_closing(
        self, distance: float, approach: Approach, unready: float, incoming: float = 0.0
    ) -> float:
        """The speed at which to close on the ball, if the mouth needs `unready` more seconds."""
        gap = distance - self._platform.hold_distance
        # A dash at a fast ball gains little, and its speed is the least sure thing we know.
        braking = self._braking * clamp(1.25 - incoming / self._takes, 0.25, 1)
        most = closing_speed(max(gap - AIR, 0.0), braking, _GAIN, approach.speed)
        if approach.gentle:
            most = min(most, closing_speed(gap, self._braking, _GAIN))
        if unready <= 0:
            return most
        wait = distance - self.clear - AIR * min(1.0, 10 * unready - 2)
        in_time = wait / unready if wait > 0 else closing_speed(wait, self._braking, _GAIN)
        return min(most, in_time if wait <= 0 or unready > 0.05 else inf)

    def _will_be_ahead(self, offset: Vec, relative: Vec, axis: Vec) -> bool:
        """Whether the robot ends clear of the ball, on the side of approach, if it brakes now."""
        ahead, gaining = offset.dot(axis), max(0.0, -relative.dot(axis))
        beside = abs(axis.cross(offset)) > self.clear
        return ahead + (gaining**2 / (2 * self._braking) if beside else 0.0) >= self.clear + AIR

    def _round_the_ball(self, offset: Vec, axis: Vec) -> Vec:
        """Along the tangent to a circle round the ball, and round that to the line of approach."""
        distance, radius = offset.length, self.clear + AIR
        off = wrap(offset.angle - axis.angle)
        spread = asin(radius / distance) if distance > radius else pi / 2 + 3 * (radius - distance)
        arc = radius * (abs(off) - pi / 2 + min(spread, pi / 2))
        if arc <= 0:
            way = offset - axis * radius
            return way.unit() * closing_speed(way.length, self._braking, _GAIN)
        straight = sqrt(max(distance * distance - radius * radius, 0.0))
        cornering = min(sqrt(self._braking * radius), closing_speed(arc, self._braking, _GAIN))
        speed = closing_speed(straight, self._braking, _GAIN, cornering)
        return Vec.polar(speed, offset.angle + copysign(spread, off))

    def _change(self, course: Vec, lacking: Vec) -> Vec:
        """One cycle's change of velocity: keeping to the course comes before the speed along it."""
        across = clamp(course.cross(lacking), -0.85 * self._step, 0.85 * self._step)
        spare = sqrt(self._step**2 - across * across)
        return course * clamp(course.dot(lacking), -spare, spare) + course.left() * across

    def _time_to_turn(self, twist: Twist, error: float, drift: float = 0.0) -> float:
        platform = self._platform
        swing = time_to_null(
            error, twist.omega - drift, 0.7 * platform.max_turn_acceleration, _OFF_HEADING
        )
        fastest = turn_rate(platform, pi, twist.speed)
        return max(swing, 1.3 * (abs(error) - _OFF_HEADING) / fastest)
