"""Drives to a point: finds the way, asks the control law, and keeps the result safe."""

from cmath import rect
from math import copysign, inf, isfinite
from typing import NamedTuple

from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Twist, clamp, wrap
from teamrt.motion.control.classic import make_law
from teamrt.motion.control.differential import Differential
from teamrt.motion.control.law import ControlOutput, Reference
from teamrt.motion.control.turning import Turning
from teamrt.motion.moves import GoTo
from teamrt.motion.plane import as_complex, as_vec, distance_to_segment, dot, limited, unit
from teamrt.motion.planning.dodge import dodge
from teamrt.motion.planning.obstacle_map import (
    ZONE_MARGIN,
    Circle,
    ObstacleMap,
    Shape,
    map_obstacles,
)
from teamrt.motion.planning.route import Route, find_route
from teamrt.motion.planning.tangent import MovingDisc, avoid_by_tangent, avoid_while_accelerating
from teamrt.motion.steering import Steering
from teamrt.motion.trajectory import Limits
from teamrt.motion.zones import Zone
from teamrt.world.world import World

_LEAST_LIMIT = 1e-3
_SAME_PLACE = 0.05
_STILL_SERVES = 1.3  # times as far from the target as the best stand-in
_LOOKS_AHEAD = 4.0  # m: the braking distance from top speed, and two bodies
_MEMORY = 0.25  # s without a call after which earlier choices no longer count


class _Course(NamedTuple):
    """What one `go_to` has found."""

    move: GoTo
    grip: bool
    limits: Limits
    obstacle_map: ObstacleMap
    start: complex
    target: complex
    route: Route


class LocalPlanner:
    def __init__(self, settings: Settings) -> None:
        self._motion = settings.motion
        self._period = 1 / settings.platform.camera_rate
        self._limits = Limits.of(settings.platform, settings.motion.braking_share)
        self._law = make_law(settings)
        self._turning = Turning(settings)
        self._differential = Differential() if settings.platform.drive == "differential" else None
        #: Things in the way that no sensor shows.
        self.unseen: tuple[Circle, ...] = ()
        self._time = -inf
        self._side = 0
        self._swerve: complex | None = None
        self._stand_in: complex | None = None
        self._course: _Course | None = None

    def turn_rate(self, world: World, heading: float) -> float:
        me = world.me
        velocity = complex(me.velocity.vx, me.velocity.vy)
        return self._turning.rate(wrap(heading - me.pose.heading), me.velocity.omega, velocity)

    def safe_acceleration(self, world: World, rate: Twist) -> Twist:
        """Only the tangent method can avoid anything without knowing the target."""
        if self._motion.avoidance != "tangent":
            return rate
        here, velocity = world.me.position, world.me.velocity.linear
        discs = _discs(map_obstacles(world, GoTo(here, avoid_ball=False), ()), as_complex(here))
        ahead = (velocity + rate.linear * self._period).unit() * _LOOKS_AHEAD
        safe = avoid_while_accelerating(rate.linear, velocity, ahead, discs, self._period)
        return Twist(safe.x, safe.y, rate.omega)

    @property
    def is_unhindered(self) -> bool:
        """Whether the last `go_to` has looked ahead, and found no need to swerve."""
        looks = self._motion.avoidance == "predictive"
        return looks and self._course is not None and self._swerve is None

    def go_to(
        self, world: World, move: GoTo, zones: tuple[Zone, ...], grip: bool = False
    ) -> Steering:
        pose, twist, self._course = world.me.pose, world.me.velocity, None
        if not (_is_usable(move) and pose.is_finite() and twist.is_finite()):
            return Steering(grip=grip)
        if world.time - self._time > _MEMORY:
            self._side, self._swerve, self._stand_in = 0, None, None
        here, velocity = complex(pose.x, pose.y), complex(twist.vx, twist.vy)
        turn = 0.0 if move.heading is None else wrap(move.heading - pose.heading)
        limits = self._turning.leaving_room(self._limits_of(move), turn)
        obstacle_map = map_obstacles(world, move, zones)
        obstacle_map.bodies += self.unseen
        target, route = self._route(world, move, obstacle_map, here, velocity, limits)
        self._time = world.time
        self._course = _Course(move, grip, limits, obstacle_map, here, target, route)
        return self._drive(world, self._course, target, route, looks_ahead=True)

    def follow(self, world: World) -> Steering:
        """The last `go_to` goes on: straight to its target, or along its tangent."""
        course, pose = self._course, world.me.pose
        if course is None:
            return Steering()
        here, target, route = complex(pose.x, pose.y), course.target, course.route
        if course.move.moving:
            target += as_complex(course.move.velocity) * (world.time - self._time)
        if route.side:
            left = max(route.length - dot(here - course.start, route.direction), 0.0)
            route = Route(route.direction, left, route.side, route.corner, route.speed)
        else:
            route = Route(unit(target - here), abs(target - here))
        return self._drive(world, course, target, route, looks_ahead=False)

    def _drive(
        self, world: World, course: _Course, target: complex, route: Route, *, looks_ahead: bool
    ) -> Steering:
        move, grip, limits, obstacle_map = course[:4]
        pose, twist = world.me.pose, world.me.velocity
        here, velocity = complex(pose.x, pose.y), complex(twist.vx, twist.vy)
        turn = 0.0 if move.heading is None else wrap(move.heading - pose.heading)
        # A point on the way round, or in place of the target, is not the one to rush through.
        direct = not route.side and (move.moving or abs(target - as_complex(move.target)) < 0.3)
        reference = Reference(
            world.time,
            route.direction * route.length,
            velocity,
            as_complex(move.velocity) if direct or move.moving else 0j,
            move.moving,
            move.arrive_in if direct else None,
            limits,
            pose.heading,
            turn,
            twist.omega,
        )
        if direct and self._law.may_curve and limits.speed > 0.8 * self._limits.speed:
            capped = move.max_acceleration is not None or move.max_turn_rate is not None or grip
            reference.room = (
                0.0 if capped or move.heading is None else _room(obstacle_map, here, target)
            )
        output = self._law.control(reference)
        if not direct and move.arrive_in is not None:
            output.on_time = output.arrival is not None and output.arrival <= move.arrive_in
        self._keep_clear(output, obstacle_map, here, target, reference, route, looks_ahead)
        heading = pose.heading if move.heading is None else move.heading
        path = (as_vec(route.corner), as_vec(target)) if route.side else (as_vec(target),)
        return Steering(
            self._step(output, reference, move, grip),
            grip,
            None,
            Pose(target.real, target.imag, heading),
            path,
            output.arrival,
            output.on_time,
        )

    def _limits_of(self, move: GoTo) -> Limits:
        own = self._limits
        if move.max_speed is None and move.max_acceleration is None:
            return own
        speed = inf if move.max_speed is None else move.max_speed
        acceleration = inf if move.max_acceleration is None else move.max_acceleration
        return Limits(
            clamp(speed, _LEAST_LIMIT, own.speed),
            clamp(acceleration, _LEAST_LIMIT, own.acceleration),
            own.share,
        )

    def _route(
        self,
        world: World,
        move: GoTo,
        obstacle_map: ObstacleMap,
        here: complex,
        velocity: complex,
        limits: Limits,
    ) -> tuple[complex, Route]:
        """The point to make for, which is the target if that is free, and the way there."""
        predictive = self._motion.avoidance == "predictive"
        shapes = obstacle_map.standing() if predictive else obstacle_map.zones
        field = world.settings.field
        entered = [zone for zone in obstacle_map.zones if zone.depth(here) > ZONE_MARGIN]
        in_goal = abs(here.real) > field.length / 2 and abs(here.imag) < field.goal_width / 2
        if entered and in_goal:
            # The shortest way out of a goal may lead through its net.
            target = complex(copysign(field.length / 2 - 1, here.real), here.imag)
        elif entered:
            target = obstacle_map.nearest_free(here, shapes, as_complex(move.target))
        else:
            target = self._free_target(as_complex(move.target), obstacle_map, shapes, here)
        if entered:
            shapes = [shape for shape in shapes if shape not in entered]
        route = find_route(
            obstacle_map, shapes, here, velocity, target, limits.acceleration, self._side
        )
        self._side = route.side
        return target if route.stand_in is None else route.stand_in, route

    def _free_target(
        self, wanted: complex, obstacle_map: ObstacleMap, shapes: list[Shape], here: complex
    ) -> complex:
        """A stand-in for a taken target is kept while it serves, or noise would move it about."""
        free, old = obstacle_map.nearest_free(wanted, shapes, here), self._stand_in
        if free == wanted:
            self._stand_in = None
            return free
        if old is not None and any(shape.depth(old) > _SAME_PLACE for shape in shapes):
            old = obstacle_map.nearest_free(old, shapes, here)
        if old is None or abs(old - wanted) > _STILL_SERVES * abs(free - wanted) + _SAME_PLACE:
            old = free
        self._stand_in = old
        return old

    def _keep_clear(
        self,
        output: ControlOutput,
        obstacle_map: ObstacleMap,
        here: complex,
        target: complex,
        reference: Reference,
        route: Route,
        looks_ahead: bool,
    ) -> None:
        limits = self._limits
        wanted = (
            output.velocity if reference.room else limited(output.velocity, reference.limits.speed)
        )
        safe = limited(wanted, route.speed)
        if reference.limits.speed < limits.speed:
            limits = Limits(reference.limits.speed, limits.acceleration)
        if self._motion.avoidance == "predictive" and looks_ahead:
            self._swerve = dodge(
                obstacle_map, here, reference.velocity, safe, route.length, limits, self._swerve
            )
            safe = safe if self._swerve is None else self._swerve
        elif self._motion.avoidance == "tangent":
            obstacles = _discs(obstacle_map, here)
            goal, present = as_vec(target - here), as_vec(reference.velocity)
            safe = as_complex(avoid_by_tangent(as_vec(safe), goal, obstacles, present))
        safe = obstacle_map.brakeable(here, safe, limits.acceleration * self._limits.share)
        if self._swerve is not None:
            # Keeping off another robot comes before a skill's wish for gentleness.
            reference.limits, output.as_given = limits, False
        output.velocity = safe

    def _step(self, output: ControlOutput, reference: Reference, move: GoTo, grip: bool) -> Twist:
        """The velocity to have one cycle from now."""
        wanted, turn, omega = output.velocity, reference.turn, output.omega
        present, rate = reference.velocity, move.heading_rate
        if self._differential:
            final = None if move.heading is None else turn
            distance = inf if reference.arrival else abs(reference.offset)
            speed, turn = self._differential.follow(
                wanted, distance, reference.heading, final, not grip
            )
            forward = rect(1.0, reference.heading)
            wanted, present, omega, rate = forward * speed, forward * dot(present, forward), None, 0
        change = limited(wanted - present, reference.limits.acceleration * self._period)
        if omega is None:
            omega = self._turning.rate(turn, reference.omega, present, change / self._period, rate)
        if move.max_turn_rate is not None:
            omega = clamp(omega, -abs(move.max_turn_rate), abs(move.max_turn_rate))
        if not output.as_given or move.max_acceleration is not None:
            wanted = present + change
        return Twist(wanted.real, wanted.imag, omega)


def _discs(obstacle_map: ObstacleMap, here: complex) -> list[MovingDisc]:
    return [
        MovingDisc(as_vec(body.centre - here), body.radius, as_vec(body.velocity))
        for body in obstacle_map.bodies
    ]


def _room(obstacle_map: ObstacleMap, here: complex, target: complex) -> float:
    """The least distance from the straight line to anything, wherever that may move."""
    points = (here, (here + target) / 2, target)
    reach = obstacle_map.reach
    return min(
        *[min(reach.real - abs(point.real), reach.imag - abs(point.imag)) for point in points],
        *[-zone.depth(point) for zone in obstacle_map.zones for point in points],
        *[
            distance_to_segment(body.centre, here, target)
            - body.radius
            - abs(body.velocity) * body.moves_for
            for body in obstacle_map.bodies
        ],
    )


def _is_usable(move: GoTo) -> bool:
    """A NaN or an absurd figure stops the robot. Only the limits may be infinite."""
    target = move.target
    size = abs(target.x) + abs(target.y) + abs(move.velocity.x) + abs(move.velocity.y)
    size += abs(move.heading or 0.0) + abs(move.heading_rate) + abs(move.margin or 0.0)
    limits = (move.max_speed or 0.0) + (move.max_acceleration or 0.0) + (move.max_turn_rate or 0.0)
    return size < 1e6 and limits >= 0 and isfinite(move.arrive_in or 0.0)
