"""What a half-broken robot can still do."""

from math import copysign, sin, tau

from attrs import define, field, frozen

from roles.skills.into_space import free_space
from teamrt.api import GoTo, Intent, Ranking, Twist, Vec, World, tunable, wrap

_ASIDE = 0.06  # m from the line through the ball
_ASKEW = 0.3  # rad
_CLEAR = 0.08  # m from the ball at which the robot can turn
_SPARE_RUN = 0.1  # m beyond what it takes to reach the speed
_ROLLS = 3.0  # m that a bumped ball must be able to roll on the field


@define
class BumpRestart:
    """Without kicker or handler, take our restart by backing into the ball once.

    The mouth is padded, and would not send the ball clear of the robot.
    """

    speed: float = tunable(1.4, "m/s", "at which the robot meets the ball", above=0)
    _way: Vec | None = field(init=False, default=None)
    _running: bool = field(init=False, default=False)

    def rank(self, world: World) -> Ranking:
        game, me = world.game, world.me
        return Ranking(
            {
                "our restart has started": game.ours and game.started and game.spot is not None,
                "not yet taken": game.barred != me.robot,
            },
            parts={"base": 1.0},
            to_start={"cannot kick or grip": not (me.can_kick and me.can_grip)},
        )

    def begin(self, world: World) -> None:
        self._way, self._running = None, False

    def act(self, world: World) -> Intent:
        me, platform = world.me, world.platform
        ball = world.ball.position if world.ball and not self._running else world.ball_place
        self._way = way = self._way or _way(world)
        speed = min(self.speed, platform.max_speed)
        run_up = speed**2 / (2 * platform.max_acceleration) + _SPARE_RUN
        touching = platform.radius + world.settings.ball.radius
        gap = (ball - me.position).dot(way) - touching
        straight = abs(way.cross(ball - me.position)) < _ASIDE
        turned = abs(wrap((-way).angle - me.pose.heading)) < _ASKEW
        # A touch while the ball rolls would be a second one, so brake from the moment of impact.
        self._running = gap > 0 and (self._running or (straight and turned and gap > 0.7 * run_up))
        if self._running:
            return Intent.drive(Twist(way.x * speed, way.y * speed, 0.0))
        heading = (-way).angle if gap > _CLEAR else None
        start = ball - way * (touching + run_up)
        return Intent(GoTo(start, heading, avoid_ball=not straight or gap < -platform.radius))


def _way(world: World) -> Vec:
    """Straight on if that will do, since going round the ball takes time."""
    spot = world.ball_place
    way = (spot - world.me.position).unit()
    end = spot + way * _ROLLS
    harmless = world.field.contains(end) and not world.field.in_penalty_area(end, ours=True)
    return way if harmless else (free_space(world) - spot).unit()


@frozen
class TryWheels:
    """With a dead drive, keep asking for a turn on the spot, so that a recovery is noticed."""

    def rank(self, world: World) -> Ranking:
        return Ranking({"wheels do not turn": not world.health.can_drive}, parts={"base": 1.0})

    def act(self, world: World) -> Intent:
        return Intent.drive(Twist(0.0, 0.0, copysign(1.0, sin(tau * world.time / 2))))
