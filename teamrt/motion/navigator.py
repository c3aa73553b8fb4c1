"""Turns a skill's move into the velocity to drive now."""

from teamrt.config.settings import Settings
from teamrt.geometry import Twist
from teamrt.motion.handling.ball_moves import BallMoves
from teamrt.motion.moves import Accelerate, Drive, GoTo, Halt, Move
from teamrt.motion.planning.local_planner import LocalPlanner
from teamrt.motion.planning.stuck import Escape
from teamrt.motion.steering import Steering
from teamrt.motion.zones import Zone
from teamrt.world.world import World

__all__ = ["Navigator", "Steering"]


class Navigator:
    def __init__(self, settings: Settings) -> None:
        self._period = 1 / settings.platform.camera_rate
        self._planner = LocalPlanner(settings)
        self._ball_moves = BallMoves(settings, self._planner)
        self._escape = Escape(settings) if settings.motion.unstuck else None
        #: Whether `follow` may stand in for `steer` for a moment.
        self.can_follow = False

    def follow(self, world: World) -> Steering:
        """Goes on along the route of the last `steer`, and looks at no other robot."""
        return self._planner.follow(world)

    def steer(self, world: World, move: Move, zones: tuple[Zone, ...]) -> Steering:
        holding, self.can_follow = world.me.has_ball, False
        if self._escape:
            if isinstance(move, Halt):
                self._escape.cancel()
            elif retreat := self._escape.move(world):
                self._planner.unseen = ()
                return self._planner.go_to(world, retreat, zones, holding)
            self._planner.unseen = self._escape.places(world.time)
        match move:
            case GoTo():
                steering = self._planner.go_to(world, move, zones)
                self.can_follow = self._planner.is_unhindered and move.arrive_in is None
                return steering
            case Halt():
                return Steering(grip=holding)
            case Drive():
                return Steering(move.velocity, grip=holding or move.grip)
            case Accelerate():
                rate = self._planner.safe_acceleration(world, move.acceleration)
                return Steering(self._after(world.me.velocity, rate), grip=holding)
            case _:
                return self._ball_moves.steer(world, move, zones)

    def _after(self, velocity: Twist, rate: Twist) -> Twist:
        period = self._period
        return Twist(
            velocity.vx + rate.vx * period,
            velocity.vy + rate.vy * period,
            velocity.omega + rate.omega * period,
        )
