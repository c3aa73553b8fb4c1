"""Makes the first long trip begin with a slight dog-leg.

Many mistakes act like a mirror, and a robot that drives along that mirror does move as told. It
would reach full speed before its first swerve gave it away. Two directions cannot both hide it.
"""

from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.geometry import wrap
from teamrt.motion.moves import FetchBall, GoTo, Move
from teamrt.world.world import World

_LENGTH = 0.12  # m, which leaves the robot about as far beside the straight line
_TURN = 0.3  # rad added to the heading meanwhile
_LONG_TRIP = 2.5  # m; on a shorter one the robot is never fast
_TURNS_ANYWAY = 1.0  # rad, which brings other wheels into play by itself
_SLOW = 0.3  # m/s


class FirstLeg:
    def __init__(self, settings: Settings) -> None:
        self._angle = settings.safety.first_leg if settings.platform.drive == "omni" else 0.0
        self._period = 1 / settings.platform.camera_rate
        self._driven = 0.0

    def start_over(self) -> None:
        self._driven = 0.0

    def bend(self, world: World, move: Move) -> Move:
        """The move to make in its place. Routes and the guard apply to it as to any other."""
        if self._driven >= _LENGTH or not self._angle:
            return move
        me, trip = world.me, _as_trip(world, move)
        if trip is None or (not self._driven and me.velocity.speed > _SLOW):
            return move
        heading = trip.heading
        if heading is not None and abs(wrap(heading - me.pose.heading)) > _TURNS_ANYWAY:
            self._driven = _LENGTH
            return move
        ahead = (trip.target - me.position).unit() * _LONG_TRIP
        sides = (me.position + ahead.rotated(angle) for angle in (self._angle, -self._angle))
        aside = next(filter(world.field.contains, sides), None)
        if aside is None or not world.field.contains(trip.target):
            return move
        self._driven += me.velocity.speed * self._period
        if heading is not None and abs(wrap(heading - me.pose.heading)) < 2 * _TURN:
            heading += _TURN
        return evolve(trip, target=aside, heading=heading)


def _as_trip(world: World, move: Move) -> GoTo | None:
    """None for a move that is short, or must be at the right place at the right time."""
    ball, here = world.ball, world.me.position
    if isinstance(move, FetchBall) and ball and ball.velocity.length < _SLOW:
        move = GoTo(ball.position, here.angle_to(ball.position))
    if not isinstance(move, GoTo) or move.moving or move.arrive_in is not None:
        return None
    return move if here.distance_to(move.target) > _LONG_TRIP else None
