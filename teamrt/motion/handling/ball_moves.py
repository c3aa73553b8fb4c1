"""The moves that fetch, carry and aim the ball."""

from math import inf

from attrs import evolve

from teamrt.ball.rolling import roll
from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Pose, Vec
from teamrt.motion.handling.aim import Aimer, holding_turn_rate
from teamrt.motion.handling.fetch import Fetcher
from teamrt.motion.handling.flippers import FlipperDribbler
from teamrt.motion.handling.lines import within_the_lines
from teamrt.motion.handling.orbit import Orbit
from teamrt.motion.handling.proportional_navigation import Navigation
from teamrt.motion.moves import Aim, Dribble, FetchBall, GoTo
from teamrt.motion.steering import PointPlanner, Steering
from teamrt.motion.zones import Zone
from teamrt.world.world import World

_SEATING_TIME, _SHORT = 0.4, 0.02  # s and m
_NEAR = 0.15  # m from the target within which the heading is left as it is
_ROLLING = 0.2  # m/s; a slower ball has no path to get ahead on


class BallMoves:
    def __init__(self, settings: Settings, planner: PointPlanner) -> None:
        self._settings, self._planner = settings, planner
        self._active = settings.platform.handler == "active"
        orbit = Orbit(settings)
        self._flippers = FlipperDribbler(settings, orbit)
        self._fetcher = Fetcher(settings, planner)
        self._navigation = Navigation(settings)
        self._loose, self._loose_time = Ball(ZERO), -inf
        self._aimer = Aimer(settings, orbit, self._flippers)

    def steer(
        self, world: World, move: FetchBall | Dribble | Aim, zones: tuple[Zone, ...]
    ) -> Steering:
        target = move.facing if isinstance(move, FetchBall) else move.target
        if target is not None and not target.is_finite():
            return Steering(grip=True)
        steering = self._steer(world, move, zones)
        gripped = world.me.has_ball and self._active and world.platform.drive == "omni"
        stays_put = isinstance(move, Aim) and move.pivot
        return within_the_lines(world, steering) if gripped and not stays_put else steering

    def _steer(
        self, world: World, move: FetchBall | Dribble | Aim, zones: tuple[Zone, ...]
    ) -> Steering:
        match move:
            case FetchBall():
                return self._fetch(world, move, zones)
            case Dribble() if self._active:
                return self._carry(world, move, zones)
            case Dribble():
                return self._dribble_with_flippers(world, move, zones)
            case Aim():
                return self._aimer.steer(world, move)

    def _fetch(self, world: World, move: FetchBall, zones: tuple[Zone, ...]) -> Steering:
        if world.me.has_ball and not self._active:
            return self._seat(world, move, zones)
        if world.me.has_ball or world.ball is None:
            return Steering(grip=True)
        ball = world.ball if self._active else self._fetcher.steadied(world, world.ball)
        self._loose, self._loose_time = ball, world.time
        by_the_paper = self._settings.handling.interception != "collision"
        if by_the_paper and world.platform.drive == "omni" and ball.velocity.length > _ROLLING:
            return self._navigation.steer(world, ball)
        return self._fetcher.steer(world, move, ball, zones)

    def _seat(self, world: World, move: FetchBall, zones: tuple[Zone, ...]) -> Steering:
        """The sensor answers at the lip of the mouth, from where the ball would drop out."""
        me, loose, elapsed = world.me, self._loose, world.time - self._loose_time
        was_still = loose.velocity.length < _ROLLING / 2
        flees = loose.velocity.dot(Vec.polar(1.0, me.pose.heading)) > 0.8 * loose.velocity.length
        if elapsed >= _SEATING_TIME or not (was_still or flees):
            return Steering(self._flippers.stop(world, was_still))
        # A touch would speed up a ball that rolls away, so the robot takes on its pace instead.
        rolling = ZERO if was_still else loose.velocity
        point, rolling = roll(loose.position, rolling, self._settings.ball.deceleration, elapsed)
        near = Ball(point.towards(me.position, _SHORT if was_still else 2 * _SHORT), rolling)
        return self._fetcher.steer(world, move, near, zones)

    def _carry(self, world: World, move: Dribble, zones: tuple[Zone, ...]) -> Steering:
        me, platform, handling = world.me, world.platform, self._settings.handling
        heading = me.position.angle_to(move.target) if move.heading is None else move.heading
        if move.heading is None and me.position.distance_to(move.target) < _NEAR:
            heading = me.pose.heading
        drive = GoTo(
            move.target - Vec.polar(platform.hold_distance, heading),
            heading,
            max_speed=min(move.max_speed or handling.dribble_speed, handling.dribble_speed),
            avoid_ball=False,
            max_turn_rate=holding_turn_rate(self._settings, platform.max_acceleration),
            margin=handling.dribble_margin,
        )
        return self._planner.go_to(world, drive, zones, grip=True)

    def _dribble_with_flippers(
        self, world: World, move: Dribble, zones: tuple[Zone, ...]
    ) -> Steering:
        """The path is found for the ball, with room for the robot to be on any side of it."""
        me, handling, hold = world.me, self._settings.handling, world.platform.hold_distance
        ball = me.pose.to_field(Vec(hold, 0.0))
        as_ball = evolve(world, me=evolve(me, pose=Pose(ball.x, ball.y, me.pose.heading)))
        route = GoTo(move.target, avoid_ball=False, margin=handling.dribble_margin + hold / 2)
        planned = self._planner.go_to(as_ball, route, zones)
        corners = (ball, *(planned.path or (move.target,)))
        length = sum(map(Vec.distance_to, corners, corners[1:]))
        speed = min(move.max_speed or handling.push_speed, handling.push_speed)
        twist = self._flippers.carry(
            world, (corners[1] - ball).unit() * length, speed, move.heading
        )
        return Steering(twist, target=planned.target, path=planned.path)
