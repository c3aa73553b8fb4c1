"""Dribbling with passive flippers, which can only push.

As in Messias's *Task specific motion control of omnidirectional robots*, one controller says what
force the ball needs, and `Orbit` has the robot exert it. Forces are per kilogram of ball.
"""

from math import copysign, sqrt, tan

from teamrt.ball.interception import sure_acceleration
from teamrt.config.settings import Settings
from teamrt.geometry import STILL, ZERO, Twist, Vec, clamp, wrap
from teamrt.motion.handling.orbit import Orbit
from teamrt.motion.handling.speed_profiles import closing_speed
from teamrt.world.world import World

_COASTING_SHARE = 0.6
_GAIN = 2.7  # 1/s per root of the friction, which sets how fast the robot may swing
_SEATING = 2.2  # m/s² of braking, which presses a ball that has just come in to its seat
_PRESSING = 1.0  # m/s²
_SIDEWAYS = 0.4  # share of a ball's sideways speed that a flipper turns outwards
_TOUCH = 0.25  # m/s at which a robot may stop short of a ball that it has not yet moved
_ARRIVED, _ASTRAY = 0.05, 0.12  # m
_POLE = 0.5  # 1/s, of the PD controller
_ALIGNED = 0.3  # rad within which hybrid control pushes


def pd_force(offset: Vec, velocity: Vec, pole: float, friction: float) -> Vec:
    """Critically damped towards a point `offset` from the ball, with friction made up for."""
    rolling = velocity if velocity.length > 0.02 else offset
    return offset * (pole * pole) - velocity * (2 * pole) + rolling.unit() * friction


class FlipperDribbler:
    def __init__(self, settings: Settings, orbit: Orbit) -> None:
        self._settings, self._orbit = settings, orbit
        self._friction, self._cone = settings.ball.deceleration, settings.handling.flipper_angle
        self._strongest = 0.3 * sure_acceleration(settings.platform)
        self._gain = _GAIN * sqrt(max(self._friction, 0.02))
        self._arrived = False

    def carry(self, world: World, way: Vec, speed: float, heading: float | None) -> Twist:
        """`way` points along the ball's path, and is as long as the rest of that path."""
        if self._settings.platform.drive == "differential":
            if way.length < (_ASTRAY if self._arrived else _ARRIVED):
                self._arrived = True
                return STILL
            self._arrived = False
            return self.curve(world, way.angle, min(speed, self._coasting_speed(way.length)))
        velocity = self._orbit.ball_velocity(world)
        rolls = velocity * (velocity.length / (2 * max(self._friction, 0.01)))
        miss = max(way.distance_to(rolls), rolls.length / 2)
        self._arrived = miss < (_ASTRAY if self._arrived else _ARRIVED)
        if self._arrived:
            final = world.me.pose.heading if heading is None else heading
            return self._orbit.exert(world, ZERO, final, self._cone)
        if self._settings.handling.pushing == "hybrid":
            return self._hybrid(world, way, velocity, speed)
        force, coming = self._force(way, velocity, speed)
        return self._orbit.exert(world, force.limited(self._strongest), coming.angle, self._cone)

    def stop(self, world: World, was_still: bool) -> Twist:
        """A ball that rolls into the mouth is stopped by braking. Any other is followed."""
        me, velocity = world.me, self._orbit.ball_velocity(world)
        ahead = Vec.polar(1.0, me.pose.heading)
        escaping = _SIDEWAYS * abs(velocity.cross(ahead)) + velocity.dot(ahead)
        if escaping < (_TOUCH if was_still else sqrt(2 * self._friction * _ARRIVED)):
            own = me.velocity.linear
            period, back = 1 / self._settings.platform.camera_rate, ahead * own.dot(ahead)
            # Sideways first: a ball that then glances off a flipper is still being pressed in.
            slower = (
                own - (own - back).limited(_SEATING * period) - back.limited(_PRESSING * period)
            )
            return Twist(slower.x, slower.y, 0.0) if own.dot(ahead) < 0 else STILL
        force = (velocity * -_SEATING).limited(self._strongest)
        return self._orbit.exert(world, force, me.pose.heading, self._cone)

    def curve(self, world: World, heading: float, speed: float) -> Twist:
        """A differential drive turns along an arc, with the carpet pressing the ball in."""
        me, platform, friction = world.me, self._settings.platform, max(self._friction, 0.05)
        error, hold = wrap(heading - me.pose.heading), platform.hold_distance
        # At this speed the arc can be tightest for its pace.
        cornering = sqrt(friction * hold)
        speed = min(speed, cornering / min(1.0, abs(error) / 0.3 + 1e-9))
        now = me.velocity.speed
        slowing = _COASTING_SHARE * friction / platform.camera_rate
        speed = clamp(speed, now - slowing, now + self._strongest / platform.camera_rate)
        # The fastest turn whose sideways force on the ball is within the cone.
        slope, lever = tan(1.6 * self._cone), speed + friction * hold / max(speed, 0.05)
        most = (sqrt(lever**2 + 4 * slope**2 * hold * friction) - lever) / (2 * slope * hold)
        omega = copysign(min(most, closing_speed(abs(error), friction, 3.0)), error)
        forward = Vec.polar(speed, me.pose.heading)
        return Twist(forward.x, forward.y, omega)

    def _coasting_speed(self, distance: float) -> float:
        return sqrt(2 * _COASTING_SHARE * max(self._friction, 0.02) * distance)

    def _force(self, way: Vec, velocity: Vec, top: float) -> tuple[Vec, Vec]:
        """The force that the ball needs now, and the one for which the robot should be turning."""
        length, axis = way.length, way.unit()
        speed, friction, gain = velocity.dot(axis), self._friction, self._gain
        across = axis.left() * (-gain * axis.cross(velocity))
        wanted = self._coasting_speed(length)
        slowing = _COASTING_SHARE * friction * speed / wanted if wanted < top else 0.0
        along = 2 * gain * (min(wanted, top) - speed) - slowing
        force = axis * along + across + (velocity + axis * 0.05).unit() * friction
        overshoots = speed * speed > 2 * friction * (length + _ASTRAY) and speed > 0
        return force, force if overshoots else axis * max(force.dot(axis), friction) + across

    def _hybrid(self, world: World, way: Vec, velocity: Vec, top: float) -> Twist:
        """The paper's method: push only while facing along the force."""
        force = pd_force(way.limited(2 * top / _POLE), velocity, _POLE, self._friction)
        aligned = abs(wrap(force.angle - world.me.pose.heading)) < _ALIGNED
        exerted = force.limited(self._strongest) if aligned else ZERO
        return self._orbit.exert(world, exerted, force.angle, 0.0)
