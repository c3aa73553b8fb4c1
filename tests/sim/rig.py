"""A bare field with hand-driven robots."""

from attrs import evolve

from teamrt.config.settings import Settings
from teamrt.config.tables.platform import PLATFORMS
from teamrt.config.tables.simulator import SimulatorSettings
from teamrt.geometry import ORIGIN, STILL, ZERO, Vec
from teamrt.motion.drive.kinematics import Kinematics
from teamrt.record.truth import TICK, BallTruth
from teamrt.sim.physics.robot import Placement
from teamrt.sim.physics.space import Obstacle, Physics


def ball_at(x, y, vx=0.0, vy=0.0, height=0.0, climb=0.0):
    return BallTruth(Vec(x, y), Vec(vx, vy), height, climb)


def rig(ball=None, *, pose=ORIGIN, preset="msl", team="us", obstacles=(), ideal=False, **hidden):
    platform = PLATFORMS[preset]
    settings = evolve(Settings(), platform=platform, simulator=SimulatorSettings(**hidden))
    robots = [Placement(team, 2, pose, platform)] if pose else []
    still = [Obstacle(Vec(*place), ZERO) for place in obstacles]
    return Physics(settings, 1, robots, ball, still, ideal=ideal)


def run(physics, seconds, twist=STILL):
    """`twist` may be a function of the time since this call; None sends no commands."""
    contacts = []
    for tick in range(round(seconds / TICK)):
        if physics.robots and twist is not None:
            robot = physics.robots[0]
            wanted = twist(tick * TICK) if callable(twist) else twist
            robot.drive(Kinematics(robot.platform).wheel_speeds(wanted))
        physics.step()
        contacts += physics.contacts
    return contacts


def frames_of(field, seconds):
    frames = []
    for _ in range(round(seconds / 0.1)):
        run(field, 0.1, None)
        frames += field.robots[0].take_frames()
    return frames
