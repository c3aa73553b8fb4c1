"""Everything that moves on the field, and the pymunk space in which it collides."""

from collections.abc import Sequence
from typing import Any

import pymunk
from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.record.truth import (
    BALL_CONTACTS,
    TICK,
    BallExit,
    BallTruth,
    Contact,
    ContactKind,
    RobotId,
    Truth,
    ball_exit,
)
from teamrt.sim.faults.breakable import BreakableRobot
from teamrt.sim.physics.ball import BallBody
from teamrt.sim.physics.bodies import Mover, Stepper
from teamrt.sim.physics.errors import with_carpet
from teamrt.sim.physics.line_sensor import LineSensor
from teamrt.sim.physics.obstacle import Obstacle
from teamrt.sim.physics.robot import Placement, Robot
from teamrt.sim.physics.shapes import Kind, field_shapes, obstacle_shape, robot_shapes
from teamrt.sim.random_streams import stream

__all__ = ["Obstacle", "Physics"]

_MET_BY_ROBOTS: dict[Kind, ContactKind] = {
    Kind.HULL: "robot",
    Kind.OBSTACLE: "obstacle",
    Kind.GOAL: "goal",
    Kind.BARRIER: "barrier",
}


class Physics:
    def __init__(
        self,
        settings: Settings,
        seed: int,
        placements: Sequence[Placement],
        ball: BallTruth | None,
        obstacles: Sequence[Obstacle] = (),
        *,
        ideal: bool = False,
    ) -> None:
        self.tick = 0
        #: Those that began in the latest tick.
        self.contacts: list[Contact] = []
        self.last_touch: RobotId | None = None
        self.robots: list[BreakableRobot] = []
        self.ball: BallBody | None = None
        #: The simulator's figures, on the carpet that this seed has drawn.
        self.hidden = with_carpet(settings.simulator, stream(seed, "carpet"))
        self._settings = settings = evolve(settings, simulator=self.hidden)
        self._space = space = pymunk.Space()
        space.collision_slop = 0.002
        space.collision_bias = 0.7 ** (1 / TICK)  # an overlap shrinks by 30 % a tick
        space.add(*field_shapes(space.static_body, settings.field))
        if ball is not None:
            self.ball = BallBody(space, settings)
            self.ball.place(ball.position, ball.velocity, ball.height, ball.climb)
        self._owners: dict[pymunk.Body, Robot] = {}
        for placement in placements:
            self._add_robot(placement, seed, ideal)
        self._obstacles = [self._add_obstacle(obstacle) for obstacle in obstacles]
        pairs = zip(obstacles, self._obstacles, strict=True)
        self._walkers = [(obstacle, mover) for obstacle, mover in pairs if obstacle.waypoints]
        self._solids = [*(robot.chassis for robot in self.robots), *self._obstacles]
        self._stepper = Stepper(space, [*self._solids, self.ball] if self.ball else self._solids)
        space.on_collision(Kind.SKIN, Kind.BALL, pre_solve=self._robot_meets_ball)
        space.on_collision(Kind.BALL, None, post_solve=self._ball_rubs)
        for kind, name in _MET_BY_ROBOTS.items():
            space.on_collision(Kind.HULL, kind, begin=self._robot_meets_solid, data=name)
        self._look()

    def true_settings(self) -> Settings:
        """The settings of one who knows how the ball really moves."""
        ball = evolve(
            self._settings.ball,
            deceleration=self.hidden.ball_deceleration,
            roll_share=self.hidden.ball_roll_share,
            slide_deceleration=self.hidden.ball_slide_deceleration,
        )
        return evolve(self._settings, ball=ball)

    def _add_robot(self, placement: Placement, seed: int, ideal: bool) -> None:
        hidden, phase = self._settings.simulator, len(self.robots)
        robot = BreakableRobot(
            placement, hidden, lambda: self.tick, seed=seed, ideal=ideal, phase=phase
        )
        if hidden.vision == "lines" and placement.team == "us":
            field, chance = self._settings.field, stream(seed, "lines", *robot.id)
            robot.camera.lines = LineSensor(
                field, hidden, robot.platform.radius, chance, ideal=ideal
            )
        body, radius = robot.chassis.body, self._settings.ball.radius
        shapes = robot_shapes(body, robot.platform, radius, hidden.normal_restitution)
        self._space.add(body, *shapes)
        self.robots.append(robot)
        self._owners[body] = robot

    def _add_obstacle(self, obstacle: Obstacle) -> Mover:
        mover = Mover(pymunk.Body(body_type=pymunk.Body.KINEMATIC))
        mover.put(obstacle.position.x, obstacle.position.y)
        mover.vx, mover.vy = obstacle.velocity.x, obstacle.velocity.y
        radius = self._settings.platform.radius
        restitution = self._settings.simulator.normal_restitution
        self._space.add(mover.body, obstacle_shape(mover.body, radius, restitution))
        return mover

    def step(self) -> None:
        tick, ball = self.tick, self.ball
        self.contacts = []
        for robot in self.robots:
            if event := robot.mouth.act(tick, ball):
                self._note(robot, *event)
            robot.chassis.before_step(tick)
        for obstacle, mover in self._walkers:
            place = obstacle.walked_to((tick + 1) * TICK)
            mover.vx, mover.vy = (place.x - mover.x) / TICK, (place.y - mover.y) / TICK
        if ball is not None:
            ball.before_step(self.places)
        self._stepper.step()
        self.tick += 1
        self._look()

    def truth(self) -> Truth:
        return Truth(
            self.tick * TICK,
            None if self.ball is None else self.ball.truth(),
            tuple([robot.truth() for robot in self.robots]),
            tuple([Vec(x, y) for x, y in self.places[len(self.robots) :]]),
        )

    def ball_exit(self) -> BallExit | None:
        """How the ball lies outside the field, if it does."""
        ball, field = self.ball, self._settings.field
        if ball is None or (2 * abs(ball.x) < field.length and 2 * abs(ball.y) < field.width):
            return None
        return ball_exit(self.tick * TICK, ball.truth(), field, ball.radius)

    def change_ends(self) -> None:
        """Turn our frame round, so that every robot finds itself in the wrong half.

        A robot without power is carried across, and room is made for it.
        """
        carried = [Vec(r.chassis.x, r.chassis.y) for r in self.robots if not r.powered]
        for robot in self.robots:
            if robot.powered:
                pose, room = robot.truth().pose.mirrored(), 2.2 * robot.platform.radius
                at, inwards = pose.position, pose.position.unit() * -0.1
                while any(at.distance_to(other) < room for other in carried):
                    at += inwards
                robot.chassis.place(Pose(at.x, at.y, pose.heading))
        if self.ball is not None:
            self.ball.place(Vec(-self.ball.x, -self.ball.y))

    def _look(self) -> None:
        #: Of the robots, then of the obstacles.
        self.places: list[tuple[float, float]] = [(solid.x, solid.y) for solid in self._solids]
        for index, robot in enumerate(self.robots):
            if robot.camera.due <= self.tick:
                others = self.places[:index] + self.places[index + 1 :]
                robot.camera.capture(self.tick, self.ball, others)

    def _note(
        self, robot: Robot, kind: ContactKind, speed: float, other: Robot | None = None
    ) -> None:
        second = other.id if other else None
        self.contacts.append(Contact(self.tick * TICK, robot.id, kind, speed, second))
        if kind in BALL_CONTACTS:
            self.last_touch = robot.id

    def _robot_meets_ball(self, arbiter: pymunk.Arbiter, _space: pymunk.Space, _data: Any) -> None:
        assert self.ball is not None
        robot, speed = self._owners[arbiter.bodies[0]], _closing_speed(arbiter)
        robot.ball_tick = self.tick
        if arbiter.is_first_contact:
            self._note(robot, "ball", speed)
        restitution = robot.mouth.restitution(self.ball, speed)
        if restitution is not None:
            arbiter.restitution = restitution

    def _ball_rubs(self, arbiter: pymunk.Arbiter, _space: pymunk.Space, _data: Any) -> None:
        assert self.ball is not None
        towards, pressed = arbiter.normal, abs(arbiter.total_impulse.dot(arbiter.normal))
        self.ball.rub(Vec(towards.x, towards.y), arbiter.friction * pressed / self.ball.mass)

    def _robot_meets_solid(self, arbiter: pymunk.Arbiter, _space: pymunk.Space, kind: Any) -> None:
        first, second = arbiter.bodies
        self._note(self._owners[first], kind, _closing_speed(arbiter), self._owners.get(second))


def _closing_speed(arbiter: pymunk.Arbiter) -> float:
    first, second = arbiter.bodies
    return max(0.0, (first.velocity - second.velocity).dot(arbiter.normal))
