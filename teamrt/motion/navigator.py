"""Turns a skill's move into the velocity to drive now."""

from math import asin, copysign, sqrt

from attrs import frozen

from teamrt.agent.commands import Kick
from teamrt.ball.interception import intercept
from teamrt.config.settings import Settings
from teamrt.geometry import STILL, ZERO, Pose, Twist, Vec, wrap
from teamrt.motion.moves import Aim, Dribble, Drive, FetchBall, GoTo, Halt, Move
from teamrt.motion.zones import Disc, Zone, outside
from teamrt.world.world import World

_BRAKING_SHARE = 0.75
_GAIN = 6.0
_MARGIN = 0.15
_CATCH_SPEED = 0.5


@frozen
class Steering:
    """A velocity in the field frame, the work of handler and kicker, and where it all leads."""

    velocity: Twist = STILL
    grip: bool = False
    kick: Kick | None = None
    target: Pose | None = None
    #: Corners of the way to the target, for display.
    path: tuple[Vec, ...] = ()


class Navigator:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings

    def steer(self, world: World, move: Move, zones: tuple[Zone, ...]) -> Steering:
        match move:
            case Halt():
                return Steering(grip=world.me.has_ball)
            case Drive():
                return Steering(move.velocity, grip=world.me.has_ball)
            case GoTo():
                return self._go_to(world, move, zones)
            case FetchBall():
                return self._fetch(world, zones)
            case Dribble():
                facing = world.me.position.angle_to(move.target)
                near = world.me.position.distance_to(move.target) < 0.5
                heading = move.heading if near else facing
                slow = GoTo(move.target, heading, ZERO, move.max_speed or 1.5, avoid_ball=False)
                return self._go_to(world, slow, zones, grip=True)
            case Aim():
                return self._aim(world, move)

    def _go_to(
        self, world: World, move: GoTo, zones: tuple[Zone, ...], grip: bool = False
    ) -> Steering:
        platform, here = world.platform, world.me.position
        target = outside(move.target, zones, _MARGIN)
        distance = here.distance_to(target)
        speed = min(
            _closing_speed(distance, platform.max_acceleration),
            move.max_speed or platform.max_speed,
        )
        direction = _detour(here, target, self._obstacles(world, move, zones))
        velocity = Vec.polar(speed, direction) + move.velocity
        heading = world.me.pose.heading if move.heading is None else move.heading
        if platform.drive == "differential" and distance > 0.1:
            heading = direction
        twist = Twist(velocity.x, velocity.y, self._turn_rate(world, heading))
        return Steering(twist, grip, None, Pose(target.x, target.y, heading), (target,))

    def _obstacles(self, world: World, move: GoTo, zones: tuple[Zone, ...]) -> list[Disc]:
        radius = world.platform.radius
        others = [each.position for each in world.mates] + [o.position for o in world.opponents]
        discs = [Disc("robot", centre, 2 * radius + _MARGIN) for centre in others]
        if move.avoid_ball and world.ball:
            discs.append(Disc("ball", world.ball.position, radius + 2 * _MARGIN))
        return discs + [zone for zone in zones if isinstance(zone, Disc)]

    def _fetch(self, world: World, zones: tuple[Zone, ...]) -> Steering:
        me, ball = world.me, world.ball
        if ball is None or me.has_ball:
            return Steering(grip=True)
        heading = me.position.angle_to(ball.position)
        if ball.velocity.dot((me.position - ball.position).unit()) > _CATCH_SPEED:
            ahead = ball.position + ball.velocity * 5.0
            wait = GoTo(
                me.position.nearest_on_segment(ball.position, ahead), heading, avoid_ball=False
            )
            return self._go_to(world, wait, zones, grip=True)
        point = intercept(me.position, me.velocity.linear, ball, self._settings).point
        facing = abs(wrap(heading - me.pose.heading)) < 0.3
        stand_off = world.platform.hold_distance + (-0.05 if facing else 0.25)
        if me.position.distance_to(ball.position) > 1.5:
            move = GoTo(point.towards(me.position, stand_off), heading, avoid_ball=False)
        else:
            target = ball.position.towards(me.position, stand_off)
            move = GoTo(target, heading, ball.velocity, avoid_ball=False)
        return self._go_to(world, move, zones, grip=True)

    def _aim(self, world: World, move: Aim) -> Steering:
        me = world.me
        heading = me.position.angle_to(move.target)
        aimed = abs(wrap(heading - me.pose.heading)) < move.tolerance
        steady = me.velocity.speed < 0.3 and abs(me.velocity.omega) < 0.6
        twist = Twist(0.0, 0.0, max(-3.0, min(3.0, self._turn_rate(world, heading))))
        kick = move.kick if aimed and steady and me.has_ball else None
        return Steering(twist, True, kick, Pose(me.pose.x, me.pose.y, heading))

    def _turn_rate(self, world: World, heading: float) -> float:
        error = wrap(heading - world.me.pose.heading)
        return copysign(_closing_speed(abs(error), world.platform.max_turn_acceleration), error)


def _closing_speed(distance: float, acceleration: float) -> float:
    return min(sqrt(2 * _BRAKING_SHARE * acceleration * distance), _GAIN * distance)


def _detour(here: Vec, target: Vec, discs: list[Disc]) -> float:
    """The direction to the target, or of the nearer tangent to the first disc in the way."""
    direct = here.angle_to(target)
    blocking = [
        disc
        for disc in discs
        if disc.centre.distance_to_segment(here, target) < disc.radius
        and disc.centre.distance_to(target) > disc.radius
        and (disc.centre - here).dot(target - here) > 0
    ]
    if not blocking:
        return direct
    first = min(blocking, key=lambda disc: here.distance_to(disc.centre) - disc.radius)
    bearing = here.angle_to(first.centre)
    spread = asin(first.radius / max(here.distance_to(first.centre), first.radius))
    return bearing + copysign(spread, wrap(direct - bearing))
