"""Turns a held ball to its target, and kicks as soon as it would go there."""

from math import asin, atan2, cos, sin, sqrt

from teamrt.ball.course import kick_time, speed_after
from teamrt.ball.flight import GRAVITY, lob_range
from teamrt.config.settings import Settings
from teamrt.config.tables.field import BallModel
from teamrt.geometry import ZERO, Pose, Twist, Vec, clamp, wrap
from teamrt.motion.commands import Kick
from teamrt.motion.handling.flippers import FlipperDribbler
from teamrt.motion.handling.orbit import Orbit
from teamrt.motion.handling.speed_profiles import seat_velocity, turn_rate
from teamrt.motion.moves import Aim
from teamrt.motion.steering import Steering
from teamrt.world.world import World

_LOOK_AHEAD = 0.05  # s over which the drift of the wanted heading is measured
_WEAKEST_KICK = 0.3  # m/s
_MOST_SWING = 0.35  # sideways speed from turning, as a share of the kick's


def holding_turn_rate(settings: Settings, acceleration: float) -> float:
    """The fastest turn in which an active handler keeps the ball, while also accelerating."""
    platform, most = settings.platform, settings.handling.holding_force / settings.ball.mass
    swing = min(platform.max_turn_acceleration * platform.hold_distance, 0.7 * most)
    inwards = max(sqrt(most * most - swing * swing) - acceleration, 0.1 * most)
    return sqrt(inwards / platform.hold_distance)


def kick_on_the_move(wanted: Kick, velocity: Vec, distance: float, settings: Settings) -> Kick:
    """The kick for a ball that already has `velocity`, x ahead, to go as `wanted` would from rest.

    A flat kick is matched in its speed at `distance`; a lob in its height there, or else in where
    it lands.
    """
    platform = settings.platform
    hardest = platform.hardest_kick
    if wanted.speed >= hardest + velocity.length:
        return Kick(hardest, wanted.lob)
    if not (wanted.lob and platform.lob_angle):
        # The slide takes its share of the kick, but none of the speed that the ball rolled with.
        left = speed_after(distance, wanted.speed, settings.ball)
        kept = max(left / max(wanted.speed, 1e-6), settings.ball.roll_share)
        ahead = sqrt(max((kept * wanted.speed) ** 2 - velocity.y**2, 0.0))
        return Kick(min((ahead - velocity.x) / kept, hardest))
    flat, up = cos(platform.lob_angle), sin(platform.lob_angle)
    distance = min(distance, lob_range(wanted.speed, platform.lob_angle))

    def height(speed: float, start: Vec) -> float:
        time = distance / max(Vec(speed * flat + start.x, start.y).length, 0.1)
        return (speed * up - GRAVITY / 2 * time) * time

    goal, low, high = height(wanted.speed, ZERO), 0.0, hardest
    for _ in range(10):
        middle = (low + high) / 2
        low, high = (middle, high) if height(middle, velocity) < goal else (low, middle)
    return Kick(high, True)


def mean_gain(speed: float, distance: float, model: BallModel) -> float:
    """The speed that a flat kick adds to the ball's own, on average over a distance."""
    time = kick_time(distance, speed, model)
    return max(distance / time if time else speed, speed * model.roll_share)


def _heading(settings: Settings, centre: Vec, velocity: Vec, move: Aim) -> float:
    """Off the target by as much as the ball's own sideways speed will carry it back."""
    way, platform = move.target - centre, settings.platform
    speed = min(move.kick.speed if move.kick else platform.hardest_kick, platform.hardest_kick)
    if move.kick and move.kick.lob:
        speed *= cos(platform.lob_angle)
    else:
        speed = mean_gain(speed, way.length, settings.ball)
    return (
        way.angle
        - platform.kick_aim
        - asin(clamp(way.unit().cross(velocity) / max(speed, 0.1), -0.7, 0.7))
    )


class Aimer:
    def __init__(self, settings: Settings, orbit: Orbit, flippers: FlipperDribbler) -> None:
        self._settings, self._platform = settings, settings.platform
        self._orbit, self._flippers = orbit, flippers

    def steer(self, world: World, move: Aim) -> Steering:
        me, platform = world.me, self._platform
        active, omni = platform.handler == "active", platform.drive == "omni"
        circling = omni and (move.pivot or not active)
        # The mouth points along the line from this, which stands still in the turn, to the target.
        centre, velocity = me.position, me.velocity.linear
        if circling:
            centre += Vec.polar(platform.hold_distance, me.pose.heading)
            velocity = self._orbit.ball_velocity(world)
        heading = _heading(world.settings, centre, velocity, move)
        if circling and active:
            twist = self._orbit.hold(world, heading)
        elif circling:
            twist = self._orbit.exert(world, ZERO, heading, self._settings.handling.flipper_angle)
        elif active:
            twist = self._spin(world, move, heading)
        else:
            aimed = abs(wrap(heading - me.pose.heading)) < move.tolerance / 2
            twist = self._flippers.curve(world, heading, 0.0 if aimed else platform.max_speed)
        return Steering(twist, True, self._kick(world, move), Pose(me.pose.x, me.pose.y, heading))

    def _spin(self, world: World, move: Aim, heading: float) -> Twist:
        """Brake or drive on, and turn meanwhile."""
        me, platform = world.me, self._platform
        velocity, speed = me.velocity.linear, me.velocity.speed
        wanted = move.velocity if move.velocity and platform.drive == "omni" else ZERO
        soon = velocity + (wanted - velocity).limited(0.7 * platform.max_acceleration * _LOOK_AHEAD)
        later = _heading(world.settings, me.position + velocity * _LOOK_AHEAD, soon, move)
        error = wrap(heading - me.pose.heading) - me.velocity.omega / platform.camera_rate / 2
        omega = turn_rate(platform, error, speed, wrap(later - heading) / _LOOK_AHEAD)
        effort = min(platform.max_acceleration, 10 * wanted.distance_to(velocity))
        most = holding_turn_rate(self._settings, effort)
        return Twist(wanted.x, wanted.y, clamp(omega, -most, most))

    def _kick(self, world: World, move: Aim) -> Kick | None:
        me, platform = world.me, world.platform
        if move.kick is None or not (me.has_ball and me.can_kick and me.kicker_ready):
            return None
        # The kicker has no motor lag, so it strikes between the present and the predicted moment.
        now, delay = world.present.me, platform.drive_delay
        share = delay / (delay + platform.motor_lag) if delay else 0.0
        omega = now.velocity.omega + share * (me.velocity.omega - now.velocity.omega)
        velocity = now.velocity.linear + (me.velocity.linear - now.velocity.linear) * share
        heading = now.pose.heading + delay * (now.velocity.omega + omega) / 2
        ball = now.position + velocity * delay + Vec.polar(platform.hold_distance, heading)
        carried = seat_velocity(velocity, heading, omega, platform)
        heading += platform.kick_aim
        own = carried.rotated(-heading)
        distance = ball.distance_to(move.target)
        kick = kick_on_the_move(move.kick, own, distance, world.settings)
        gained = kick.speed * (cos(platform.lob_angle) if kick.lob else 1.0)
        if kick.speed < min(_WEAKEST_KICK, move.kick.speed / 2):
            return None
        if abs(omega) * platform.hold_distance > _MOST_SWING * gained:
            return None
        if not kick.lob:
            gained = mean_gain(gained, distance, world.settings.ball)
        miss = wrap(heading + atan2(own.y, own.x + gained) - ball.angle_to(move.target))
        # Some of the tolerance is left for what the senses and the kicker get wrong.
        return kick if abs(miss) <= 0.75 * move.tolerance else None
