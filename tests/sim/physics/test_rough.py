from math import exp, radians
from statistics import correlation, mean, stdev

import pytest
from attrs import evolve
from pytest import approx

from teamrt.config.settings import Settings
from teamrt.config.tables.rough import RoughSettings
from teamrt.errors import InputError
from teamrt.geometry import Twist, Vec
from teamrt.motion.commands import Kick
from teamrt.sim.arena import Arena
from teamrt.sim.drill import Drill, DrillBall
from teamrt.sim.physics.errors import RobotErrors
from tests.sim.rig import ball_at, frames_of, rig, run

TRUE_MIRROR = {"range_error": 0.0, "mirror_offset": 0.0, "camera_skew": 0.0}
NO_NOISE = {"noise_factor": 0.0, "obstacle_error": 0.0}
ROUGH = Drill(1.0, conditions="rough").applied_to(Settings())


def rough(ball=None, obstacles=(), **errors):
    hidden = {"false_balls": 0.0, "missed_balls": 0.0, "dropped_frames": 0.0}
    errors = RoughSettings(**errors)
    return rig(ball, obstacles=obstacles, conditions="rough", rough=errors, **hidden)


def test_noise_is_doubled_and_lasts():
    frames = frames_of(rough(ball_at(4, 0), **TRUE_MIRROR), 40)
    seen = [frame.balls[0].position.x for frame in frames]
    assert stdev(seen) == approx(2 * (0.01 + 0.005 * 4**2), rel=0.15)
    assert correlation(seen[:-10], seen[10:]) == approx(exp(-1), abs=0.12)


def test_the_mirror_and_the_stamps_are_off_by_what_was_drawn():
    field = rough(ball_at(5, 0), **NO_NOISE)
    errors, frame = field.robots[0].errors, frames_of(field, 0.1)[0]
    seen = frame.balls[0].position.rotated(-errors.camera_skew)
    assert seen.distance_to(Vec(5 * (1 + errors.range_error), 0)) == approx(0.02)
    assert 0 < frame.captured == errors.late_stamps <= 0.01


@pytest.mark.parametrize(("distance", "share"), [(5.9, 1.0), (7.5, 0.5), (8.7, 0.1)])
def test_detection_fades(distance, share):
    frames = frames_of(rough(ball_at(distance, 0), [(0, distance)]), 5)
    assert mean(len(frame.balls) for frame in frames) == approx(share, abs=0.08)
    assert mean(len(frame.obstacles) for frame in frames) == approx(share, abs=0.08)


@pytest.mark.parametrize(("height", "seen"), [(0.35, [(4.0, 0.0)]), (0.71, [])])
def test_a_ball_in_the_air_is_projected_onto_the_ground(height, seen):
    frame = frames_of(rough(ball_at(2, 0, height=height), **NO_NOISE, **TRUE_MIRROR), 0.1)[0]
    assert [(ball.position.x, ball.height) for ball in frame.balls] == seen


@pytest.mark.parametrize(("gap", "counts"), [(0.15, {1, 2}), (0.25, {2})])
def test_close_bodies_merge_at_times(gap, counts):
    frames = frames_of(rough(obstacles=[(3, 0), (3, 0.5 + gap)]), 10)
    assert {len(frame.obstacles) for frame in frames} == counts


def test_the_pose_wanders_goes_missing_and_jumps():
    frames = frames_of(rough(pose_gaps=0.2, pose_jumps=0.2, wander_time=0.2), 40)
    poses = [frame.pose for frame in frames if frame.pose]
    near = [pose for pose in poses if pose.position.length < 0.5]
    assert 0.03 < 1 - len(poses) / len(frames) < 0.25
    assert 0.03 < 1 - len(near) / len(poses) < 0.25
    assert stdev(pose.x for pose in near) == approx(0.054, rel=0.2)
    assert stdev(pose.heading for pose in near) == approx(radians(1.1), rel=0.2)


def test_wheels_kicker_and_mouth_are_off():
    field = rough(ball_at(0.3, 0), kick_gain=(0.5, 0.5))
    robot = field.robots[0]
    run(field, 0.1)
    assert mean(robot.kicker().has_ball for _ in range(2000)) == approx(0.97, abs=0.01)
    robot.kick(Kick(8.0))
    (kick,) = [contact for contact in run(field, 0.1) if contact.kind == "kick"]
    assert kick.speed == approx(4.0, rel=0.1)
    assert kick.time - 0.1 == approx(0.03 + robot.errors.extra_delay, abs=0.003)
    run(field, 1.0, Twist(0, 0, 1.0))
    assert robot.truth().velocity.omega == approx(mean(robot.errors.wheel_sizes)) != 1.0


def test_each_robot_and_match_has_its_own_errors_and_sparring_teams_have_none():
    one, other = Arena.for_match(ROUGH, 1, "wall"), Arena.for_match(ROUGH, 2, "wall")
    assert len({one.robot("us", 2).errors, one.robot("us", 3).errors, RobotErrors()}) == 3
    assert one.robot("them", 2).errors == RobotErrors()
    assert Arena.for_match(ROUGH, 1, None).robot("them", 2).errors != RobotErrors()
    carpets = [arena.physics.true_settings().ball.deceleration for arena in (one, other)]
    assert 0.25 <= min(carpets) < max(carpets) <= 0.5


def test_a_drill_changes_single_errors_and_may_fix_the_carpet():
    tables = {"simulator": {"rough": {"link_loss": 0.5}}}
    drill = Drill(1.0, ball=DrillBall(Vec(0, 0), deceleration=0.7), settings=tables)
    expected = RoughSettings(link_loss=0.5, ball_deceleration=(0.7, 0.7))
    assert drill.applied_to(ROUGH).simulator.rough == expected
    with pytest.raises(InputError, match=r"kick_gain: .* give the smaller number first"):
        evolve(drill, settings={"simulator": {"rough": {"kick_gain": [1, 0.5]}}}).applied_to(ROUGH)
