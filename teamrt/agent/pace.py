"""When a robot may go on as it last decided, and when it must look and decide afresh.

Most robots, most of the time, drive to a place far from the ball. Such a *calm* robot looks at
ball and robots, and chooses skill and route, only once in `agent.calm_period`. Its pose, the safety
checks and the guard still have every cycle, and any news ends the calm at once.
"""

from collections.abc import Sequence
from math import hypot, inf

from teamrt.agent.orders import ActiveOrders
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Twist
from teamrt.link.messages import CoachOrders, Heard, RobotReport
from teamrt.link.safety import SafetyState
from teamrt.rules.restrictions import Duty
from teamrt.world.percepts import VisionFrame
from teamrt.world.world import World

_WAKING = 1.0  # s after its start in which a robot takes in every frame
_NEAR_BALL = 2.5  # m from the ball's course, within which a robot may have to play it
_NEAR_SPOT = 1.2  # m from a restart's ball before START: only its taker comes so near
_COURSE = 1.3  # s for which the ball's course counts
_SHOOTING_RANGE = 9.0  # m; from further off a shot leaves the keeper a second
_KICK = 2.0  # m/s by which a team-mate's ball must differ from ours to have been kicked
_WELL_SEEN = 0.15  # m, of that ball
_LEAP, _LEAP_SHARE = 0.25, 0.08  # m, and share of its range, by which a lobbed ball seems further
_DEVIATIONS = 3.0  # of the noise, which is the larger far off
_ALERT = 0.3  # s after such a leap; only a row of frames tells a lob
_CREEP = 0.15  # m/s; a slower robot runs into nothing within one period
_BLAMELESS = 0.5  # m/s; a slower robot is not the one that pushes
_WARNING = 0.7  # s
_AIR = 0.3  # m round its way in which a robot watches every frame


class Pace:
    def __init__(self, settings: Settings, robot: int) -> None:
        self._robot, platform = robot, settings.platform
        self._period = settings.agent.calm_period - 0.5 / platform.camera_rate
        self._reach = 2 * platform.radius + _AIR
        self._reaction = settings.agent.calm_period + platform.delay + platform.motor_lag
        self._braking = platform.max_acceleration
        self._began, self._looked, self._leapt = inf, -inf, -inf
        #: The world of the last decision, if that may be followed.
        self._calm: World | None = None

    def decided(self, world: World, duty: Duty, *, steady: bool) -> None:
        """`steady` says that the role allows calm, and that its move can be followed."""
        self._began = min(self._began, world.time)
        calm = world.time - self._began > _WAKING and not world.me.has_ball
        if calm and world.game.halt is None:
            free = world.health.safety.state is SafetyState.FREE
            calm = steady and free and _is_away_from_play(world, duty) and not _may_collide(world)
        self._calm = world if calm else None

    def is_calm(
        self,
        now: float,
        frames: Sequence[VisionFrame],
        commanded: Twist,
        heard: Sequence[Heard],
        active: ActiveOrders,
    ) -> bool:
        """Once a cycle. False obliges the cycle to look."""
        world = self._calm
        if world and not world.game.halt and any(_has_leapt(world, frame) for frame in frames):
            self._leapt = now
        if (
            world is None
            or now - self._leapt < _ALERT
            or not 0 <= now - self._looked < self._period
            or self._is_told_otherwise(world.orders, active.orders)
            or any(self._is_news(world, each.message) for each in heard)
            or any(self._shows_news(world, frame, commanded) for frame in frames)
        ):
            self._looked = now
            return False
        return True

    def wake(self) -> None:
        self._calm = None

    def _is_told_otherwise(self, before: CoachOrders, orders: CoachOrders) -> bool:
        """Places and marks drift with the ball, and can wait."""
        return orders is not before and self._gist(orders) != self._gist(before)

    def _gist(self, orders: CoachOrders) -> tuple[object, ...]:
        game = orders.game
        own = [(each.role, each.forced) for each in orders.assignments if each.robot == self._robot]
        return game.serial, game.phase, game.alive_checks, orders.detail_for, orders.weights, own

    def _is_news(self, world: World, message: RobotReport | CoachOrders) -> bool:
        if not isinstance(message, RobotReport) or world.game.halt:
            return False
        plan, play, seen = message.pass_plan, message.play, message.ball
        if plan and plan.receiver == self._robot:
            return True
        if play and not play.outcome and any(robot == self._robot for _, robot in play.cast):
            return True
        known = world.ball.velocity if world.ball else ZERO
        return bool(
            seen and seen.uncertainty < _WELL_SEEN and seen.velocity.distance_to(known) > _KICK
        )

    def _shows_news(self, world: World, frame: VisionFrame, commanded: Twist) -> bool:
        """A ball where none was known, or anything at all in the way. It trusts no pose."""
        if frame.balls and world.ball is None:
            return True
        speed = hypot(commanded.vx, commanded.vy)
        if speed < _CREEP or world.game.halt:
            return False
        x, y, reach = commanded.vx / speed, commanded.vy / speed, self._reach
        far = reach + speed * (self._reaction + speed / (2 * self._braking))
        for body in frame.obstacles:
            if 0 < body.x * x + body.y * y < far and -reach < body.y * x - body.x * y < reach:
                return True
        return False


def _has_leapt(world: World, frame: VisionFrame) -> bool:
    """Whether the camera has the ball further away than it should be."""
    ball, me = world.present.ball, world.present.me
    if ball is None or not frame.balls:
        return False
    drift = (ball.velocity - me.linear_velocity) * (frame.captured - world.time)
    expected = me.position.distance_to(ball.position + drift)
    noise = _DEVIATIONS * world.settings.world.range_noise * expected**2
    leap = _LEAP + max(_LEAP_SHARE * expected, noise)
    return min(each.position.length for each in frame.balls) > expected + leap


def _may_collide(world: World) -> bool:
    """Whether an opponent's course and ours close so fast that the guard needs every frame."""
    me, apart = world.me, 2 * world.platform.radius + _AIR
    if me.velocity.speed < _BLAMELESS:
        return False
    here, own = me.position, me.linear_velocity
    return any(
        here.distance_to_segment(o.position, o.position + (o.velocity - own) * _WARNING) < apart
        for o in world.opponents
    )


def _is_away_from_play(world: World, duty: Duty) -> bool:
    ball, here = world.ball, world.me.position
    if ball is None or ball.height or world.offered_pass:
        return False
    if not world.game.started:
        return here.distance_to(ball.position) > _NEAR_SPOT
    if duty is Duty.BALL_PLAYER:
        return False
    ahead = ball.position + ball.velocity * _COURSE
    keeps = duty is Duty.KEEPER and not any(mate.has_ball for mate in world.mates)
    gap = here.distance_to_segment(ball.position, ahead)
    return gap > (_SHOOTING_RANGE if keeps else _NEAR_BALL)
