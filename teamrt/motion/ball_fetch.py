"""Gets the ball into the mouth. Most of it is reckoned in a frame that moves with the ball."""

from collections.abc import Sequence
from math import asin, copysign, inf, pi, sqrt

from teamrt.ball.interception import (
    intercept,
    meeting_time,
    settling_time,
    sure_acceleration,
    sure_speed,
)
from teamrt.ball.rolling import roll
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Twist, Vec, clamp, wrap
from teamrt.motion.ball_approach import Approach, Approaches, Body
from teamrt.motion.ball_pace import closing_speed, time_to_null, turn_rate
from teamrt.motion.moves import FetchBall, GoTo
from teamrt.motion.steering import Driver, Steering
from teamrt.motion.zones import Zone
from teamrt.world.entities import Ball
from teamrt.world.world import World

_BRAKING_SHARE = 0.75
_GAIN = 10.0
_AIM_OFF = 0.1  # m by which a collision course may miss: turning the mouth makes up for it
_OFF_CENTRE, _OFF_HEADING = 0.04, 0.15  # with which the ball still goes in
_NAVIGATION = 3.0  # a sideways miss is removed this much faster than it has to be
_AIR = 0.06  # m between the body and a ball or robot that it passes
_HOPELESS = 0.7  # m outside the lines


class Fetcher:
    def __init__(self, settings: Settings, driver: Driver) -> None:
        platform = self._platform = settings.platform
        self._settings, self._driver = settings, driver
        self._approaches = Approaches()
        self._period = 1 / platform.camera_rate
        self._step = 1.5 * platform.max_acceleration * self._period
        self._braking = _BRAKING_SHARE * sure_acceleration(platform)
        #: The distance between centres at which no part of the body touches the ball.
        self._clear = platform.radius + settings.ball.radius + _AIR

    def steer(self, world: World, move: FetchBall, ball: Ball, zones: tuple[Zone, ...]) -> Steering:
        me, settings, field = world.me, self._settings, world.field
        here, velocity = me.position, me.velocity.linear
        settles = settling_time(ball, settings)
        time, point, rolling = self._meeting(here, velocity, ball, settles)
        if settles and not field.contains(point):
            settles = 0.0  # too late to wait for it to come down: get in its way
            time, point, rolling = self._meeting(here, velocity, ball, settles)
        if rolling.length > 0.5 and not field.contains(point, _HOPELESS):
            exit_point = intercept(here, velocity, ball, settings).point
            watch = GoTo(exit_point, here.angle_to(ball.position))
            return self._driver.go_to(world, watch, zones, grip=True)
        met = Ball(field.nearest_inside(point, field.border - settings.ball.radius), rolling)
        others = [(mate.position, mate.velocity.linear) for mate in world.mates]
        others += [(each.position, each.velocity) for each in world.opponents]
        approach = self._approaches.choose(world, move, ball, met, others)

        off = wrap(here.angle_to(ball.position) - approach.heading)
        direct = abs(off) < approach.slack
        heading = approach.heading + (off if direct else copysign(0.7 * approach.slack, off))
        axis = Vec.polar(1.0, heading)
        stand = met.position - axis * self._platform.hold_distance
        if self._is_blocked(world, stand, others, zones):
            gate = met.position - axis * (self._clear + _AIR)
            detour = GoTo(gate, heading, met.velocity, avoid_ball=not direct, margin=2 * _AIR)
            return self._driver.go_to(world, detour, zones, grip=True)
        if self._platform.drive == "differential":
            return self._steer_on_two_wheels(world, ball, met, approach, heading, direct)
        if direct:
            wanted, omega = self._home(world, ball, met, approach, time, settles)
        else:
            wanted, omega = self._line_up(world, ball, approach, heading, settles)
        wanted = self._short_of(others, here, wanted)
        twist = Twist(wanted.x, wanted.y, omega)
        return Steering(twist, True, None, Pose(stand.x, stand.y, heading), (stand,), time)

    def _meeting(
        self, here: Vec, velocity: Vec, ball: Ball, after: float
    ) -> tuple[float, Vec, Vec]:
        time = max(
            meeting_time(here, velocity, ball, self._settings, _AIM_OFF, after), self._period
        )
        return time, *roll(ball.position, ball.velocity, self._settings.ball.deceleration, time)

    def _home(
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
        omega = turn_rate(self._platform, error, me.velocity.speed, drift)
        unready = max(self._time_to_turn(error, me.velocity.omega - drift), settles)
        incoming = -ball.velocity.dot(sight)
        most = self._most_closing(distance - closing * period, approach, unready, incoming)

        lacking = (met.position - me.position) / time - velocity
        lacking = lacking * 2 + sight.left() * (sight.cross(lacking) * (_NAVIGATION - 2))
        goal = (velocity + lacking).limited(self._platform.max_speed)
        change = (goal - velocity).limited(self._step)
        if closing + change.dot(sight) > most:
            remaining = max(distance - self._platform.hold_distance, 0.05) / max(closing, 0.3)
            across = -sideways * min(1.0, 2 * _NAVIGATION * period / remaining)
            change = self._change(sight, sight * (most - closing) + sight.left() * across)
        return velocity + change, omega

    def _line_up(
        self, world: World, ball: Ball, approach: Approach, heading: float, settles: float
    ) -> tuple[Vec, float]:
        """Round the ball onto the line of approach, and along it once the mouth will be ready."""
        me, axis = world.me, Vec.polar(1.0, heading)
        relative = me.velocity.linear - ball.velocity
        offset = ball.position - me.position - relative * self._period
        ahead, left = offset.dot(axis), axis.cross(offset)
        error = wrap(heading - me.pose.heading)
        unready = max(
            time_to_null(left, axis.cross(relative), self._braking, _OFF_CENTRE),
            self._time_to_turn(error, me.velocity.omega),
            settles,
        )
        closing = self._most_closing(ahead, approach, unready)
        if ahead >= self._clear or (ahead > 0 and abs(left) < 3 * _OFF_CENTRE):
            wanted = axis * closing + axis.left() * closing_speed(left, self._braking, _GAIN)
            # Each axis has planned with all the brakes.
            most = closing_speed(offset.length, self._braking, _GAIN, approach.speed)
            wanted = wanted.limited(most) if closing > 0 else wanted
        else:
            wanted = self._round_the_ball(offset, axis)
        wanted = (ball.velocity + wanted).limited(sure_speed(self._platform)) - ball.velocity
        change = self._change(wanted.unit(), wanted - relative)
        return me.velocity.linear + change, turn_rate(self._platform, error, me.velocity.speed)

    def _round_the_ball(self, offset: Vec, axis: Vec) -> Vec:
        """Along the tangent to a circle round the ball, and round that to the line of approach."""
        distance, radius = offset.length, self._clear + _AIR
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

    def _time_to_turn(self, error: float, omega: float) -> float:
        return time_to_null(error, omega, 0.7 * self._platform.max_turn_acceleration, _OFF_HEADING)

    def _most_closing(
        self, distance: float, approach: Approach, unready: float, incoming: float = 0.0
    ) -> float:
        """The speed at which to close on the ball, if the mouth needs `unready` more seconds."""
        gap = distance - self._platform.hold_distance
        # A dash at a fast ball gains little, and its speed is the least sure thing we know.
        braking = self._braking * clamp(
            1.25 - incoming / self._settings.handling.catch_speed, 0.25, 1
        )
        most = closing_speed(max(gap - _AIR, 0.0), braking, _GAIN, approach.speed)
        if approach.gentle:
            most = min(most, closing_speed(gap, self._braking, _GAIN))
        if unready <= 0:
            return most
        wait = distance - self._clear - _AIR * min(1.0, 10 * unready - 2)
        in_time = wait / unready if wait > 0 else closing_speed(wait, self._braking, _GAIN)
        return min(most, in_time if wait <= 0 or unready > 0.05 else inf)

    def _steer_on_two_wheels(
        self, world: World, ball: Ball, met: Ball, approach: Approach, heading: float, direct: bool
    ) -> Steering:
        """A differential drive makes for a point on the line of approach, then down that line."""
        me, axis = world.me, Vec.polar(1.0, heading)
        offset = ball.position - me.position
        aligned = direct or abs(wrap(offset.angle - heading)) < 0.3
        if not aligned:
            gate = met.position - axis * (2 * self._clear)
            return self._driver.go_to(world, GoTo(gate, heading), (), grip=True)
        aim = offset if offset.length < 3 * self._clear else met.position - me.position
        error = wrap(aim.angle - me.pose.heading)
        speed = self._most_closing(offset.length, approach, 0.0) + ball.velocity.dot(offset.unit())
        speed = min(speed, self._platform.max_speed) * max(0.0, 1 - abs(error) / 0.5)
        forward = Vec.polar(speed, me.pose.heading)
        twist = Twist(forward.x, forward.y, turn_rate(self._platform, error, speed))
        return Steering(twist, True, None, Pose(met.position.x, met.position.y, heading))

    def _is_blocked(
        self, world: World, stand: Vec, others: Sequence[Body], zones: tuple[Zone, ...]
    ) -> bool:
        here, apart = world.me.position, 2 * self._platform.radius
        way = stand - here
        for position, _ in others:
            # One beside the ball is in the way only if we would pass it closer than we end.
            room = min(apart + _AIR, position.distance_to(stand) - 0.02)
            if (position - here).dot(way) > 0 and position.distance_to_segment(here, stand) < room:
                return True
        if way.length < 2 * self._clear:
            return False
        if max(abs(here.x), abs(stand.x)) > world.field.length / 2:
            return True  # a goal may be
        points = [here + way * share for share in (0.3, 0.6, 0.9)] if zones else []
        return any(zone.clearance(point)[0] < 0 for zone in zones for point in points)

    def _short_of(self, others: Sequence[Body], here: Vec, wanted: Vec) -> Vec:
        """No faster towards a robot on our course than can be braked."""
        apart = 2 * self._platform.radius
        for position, velocity in others:
            offset = position - here
            if offset.dot(wanted) > 0 and abs(offset.cross(wanted)) < apart * wanted.length:
                towards = offset.unit()
                most = closing_speed(max(offset.length - apart, 0.0), self._braking, _GAIN, 0.1)
                most += max(0.0, velocity.dot(towards))
                wanted -= towards * max(0.0, wanted.dot(towards) - most)
        return wanted
