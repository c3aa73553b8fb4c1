"""Turns the robot about the ball while the ball follows a course of its own."""

from math import cos, inf, sqrt

from teamrt.ball.interception import sure_acceleration
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Twist, Vec, clamp, wrap
from teamrt.motion.handling.speed_profiles import closing_speed, seat_velocity
from teamrt.world.world import World

_STALE = 0.15  # s without a step, or m/s off the course, after which it starts afresh
_TURN_GAIN = 8.0
_FLING = 0.15  # m; times the turn rate squared, the push that keeps a ball between turning flippers
_SLICKEST = 0.03  # m/s²
_RECOVERY = 2.0  # 1/s
_PLAY = 0.015  # m of gap that is more likely noise


class Orbit:
    """The robot's half of Messias's hybrid control, with the constraints solved.

    With the ball in its seat, only the heading is free: it is the position that is controlled.
    The force is controlled along the heading, as the acceleration of the seat.
    """

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        platform = self._platform = settings.platform
        self._period = 1 / platform.camera_rate
        wheels = platform.max_wheel_acceleration * platform.wheel_radius
        share = 0.85 if platform.handler == "active" else 0.6
        self._wheels = share * wheels
        self._turning = min(
            self._wheels / (platform.hold_distance + platform.wheel_distance),
            share * platform.max_acceleration / platform.hold_distance,
            share * platform.max_turn_acceleration,
        )
        self._fastest_turn = sqrt(share * sure_acceleration(platform) / platform.hold_distance)
        if platform.handler == "passive":
            # The press must not do much more than the carpet undoes, or the turn throws the ball.
            calm = sqrt(max(settings.ball.deceleration, _SLICKEST) / _FLING)
            self._fastest_turn = min(self._fastest_turn, calm)
        # Gentle pushes are smaller than the error of a prediction, so the course is kept here.
        self._time, self._velocity, self._omega = -inf, ZERO, 0.0

    def ball_velocity(self, world: World) -> Vec:
        me = world.me
        seat = seat_velocity(me.velocity.linear, me.pose.heading, me.velocity.omega, self._platform)
        if world.time - self._time > _STALE or seat.distance_to(self._velocity) > 2 * _STALE:
            self._time, self._velocity = world.time - self._period, seat
            self._omega = me.velocity.omega
        return self._velocity

    def hold(self, world: World, heading: float) -> Twist:
        """With an active handler: bring the ball to rest, and turn about it."""
        velocity = self.ball_velocity(world)
        braking = sure_acceleration(self._platform) * (world.time - self._time)
        return self._step(world, velocity - velocity.limited(braking), heading, 0.0)

    def exert(self, world: World, force: Vec, heading: float, cone: float) -> Twist:
        """With flippers: exert as much of `force`, in m/s², as lies within `cone` of ahead."""
        velocity, facing = self.ball_velocity(world), world.me.pose.heading
        elapsed, off = world.time - self._time, wrap(force.angle - facing)
        # A ball on one flipper is flung out by a turn, so a turn leaves less of the cone.
        usable = cone * max(0.0, 1 - abs(self._omega) / self._fastest_turn)
        within = clamp(off, -usable, usable)
        exerted = Vec.polar(force.length * max(0.0, cos(off - within)) ** 3, facing + within)
        press = _FLING * self._omega**2 if cone else 0.0
        ahead = Vec.polar(1.0, facing)
        exerted += ahead * max(0.0, press - exerted.dot(ahead))
        velocity += exerted * elapsed
        velocity -= velocity.limited(self._settings.ball.deceleration * elapsed)
        gap = self._gap(world)
        velocity += ahead * (_RECOVERY**2 * gap * elapsed)
        return self._step(world, velocity, heading, 2 * _RECOVERY * gap)

    def _gap(self, world: World) -> float:
        """How far the ball has rolled out of its seat."""
        ball, me = world.present.ball, world.present.me
        if ball is None:
            return 0.0
        gap = me.pose.to_local(ball.position).x - self._platform.hold_distance
        return clamp(gap - _PLAY, 0.0, 0.1)

    def _step(self, world: World, velocity: Vec, heading: float, forward: float) -> Twist:
        facing = world.me.pose.heading + self._omega * self._period
        most = min(self._fastest_turn, 0.6 * self._wheels / max(velocity.length, 0.01))
        error = wrap(heading - facing)
        if abs(error) > 2.6 and error * self._omega < -0.3:
            error = -error  # nearly opposite: keep on the way already taken
        wanted = clamp(closing_speed(error, 0.85 * self._turning, _TURN_GAIN), -most, most)
        change = self._turning * (world.time - self._time)
        self._omega += clamp(wanted - self._omega, -change, change)
        self._time, self._velocity = world.time, velocity
        centre = seat_velocity(velocity, facing, -self._omega, self._platform)
        centre += Vec.polar(forward, facing)
        return Twist(centre.x, centre.y, self._omega)
