"""The floor test in lockstep: a miswired robot, a ball, and a person who says what happened."""

import tomllib
from collections.abc import Callable, Sequence
from math import hypot, pi

import numpy as np
import trio
from attrs import evolve, frozen

from teamrt.agent.corrections import VisionCorrection, WheelCorrection
from teamrt.checkup.finding import Finding
from teamrt.checkup.floor import procedure
from teamrt.checkup.floor.port import Senses
from teamrt.config.settings import Settings
from teamrt.config.structure import structure
from teamrt.config.tables.drivers import DriverSettings
from teamrt.geometry import ZERO, Pose, Twist, Vec, wrap
from teamrt.motion.commands import Kick
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.record.truth import TICK, BallTruth
from teamrt.sim.physics.robot import Placement
from teamrt.sim.physics.space import Physics
from teamrt.studies.bringup.miswired import Mistakes
from teamrt.world.percepts import BallSighting, VisionFrame

START = Pose(-2.0, 1.0, 0.1)
BALL = Vec(0.6, 0.02)
_TICKS = 4  # between two commands: 50 Hz, the least that `agent.wheel_rate` allows
_RIGHT = 0.15  # error as a share, and in rad; the least of the mistakes that are tried gives 0.5


@frozen
class Result:
    findings: list[Finding]
    lines: str
    #: With those lines.
    settings: Settings


class Lab:
    """The floor test's port. `ball` is in the robot's frame."""

    def __init__(
        self,
        settings: Settings,
        mistakes: Mistakes,
        seed: int = 1,
        start: Pose = START,
        ball: Vec | None = BALL,
    ) -> None:
        self.settings, self.mistakes, self._start = settings, mistakes, start
        placement = Placement("us", 1, start, settings.platform)
        lying = None if ball is None else BallTruth(start.to_field(ball), ZERO)
        self.physics = Physics(settings, seed, [placement], lying)
        self.robot = self.physics.robots[0]
        self._to_wheels = mistakes.wheel_matrix(settings.platform)
        self._to_outputs = np.linalg.pinv(self._to_wheels, 1e-9)
        self._before = start
        self.lines = ""
        #: Whether the person answers anything but the confirmation.
        self.answers = True
        #: Changes what the test senses, as a fault would.
        self.spoil: Callable[[Senses], Senses] = lambda senses: senses
        #: The robot's greatest distance from its start, and its top speed.
        self.furthest = self.fastest = 0.0

    def run(self) -> Result:
        findings: list[Finding] = []
        trio.run(procedure.floor_test, self.settings, 1, self, findings.append)
        for _ in range(round(0.5 / TICK)):  # as it brakes
            self.drive([0.0] * len(self._to_wheels))
            self.step()
        return Result(findings, self.lines, with_lines(self.settings, self.lines))

    def drive(self, outputs: Sequence[float]) -> None:
        self.robot.drive((self._to_wheels @ outputs).tolist())

    def step(self) -> None:
        self.physics.step()
        body, start = self.robot.chassis, self._start
        self.furthest = max(self.furthest, hypot(body.x - start.x, body.y - start.y))
        self.fastest = max(self.fastest, hypot(body.vx, body.vy))

    def sense(self) -> Senses:
        wheels = self.robot.wheels()
        wheels = evolve(wheels, speeds=tuple((self._to_outputs @ wheels.speeds).tolist()))
        frames = [self.mistakes.garble(frame) for frame in self.robot.take_frames()]
        return self.spoil(Senses(self.physics.tick * TICK, frames, wheels, self.robot.kicker()))

    async def exchange(self, speeds: Sequence[float], grip: bool) -> Senses:
        self.drive(speeds)
        self.robot.grip(grip)
        for _ in range(_TICKS):
            self.step()
        return self.sense()

    def kick(self, kick: Kick) -> None:
        self.robot.kick(kick)

    def tell(self, text: str) -> None:
        self._before = self.robot.truth().pose

    def keep(self, lines: str) -> None:
        self.lines = lines

    async def ask(self, question: str) -> str:
        return self.answer(question)

    def answer(self, question: str) -> str:
        """By what the robot has truly done since the person was last told something."""
        pose = self.robot.truth().pose
        step = self._before.step_to(pose)
        if question == procedure.CONFIRM:
            return "yes"
        seen = {
            procedure.TURNED: "left" if step.heading > 0 else "right",
            procedure.DROVE: str(round(-step.position.angle / (pi / 6)) % 12 or 12),
            procedure.FACES: ("theirs", "left", "ours", "right")[
                round(pose.heading / (pi / 2)) % 4
            ],
        }
        return seen[question] if self.answers else ""


def with_lines(settings: Settings, lines: str) -> Settings:
    tables = tomllib.loads(lines).get("robot", {}).get("1", {}).get("drivers", {})
    read = structure(tables, DriverSettings, "the floor test's lines")
    drivers = evolve(settings.drivers, **{name: getattr(read, name) for name in tables})
    return evolve(settings, drivers=drivers)


def flaws(settings: Settings, mistakes: Mistakes) -> list[str]:
    """What an agent with these settings would still get wrong on that robot."""
    platform, kinematics = settings.platform, Kinematics(settings.platform)
    wiring = WheelCorrection(platform, settings.drivers.wiring)
    found = []
    sideways = float(platform.drive == "omni")
    for twist in (Twist(1, 0, 0), Twist(0, sideways, 0), Twist(0, 0, 1)):
        wheels = mistakes.wheel_matrix(platform) @ wiring.command(kinematics.wheel_speeds(twist))
        got = kinematics.twist(wheels.tolist())
        if hypot(got.vx - twist.vx, got.vy - twist.vy, got.omega - twist.omega) > _RIGHT:
            found.append("wheels")
    vision = VisionCorrection(settings.drivers.conventions)
    for pose, ball in ((Pose(3, 1, 0.5), Vec(1, 0)), (Pose(-1, 2, -2.0), Vec(0, 1))):
        given = None if settings.simulator.vision == "lines" else pose
        frame = vision.frame(mistakes.garble(VisionFrame(0.0, given, (BallSighting(ball),))))
        if frame.balls[0].position.distance_to(ball) > _RIGHT:
            found.append("sightings")
        if given is None:
            continue
        if frame.pose is None or frame.pose.position.distance_to(pose.position) > _RIGHT:
            found.append("position")
        if frame.pose is None or abs(wrap(frame.pose.heading - pose.heading)) > _RIGHT:
            found.append("heading")
    return sorted(set(found))
