from math import pi

import pytest

from teamrt.cli.simulation import SOFTWARE
from teamrt.geometry import Pose, Twist, Vec
from teamrt.motion.commands import Kick
from teamrt.sim.drill import Drill, DrillFault, DrillRobot
from teamrt.sim.lockstep import Simulation
from tests.sim.rig import ball_at, rig, run


def broken(kind, ball=None, pose=None, **keys):
    physics = rig(ball, pose=pose or Pose(0.0, 0.0, 0.0), ideal=True)
    physics.robots[0].set_faults([DrillFault(2, kind=kind, **keys)] if kind else [])
    return physics, physics.robots[0]


@pytest.mark.parametrize(
    ("kind", "keys", "turning", "reported"),
    [
        ("dead_wheel", {"wheel": 1}, (1, 0, 3), (1, 0, 3)),
        ("dead_drive", {}, (0, 0, 0), (0, 0, 0)),
        ("reversed_wheel", {"wheel": 2}, (1, 2, -3), (1, 2, 3)),
        ("swapped_wheels", {}, (2, 1, 3), (1, 2, 3)),
        ("swapped_wheels", {"wheel": 0, "other_wheel": 2}, (3, 2, 1), (1, 2, 3)),
    ],
)
def test_wheels(kind, keys, turning, reported):
    physics, robot = broken(kind, **keys)
    for _ in range(100):
        robot.drive((1, 2, 3))
        physics.step()
    assert robot.chassis.wheel_speeds == pytest.approx(turning, abs=0.01)
    assert robot.wheels().speeds == pytest.approx(reported, abs=0.01)


@pytest.mark.parametrize(
    ("kind", "keys", "events", "reading"),
    [
        (None, {}, ["grip", "kick"], (True, True, False)),
        ("dead_kicker", {}, ["grip"], (True, False, False)),
        ("dead_kicker", {"ready": True}, ["grip"], (True, True, False)),
        ("kicker_fault", {}, ["grip"], (True, False, True)),
        ("dead_handler", {}, ["kick"], (True, True, False)),
        ("mouth_stuck_off", {}, ["grip", "kick"], (False, True, False)),
    ],
)
def test_the_mouth(kind, keys, events, reading):
    physics, robot = broken(kind, ball_at(rig().robots[0].platform.hold_distance, 0), **keys)
    robot.grip(True)
    contacts = run(physics, 0.3)
    read = robot.kicker()
    robot.kick(Kick(3.0))
    contacts += run(physics, 0.2)
    assert [each.kind for each in contacts if each.kind != "ball"] == events
    assert (read.has_ball, read.ready, bool(read.fault)) == reading


@pytest.mark.parametrize(
    ("kind", "keys", "seen"),
    [
        ("pose_mirrored", {}, (-1, -2, 0.5 - pi)),
        ("pose_offset", {"offset": Vec(1, -1)}, (2, 1, 0.5)),
        ("heading_offset", {"angle": 1.0}, (1, 2, 1.5)),
    ],
)
def test_a_wrong_pose(kind, keys, seen):
    physics, robot = broken(kind, pose=Pose(1, 2, 0.5), **keys)
    run(physics, 0.2)
    pose = robot.take_frames()[-1].pose
    assert (pose.x, pose.y, pose.heading) == pytest.approx(seen)


def test_a_frozen_picture_has_new_stamps_and_a_silent_camera_no_frames():
    physics, robot = broken("camera_frozen")
    run(physics, 0.5, Twist(1.0, 0.0, 0.0))
    frames = robot.take_frames()
    assert len({f.captured for f in frames}) > 5 and len({f.pose for f in frames}) == 1
    robot.set_faults([DrillFault(2, kind="camera_silent")])
    run(physics, 0.2)
    assert robot.take_frames() == ()


def test_faults_of_the_robot_and_its_software_pass():
    kinds = {2: "off", 3: "agent_restart", 4: "radio_cut"}
    robots = tuple(DrillRobot(n, Pose(0, n, 0)) for n in kinds)
    faults = tuple(DrillFault(n, 0.2, kind, until=0.5) for n, kind in kinds.items())
    simulation = Simulation.of_drill(SOFTWARE, Drill(0.7, robots=robots, faults=faults))
    team = simulation.teams["us"]
    first = team.agents[3].cycle
    during = next(snapshot for snapshot in simulation if snapshot.time > 0.4)
    assert (list(during.outputs), team.radio.cut_off) == ([("us", 4)], {4})
    *_, after = simulation
    assert (len(after.outputs), team.radio.cut_off, after.faults) == (3, set(), ())
    assert team.agents[3].cycle is not first
