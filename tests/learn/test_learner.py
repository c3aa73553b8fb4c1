from math import inf, nan
from random import Random

import pytest
from attrs import asdict, evolve
from pytest import approx

from teamrt.ball.course import ball_after, kicked
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.config.tables.field import BallModel
from teamrt.geometry import ORIGIN, STILL, ZERO, Pose, Twist, Vec
from teamrt.learn.learner import Learner
from teamrt.link.learnt import TABLES
from teamrt.link.messages import RobotReport
from teamrt.motion.commands import Kick
from teamrt.sim.drill import Drill, DrillRobot
from teamrt.sim.lockstep import Simulation
from teamrt.world.entities import Estimate, Mate, Me
from teamrt.world.percepts import BallSighting, DriveReport, VisionFrame

ME = Me(2, ORIGIN)


class Rig:
    """Gives a learner made-up senses, 50 times a second."""

    def __init__(self):
        self.learner, self.now, self.chance = Learner(Settings()), 0.0, Random(1)

    def step(self, present, obstacles=(), drive=(STILL, STILL)):
        self.now += 0.02
        balls = (BallSighting(present.ball.position),) if present.ball else ()
        frame = VisionFrame(self.now, balls=balls, obstacles=obstacles)
        report = DriveReport(self.now, measured=drive[1], commanded=drive[0])
        self.learner.see(self.now, [frame], report, present)

    def follow(self, course):
        """`course` gives the ball at a time since now."""
        for index in range(1, 150):
            ball = course(index * 0.02)
            noise = Vec(self.chance.gauss(0, 0.05), self.chance.gauss(0, 0.05))
            self.step(Estimate(ME, evolve(ball, position=ball.position + noise, uncertainty=0.05)))
        for _ in range(30):
            self.step(Estimate(ME))

    def kick(self, gain, carpet, aim=0.0, stopped_after=inf):
        self.learner.kicked(self.now, Kick(5.0))
        ball = kicked(Vec(0.3, 0), Vec.polar(5.0 * gain, aim), carpet)

        def course(time):
            moved = ball_after(ball, carpet, max(time - 0.03, 0))
            back = moved.velocity * 1.3 * max(time - stopped_after, 0)
            return evolve(moved, position=moved.position - back)

        self.follow(course)

    def watch(self, seconds, seen):
        place = Vec(3, 4)
        mate = Mate(3, Pose(place.x, place.y, 0), STILL, RobotReport(3))
        for _ in range(round(seconds / 0.02)):
            self.step(Estimate(ME, mates=(mate,)), (seen(place),))
        return self.learner.learnt


@pytest.mark.parametrize(("gain", "share"), [(0.85, 0.55), (1.05, 0.75), (0.7, 1.0)])
def test_five_kicks_tell_the_kicker_and_the_carpet(gain, share):
    rig = Rig()
    for _ in range(5):
        rig.kick(gain, BallModel(deceleration=0.45, roll_share=share), aim=0.03)
    learnt = rig.learner.learnt
    assert learnt.kick_gain * learnt.roll_share == approx(gain * share, rel=0.04)
    assert (learnt.deceleration, learnt.kick_aim) == approx((0.45, 0.03), rel=0.3)
    assert rig.learner.settings.platform.hardest_kick == approx(10 * learnt.kick_gain)


@pytest.mark.parametrize("spoilt", [{"gain": 0.3}, {"gain": 1.0, "stopped_after": 1.0}])
def test_a_miskick_or_a_ball_that_something_unseen_stops_teaches_nothing(spoilt):
    rig = Rig()
    rig.kick(carpet=BallModel(), **spoilt)
    assert rig.learner.learnt is None or rig.learner.learnt.kick_gain is None


def test_rolling_balls_tell_the_carpet_alone():
    rig, carpet = Rig(), BallModel(deceleration=0.5)
    ball = evolve(kicked(Vec(-4, 3), Vec(3, 0), carpet), slip=ZERO)
    for _ in range(3):
        rig.follow(lambda time: ball_after(ball, carpet, time))
    learnt = rig.learner.learnt
    assert (learnt.deceleration, learnt.kick_gain) == (approx(0.5, abs=0.04), None)


def test_a_team_mate_tells_the_cameras_scale_skew_and_scatter():
    rig = Rig()

    def seen(place):
        blur = Vec(rig.chance.gauss(0, 0.15), rig.chance.gauss(0, 0.15))
        return (place * 1.05).rotated(0.02) + blur

    learnt = rig.watch(60, seen)
    assert (learnt.range_scale, learnt.camera_skew) == approx((1.05, 0.02), abs=0.008)
    assert learnt.obstacle_offset == approx(0.15, abs=0.03)


def test_estimates_are_bounded_and_no_other_setting_changes():
    rig = Rig()
    assert rig.watch(200, lambda place: place * 1.3).range_scale == 1.15
    rig.watch(1, lambda place: Vec(nan, inf))
    rig.kick(1.1, BallModel())
    given, now = asdict(Settings()), asdict(rig.learner.settings)
    changed = {(t, key) for t in given for key in given[t] if given[t][key] != now[t][key]}
    assert changed <= {(table, key) for key, table in TABLES.items()}
    assert rig.learner.settings.world.range_scale == 1.15


def test_stalled_wheels_are_no_delay():
    rig = Rig()
    for index in range(300):
        rig.step(Estimate(ME), drive=(Twist(3 * 0.02 * abs(index % 60 - 30), 0, 0), STILL))
    assert rig.learner.learnt is None


@pytest.mark.parametrize(("learning", "delay"), [(True, 0.09), (False, 0.06)])
def test_driving_tells_the_delay_unless_learning_is_off(learning, delay):
    robot = DrillRobot(2, Pose(-6, 0, 0), task="goto", target=(2, 2, 2))
    tables = {"simulator": {"extra_delay": 0.03}, "agent": {"learning": learning}}
    *_, last = Simulation.of_drill(SOFTWARE, Drill(4.5, robots=(robot,), settings=tables))
    platform = last.outputs["us", 2].world.platform
    assert (platform.delay, platform.camera_delay) == approx((delay, 0.03), abs=0.005)


@pytest.mark.parametrize(("gain", "share"), [(0.85, 0.75), (1.05, 0.55)])
def test_a_weak_kicker_is_told_from_a_long_slide(gain, share):
    rig = Rig()
    for _ in range(5):
        rig.kick(gain, BallModel(roll_share=share))
    assert rig.learner.learnt.kick_gain == approx(gain, rel=0.05)
