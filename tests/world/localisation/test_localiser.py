"""Through the world model, on the simulator's line points."""

from math import pi
from random import Random

import pytest
from attrs import evolve

from teamrt.agent.cycle import Cycle, CycleInput
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.config.tables.localisation import LocalisationSettings
from teamrt.decide.role import Task
from teamrt.game.state import GameState, Period
from teamrt.geometry import Pose, Vec, wrap
from teamrt.link.messages import CoachOrders, Heard, RobotReport, SeenBall
from teamrt.sim.drill import Drill, DrillRobot, Obstacle
from teamrt.sim.physics.line_sensor import LineSensor
from teamrt.studies.study import Experiment
from teamrt.world.model import WorldModel
from teamrt.world.percepts import BallSighting, DriveReport, KickerReading, VisionFrame
from tests.world.scene import faults

OURS, THEIRS = Pose(-4.0, 3.0, 0.7), Pose(6.5, -2.0, -2.0)
BALL = Vec(3.0, -1.0)


class Standing:
    """A robot whose wheels do not turn."""

    def __init__(self, start="own-half"):
        settings = Settings(localisation=LocalisationSettings(start=start))
        self.model, self.now = WorldModel(settings, 2), 0.0
        self.sensor = LineSensor(settings.field, settings.simulator, 0.25, Random(1), ideal=False)

    def frame(self, pose, compass=None):
        self.now += 0.02
        balls, points = (BallSighting(pose.to_local(BALL)),), self.sensor.points(pose, ())
        return VisionFrame(self.now, None, balls, (), points, compass, in_venue=True)

    def stand(self, pose, seconds, compass=None, mates=()):
        for _ in range(round(seconds * 50)):
            frame = self.frame(pose, compass)
            reports = [RobotReport(n, Pose(0, n, 0), ball=SeenBall(ball)) for n, ball in mates]
            heard = [Heard(report, self.now) for report in reports]
            drive = DriveReport(self.now)
            estimate = self.model.update(self.now, [frame], drive, KickerReading(), heard)
        return estimate


def at(estimate, pose):
    me = estimate.me
    turn = abs(wrap(me.pose.heading - pose.heading))
    return me.localised and me.position.distance_to(pose.position) < 0.1 and turn < 0.05


def test_the_start_side_decides_when_nothing_else_does():
    assert at(Standing().stand(OURS, 0.4), OURS)
    assert at(Standing().stand(THEIRS, 0.4), THEIRS.mirrored())
    assert at(Standing("their-half").stand(THEIRS, 0.4), THEIRS)


def test_the_search_is_spread_over_frames():
    assert faults(Standing().stand(OURS, 0.1)) == ("vision has not found the robot's pose",)


@pytest.mark.parametrize(("start", "pose"), [("unknown", OURS), ("own-half", Pose(0.1, 6, 1))])
def test_with_no_witness_it_waits_and_says_why(start, pose):
    estimate = Standing(start).stand(pose, 0.5)
    assert not estimate.me.localised
    assert "which half" in faults(estimate)[0]


def test_a_rough_compass_or_a_team_mate_beats_the_start_side():
    assert at(Standing().stand(THEIRS, 0.4, compass=THEIRS.heading + 0.9), THEIRS)
    assert at(Standing().stand(THEIRS, 0.4, mates=[(3, BALL)]), THEIRS)


def test_two_team_mates_turn_a_mirrored_robot_round_but_one_does_not():
    robot = Standing()
    robot.stand(THEIRS, 0.4)
    assert at(robot.stand(THEIRS, 1.2, mates=[(3, BALL)]), THEIRS.mirrored())
    assert at(robot.stand(THEIRS, 1.2, mates=[(3, BALL), (4, BALL)]), THEIRS)


def test_a_compass_must_object_for_long():
    robot = Standing()
    robot.stand(OURS, 0.4, compass=OURS.heading)
    robot.stand(OURS, 0.3, compass=OURS.heading + pi)
    assert at(robot.stand(OURS, 0.8, compass=OURS.heading), OURS)
    assert at(robot.stand(OURS, 1.2, compass=OURS.heading + pi), OURS.mirrored())


@pytest.mark.parametrize("moved", [Pose(7.3, -1.4, -1.6), Pose(8.0, -2.0, -2.0)])
def test_shoved_in_their_half_it_finds_itself_there_again(moved):
    robot = Standing()
    robot.stand(THEIRS, 0.4, compass=THEIRS.heading)
    assert at(robot.stand(moved, 1.0), moved)


def test_carried_far_it_starts_again():
    robot = Standing()
    robot.stand(THEIRS, 0.4, compass=THEIRS.heading)
    assert at(robot.stand(OURS, 1.0), OURS)


@pytest.mark.parametrize(("before", "after"), [(Period.FIRST_HALF, OURS.mirrored()), (None, OURS)])
def test_half_time_turns_the_pose_unless_the_robot_has_only_just_started(before, after):
    robot, settings = Standing(), Settings()
    cycle = Cycle(settings, 2, SOFTWARE.make_playbook(settings, 2, Task()))
    for period in [before] * 20 + [Period.HALF_TIME] * 20:
        frame = robot.frame(OURS)
        heard = (Heard(CoachOrders(GameState(period=period)), robot.now),) if period else ()
        given = CycleInput(robot.now, (frame,), DriveReport(robot.now), KickerReading(), heard)
        world = cycle.perceive(given)
    assert at(world.present, after)


def test_the_same_frames_give_the_same_estimate():
    assert Standing().stand(OURS, 0.5) == Standing().stand(OURS, 0.5)


def test_a_robot_drives_into_the_other_half_on_line_points_alone():
    target = Pose(6.0, -3.0, 1.0)
    robot = DrillRobot(2, Pose(-4.0, 2.0, 3.0), task="goto", target=(6.0, -3.0, 1.0))
    drill = Drill(6.0, robots=(robot,), obstacles=(Obstacle(Vec(-1.0, 0.6)),))
    drill = evolve(drill, settings={"simulator": {"vision": "lines", "compass": False}})
    snapshots = list(Experiment(SOFTWARE).simulation(drill, seed=1))
    assert not [contact for each in snapshots for contact in each.contacts]
    assert snapshots[-1].truth.robots[0].pose.position.distance_to(target.position) < 0.1
