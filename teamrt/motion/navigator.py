"""Turns a skill's move into the velocity to drive now."""

from math import asin, copysign, sqrt

from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Twist, Vec, wrap
from teamrt.motion.ball_moves import BallMoves
from teamrt.motion.moves import Aim, Dribble, Drive, FetchBall, GoTo, Halt, Move
from teamrt.motion.steering import Steering
from teamrt.motion.zones import Disc, Zone, outside
from teamrt.world.world import World

__all__ = ["Navigator", "Steering"]

_BRAKING_SHARE = 0.75
_GAIN = 6.0
_MARGIN = 0.15


class Navigator:
    def __init__(self, settings: Settings) -> None:
        self._ball_moves = BallMoves(settings, self)

    def steer(self, world: World, move: Move, zones: tuple[Zone, ...]) -> Steering:
        match move:
            case Halt():
                return Steering(grip=world.me.has_ball)
            case Drive():
                return Steering(move.velocity, grip=world.me.has_ball)
            case GoTo():
                return self.go_to(world, move, zones)
            case FetchBall() | Dribble() | Aim():
                return self._ball_moves.steer(world, move, zones)

    def go_to(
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
        twist = Twist(velocity.x, velocity.y, self.turn_rate(world, heading))
        return Steering(twist, grip, None, Pose(target.x, target.y, heading), (target,))

    def _obstacles(self, world: World, move: GoTo, zones: tuple[Zone, ...]) -> list[Disc]:
        radius = world.platform.radius
        others = [each.position for each in world.mates] + [o.position for o in world.opponents]
        discs = [Disc("robot", centre, 2 * radius + _MARGIN) for centre in others]
        if move.avoid_ball and world.ball:
            discs.append(Disc("ball", world.ball.position, radius + 2 * _MARGIN))
        return discs + [zone for zone in zones if isinstance(zone, Disc)]

    def turn_rate(self, world: World, heading: float) -> float:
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
