"""The moves that fetch, carry and aim the ball."""

from teamrt.ball.interception import intercept
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Pose, Twist, wrap
from teamrt.motion.moves import Aim, Dribble, FetchBall, GoTo
from teamrt.motion.steering import Driver, Steering
from teamrt.motion.zones import Zone
from teamrt.world.world import World

_CATCH_SPEED = 0.5


class BallMoves:
    def __init__(self, settings: Settings, driver: Driver) -> None:
        self._settings = settings
        self._driver = driver

    def steer(
        self, world: World, move: FetchBall | Dribble | Aim, zones: tuple[Zone, ...]
    ) -> Steering:
        match move:
            case FetchBall():
                return self._fetch(world, zones)
            case Dribble():
                facing = world.me.position.angle_to(move.target)
                near = world.me.position.distance_to(move.target) < 0.5
                heading = move.heading if near else facing
                slow = GoTo(move.target, heading, ZERO, move.max_speed or 1.5, avoid_ball=False)
                return self._driver.go_to(world, slow, zones, grip=True)
            case Aim():
                return self._aim(world, move)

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
            return self._driver.go_to(world, wait, zones, grip=True)
        point = intercept(me.position, me.velocity.linear, ball, self._settings).point
        facing = abs(wrap(heading - me.pose.heading)) < 0.3
        stand_off = world.platform.hold_distance + (-0.05 if facing else 0.25)
        if me.position.distance_to(ball.position) > 1.5:
            move = GoTo(point.towards(me.position, stand_off), heading, avoid_ball=False)
        else:
            target = ball.position.towards(me.position, stand_off)
            move = GoTo(target, heading, ball.velocity, avoid_ball=False, moving=True)
        return self._driver.go_to(world, move, zones, grip=True)

    def _aim(self, world: World, move: Aim) -> Steering:
        me = world.me
        heading = me.position.angle_to(move.target)
        aimed = abs(wrap(heading - me.pose.heading)) < move.tolerance
        steady = me.velocity.speed < 0.3 and abs(me.velocity.omega) < 0.6
        twist = Twist(0.0, 0.0, max(-3.0, min(3.0, self._driver.turn_rate(world, heading))))
        kick = move.kick if aimed and steady and me.has_ball else None
        return Steering(twist, True, kick, Pose(me.pose.x, me.pose.y, heading))
