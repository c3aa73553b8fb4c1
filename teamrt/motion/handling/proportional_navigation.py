"""Interception as in Messias's *Task specific motion control of omnidirectional robots*.

The robot makes for a point ahead of the rolling ball by proportional navigation, settles on that
point by tracking, and then brakes so that the ball rolls into its mouth.
"""

from math import asin, copysign, sqrt

from teamrt.ball.interception import sure_acceleration
from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Twist, Vec, wrap
from teamrt.motion.handling.speed_profiles import turn_rate
from teamrt.motion.steering import Steering
from teamrt.world.world import World

_NAVIGATION_CONSTANT = 3.0
_LEAD = 0.2  # m from the mouth to the ball, when braking begins
_POLES = (4.0, 3.0, 2.4, 2.0, 1.6, 1.3, 1.0, 0.8, 0.6, 0.4)  # 1/s
_SETTLED = 0.08, 0.2  # m and m/s
_ESCAPED = 0.2  # m beside the ball's path
_SPARE = 0.7  # share of the acceleration that tracking may count on


def proportional_navigation(offset: Vec, drift: Vec, constant: float) -> Vec:
    """The ideal law's acceleration, for a target that is at `offset` and moves by `drift`."""
    sight_rate = offset.cross(drift) / max(offset.dot(offset), 1e-9)
    return drift.left() * (-constant * sight_rate)


def boosted(acceleration: Vec, sight: Vec, limit: float) -> Vec:
    """With all that is left of `limit` added along the line of sight."""
    across = sight.cross(acceleration)
    if abs(across) >= limit:
        return acceleration.limited(limit)
    return sight * sqrt(limit * limit - across * across) + sight.left() * across


def tracking(offset: Vec, drift: Vec, limit: float) -> Vec:
    """Critically damped, with the fastest pole that stays within `limit` and does not overshoot."""
    slowest = min(-offset.dot(drift) / max(offset.dot(offset), 1e-9), _POLES[0])
    for pole in _POLES:
        pole = max(pole, slowest)
        acceleration = offset * (pole * pole) + drift * (2 * pole)
        if acceleration.length <= limit:
            break
    return acceleration.limited(limit)


class Navigation:
    """With `handling.interception = "tracking"`, proportional navigation is left out."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._limit = sure_acceleration(settings.platform)
        self._navigates = settings.handling.interception == "navigation"
        self._settling = self._braking = False

    def steer(self, world: World, ball: Ball) -> Steering:
        me, platform = world.me, world.platform
        velocity, path = me.velocity.linear, ball.velocity.unit()
        lead = max(platform.hold_distance, platform.radius + self._settings.ball.radius) + _LEAD
        point = ball.position + path * lead
        offset, drift = point - me.position, ball.velocity - velocity
        if offset.length < _SETTLED[0] and drift.length < _SETTLED[1]:
            self._braking = True
        elif abs(path.cross(offset)) > _ESCAPED or offset.length > lead:
            self._braking = False
        if self._braking:
            slowing = self._settings.handling.cushion_speed**2 / (2 * _LEAD)
            across = path.left() * path.cross(tracking(offset, drift, self._limit))
            acceleration = across - path * min(slowing, velocity.dot(path) * platform.camera_rate)
        else:
            acceleration = self._close_in(world, ball, offset, drift)
        wanted = velocity + acceleration / platform.camera_rate
        sight = ball.position - me.position
        sight_rate = sight.cross(drift) / max(sight.dot(sight), 1e-9)
        omega = turn_rate(platform, wrap(sight.angle - me.pose.heading), wanted.length, sight_rate)
        target = Pose(point.x, point.y, (-path).angle)
        return Steering(Twist(wanted.x, wanted.y, omega), True, None, target, (point,))

    def _close_in(self, world: World, ball: Ball, offset: Vec, drift: Vec) -> Vec:
        offset = self._past_the_ball(world, ball, offset)
        closing = max(0.0, -drift.dot(offset.unit()))
        # Navigation lasts until tracking could only just stop without overshoot.
        overshoot = closing * closing / (_SPARE * self._limit * max(offset.length, 1e-9))
        self._settling = overshoot >= 1 or (self._settling and offset.length < 1.5)
        if (
            self._navigates
            and not self._settling
            and world.me.velocity.speed > ball.velocity.length
        ):
            guidance = proportional_navigation(offset, drift, _NAVIGATION_CONSTANT)
            return boosted(guidance, offset.unit(), self._limit)
        slowing = ball.velocity.unit() * self._settings.ball.deceleration
        return tracking(offset, drift, self._limit) - slowing

    def _past_the_ball(self, world: World, ball: Ball, offset: Vec) -> Vec:
        """Turned to the tangent, if the ball is in the way."""
        here, sight = world.me.position, ball.position - world.me.position
        clear = world.platform.radius + self._settings.ball.radius + _LEAD / 2
        if ball.position.distance_to_segment(here, here + offset) >= clear or sight.dot(offset) < 0:
            return offset
        spread = asin(clear / max(sight.length, clear))
        return Vec.polar(offset.length, sight.angle + copysign(spread, sight.cross(offset)))
