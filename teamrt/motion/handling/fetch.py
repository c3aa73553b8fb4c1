"""Gets the ball into the mouth: finds the meeting, chooses the approach and keeps off others."""

from collections.abc import Sequence
from math import copysign, inf

from attrs import evolve

from teamrt.ball.course import ball_after
from teamrt.ball.interception import intercept, meeting_time, settling_time, sure_acceleration
from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Pose, Twist, Vec, wrap
from teamrt.motion.handling.access import passes_a_post
from teamrt.motion.handling.approach import Approach, Approaches, Body
from teamrt.motion.handling.guidance import AIR, Guidance
from teamrt.motion.handling.rebound import Rebounds
from teamrt.motion.handling.speed_profiles import closing_speed, turn_rate
from teamrt.motion.moves import FetchBall, GoTo
from teamrt.motion.steering import PointPlanner, Steering
from teamrt.motion.zones import Zone
from teamrt.world.world import World

_AIM_OFF = 0.1  # m by which a collision course may miss: turning the mouth makes up for it
_GATE_SHARE = 0.82  # of the acceleration; the rest is for turning
_TURNED_BEFORE = 0.3  # s before the robot is on the line of approach
_BRAKING_SHARE, _GAIN = 0.75, 10.0
_DEFLECTED = 0.45  # m/s; a smaller change in the ball's velocity is smoothed
_SMOOTHING = 2.0  # 1/s
_LINED_UP = 0.4  # rad off the line of approach, beyond which the body would meet the ball
_HOPELESS = 0.7  # m outside the lines


class Fetcher:
    def __init__(self, settings: Settings, planner: PointPlanner) -> None:
        platform = self._platform = settings.platform
        self._settings, self._planner = settings, planner
        self._approaches, self._guidance = Approaches(), Guidance(settings)
        self._period, self._clear = 1 / platform.camera_rate, self._guidance.clear
        self._braking = _BRAKING_SHARE * sure_acceleration(platform)
        self._rebounds = Rebounds() if platform.handler == "passive" else None
        self._arrival = -inf
        self._rolling, self._seen, self._trust = ZERO, -inf, 1.0

    def steer(self, world: World, move: FetchBall, ball: Ball, zones: tuple[Zone, ...]) -> Steering:
        me, field = world.me, world.field
        settings = self._settings = world.settings  # with the carpet as learnt
        here, velocity = me.position, me.velocity.linear
        if self._rebounds and (ambush := self._rebounds.ambush(world, ball)):
            return self._planner.go_to(world, ambush, zones)
        settles = settling_time(ball, settings)
        time, point, rolling = self._meeting(here, velocity, ball, settles)
        if settles and not field.contains(point):
            settles = 0.0  # too late to wait for it to come down: get in its way
            time, point, rolling = self._meeting(here, velocity, ball, settles)
        if rolling.length > 0.5 and not field.contains(point, _HOPELESS):
            exit_point = intercept(here, velocity, ball, settings).point
            watch = GoTo(exit_point, here.angle_to(ball.position))
            return self._planner.go_to(world, watch, zones, grip=True)
        if ball.slip.length:
            # Guidance counts on a steady ball: give it the one that comes to the same meeting.
            ball = evolve(ball, position=point - rolling * time, velocity=rolling, slip=ZERO)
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
            gate = met.position - axis * (self._clear + AIR)
            detour = GoTo(gate, heading, met.velocity, avoid_ball=not direct, margin=2 * AIR)
            return self._planner.go_to(world, detour, zones, grip=True)
        if self._platform.drive == "differential":
            return self._steer_on_two_wheels(world, ball, met, approach, heading, zones)
        if direct:
            wanted, omega = self._guidance.home(world, ball, met, approach, time, settles)
        elif self._guidance.is_open(here, velocity, ball, axis) and not settles:
            return self._to_the_gate(world, ball, approach, heading, time, zones)
        else:
            wanted, omega = self._guidance.line_up(world, ball, approach, heading, settles)
        wanted = self._short_of(others, here, wanted)
        if move.careful and not direct and abs(off) > _LINED_UP:
            wanted = self._short_of_the_ball(ball.position - here, velocity, wanted)
        twist = Twist(wanted.x, wanted.y, omega)
        return Steering(twist, True, None, Pose(stand.x, stand.y, heading), (stand,), time)

    def steadied(self, world: World, ball: Ball) -> Ball:
        """The tracker is jumpy about a ball near a robot, and flippers need its course closely."""
        elapsed, self._seen = min(world.time - self._seen, 1.0), world.time
        expected = self._rolling - self._rolling.limited(self._settings.ball.deceleration * elapsed)
        news = ball.rolling_velocity - expected
        self._trust = 1.0 if news.length > _DEFLECTED else self._trust / (1 + self._trust / 2)
        share = max(self._trust, min(1.0, _SMOOTHING * elapsed))
        self._rolling = expected + news * share
        return evolve(ball, velocity=self._rolling + ball.slip)

    def _meeting(
        self, here: Vec, velocity: Vec, ball: Ball, after: float
    ) -> tuple[float, Vec, Vec]:
        time = max(
            meeting_time(here, velocity, ball, self._settings, _AIM_OFF, after), self._period
        )
        met = ball_after(ball, self._settings.ball, time)
        return time, met.position, met.velocity

    def _to_the_gate(
        self,
        world: World,
        ball: Ball,
        approach: Approach,
        heading: float,
        soonest: float,
        zones: tuple[Zone, ...],
    ) -> Steering:
        """To where the ball will be when we get there, by last cycle's time of arrival."""
        axis, time = Vec.polar(1.0, heading), max(self._arrival - world.time, soonest)
        met = ball_after(ball, self._settings.ball, time)
        point, rolling = met.position, met.velocity
        gate = point - axis * self._clear
        through = rolling + axis * min(approach.speed, rolling.length)
        move = GoTo(
            gate,
            heading,
            through,
            avoid_ball=False,
            max_acceleration=_GATE_SHARE * sure_acceleration(self._platform),
            margin=2 * AIR,
        )
        steering = self._planner.go_to(world, move, zones, grip=world.platform.handler == "active")
        self._arrival = world.time + (steering.arrival or time)
        wanted = steering.field_velocity
        omega = self._guidance.even_turn(
            world, wrap(heading - world.me.pose.heading), time - _TURNED_BEFORE
        )
        return evolve(steering, field_velocity=Twist(wanted.vx, wanted.vy, omega))

    def _steer_on_two_wheels(
        self,
        world: World,
        ball: Ball,
        met: Ball,
        approach: Approach,
        heading: float,
        zones: tuple[Zone, ...],
    ) -> Steering:
        """A differential drive makes for a point on the line of approach, then down that line."""
        me, axis = world.me, Vec.polar(1.0, heading)
        offset = ball.position - me.position
        if abs(wrap(offset.angle - heading)) > 0.3:
            gate = met.position - axis * (2 * self._clear)
            return self._planner.go_to(world, GoTo(gate, heading), zones, grip=True)
        aim = offset if offset.length < 3 * self._clear else met.position - me.position
        error = wrap(aim.angle - me.pose.heading)
        speed = self._guidance.most_closing(offset.length, approach, 0.0) + ball.velocity.dot(
            offset.unit()
        )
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
            room = min(apart + AIR, position.distance_to(stand) - 0.02)
            if (position - here).dot(way) > 0 and position.distance_to_segment(here, stand) < room:
                return True
        if way.length > self._clear and passes_a_post(world, here, stand):
            return True
        if way.length < 2 * self._clear:
            return False
        if max(abs(here.x), abs(stand.x)) > world.field.length / 2:
            return True  # a goal may be
        points = [here + way * share for share in (0.3, 0.6, 0.9)] if zones else []
        return any(zone.clearance(point)[0] < 0 for zone in zones for point in points)

    def _short_of_the_ball(self, offset: Vec, velocity: Vec, wanted: Vec) -> Vec:
        """A restart's ball must not be brushed, even if the way round it changes at speed."""
        if abs(offset.cross(velocity)) > self._clear * velocity.length:
            return wanted
        towards, gap = offset.unit(), offset.length - self._clear
        gap -= max(velocity.dot(towards), 0.0) * self._period
        return _no_faster(wanted, towards, closing_speed(gap, self._braking, _GAIN))

    def _short_of(self, others: Sequence[Body], here: Vec, wanted: Vec) -> Vec:
        """No faster towards a robot on our course than can be braked."""
        apart = 2 * self._platform.radius
        for position, velocity in others:
            offset = position - here
            if offset.dot(wanted) > 0 and abs(offset.cross(wanted)) < apart * wanted.length:
                towards = offset.unit()
                most = closing_speed(max(offset.length - apart, 0.0), self._braking, _GAIN, 0.1)
                most += max(0.0, velocity.dot(towards))
                wanted = _no_faster(wanted, towards, most)
        return wanted


def _no_faster(velocity: Vec, towards: Vec, most: float) -> Vec:
    return velocity - towards * max(0.0, velocity.dot(towards) - most)
