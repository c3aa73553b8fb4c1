"""The receiver's side of a pass, and the marker that follows it."""

from math import pi

import pytest
from attrs import evolve

from teamrt.api import Drive, GoTo, Intent, PassPlan, Pose, Twist, Vec
from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.decide.passes.catch import Catcher
from teamrt.decide.passes.line import PassLine
from teamrt.decide.passes.passer import Passer
from teamrt.testing import make_world

PLAN = PassPlan(2, Vec(4.0, 1.2), 5.5)
MARKER = Vec(3.0, 0.0)


def offered(plan=PLAN, heading=0.0, **scene):
    """Robot 3 holds the ball at the origin, and offers it to robot 2."""
    scene = {"me": Pose(4, 0, pi), "holder": 3} | scene
    world = make_world(mates={3: Pose(0, 0, heading)}, **scene)
    (passer,) = world.mates
    return evolve(world, mates=(evolve(passer, report=evolve(passer.report, pass_plan=plan)),))


def rolling(ball, rolls, plan=PLAN, **scene):
    return offered(evolve(plan, kicked=True), holder=None, ball=ball, ball_velocity=rolls, **scene)


@pytest.mark.parametrize(
    ("heading", "opponents", "sets_off"),
    [(-2.5, [MARKER], False), (0.29, [MARKER], True), (-2.5, [], True)],
    ids=["the passer has yet to turn", "it has aimed", "nobody would follow"],
)
def test_a_marked_receiver_waits_for_the_passer(heading, opponents, sets_off):
    move, _ = Catcher().move(offered(heading=heading, opponents=opponents))
    assert isinstance(move, GoTo) and move.target == (PLAN.target if sets_off else Vec(4, 0))


def test_a_run_that_has_begun_is_not_broken_off():
    catcher = Catcher()
    catcher.move(offered(heading=0.29, opponents=[MARKER]))
    assert catcher.move(offered(heading=-2.5, opponents=[MARKER]))[0].target == PLAN.target


@pytest.mark.parametrize(("ahead", "faster"), [(1.0, True), (3.3, False)])
def test_a_late_receiver_runs_through_and_an_early_one_brakes(ahead, faster):
    # At 1.5 m/s, 0.5 m takes a third of a second; a ball at 3.3 m/s needs 0.3 s, or 1 s.
    plan = PassPlan(2, Vec(4.0, 0.0), 5.5)
    scene = {"me": Pose(4, -0.5, pi), "velocity": Vec(0, 1.5)}
    move, grips = Catcher().move(rolling(Vec(4 - ahead, 0), Vec(3.3, 0), plan, **scene))
    assert isinstance(move, Drive) and grips and (move.velocity.vy > 1.5) is faster


def test_a_marker_that_runs_at_the_receiver_does_not_move_it_off_the_line():
    plan = PassPlan(2, Vec(4.0, 0.0), 5.5)
    world = rolling(Vec(2, 0), Vec(3.3, 0), plan)
    (marker,) = make_world(opponents=[Vec(4, 1.2)]).opponents
    move, _ = Catcher().move(evolve(world, opponents=(evolve(marker, velocity=Vec(0, -2)),)))
    assert move.velocity.linear.length < 0.01


def test_a_ball_on_its_way_is_met_though_the_news_of_the_kick_is_lost():
    world = offered(me=Pose(4, 1, pi), holder=None, ball=Vec(2, 0.6), ball_velocity=Vec(4, 1.2))
    assert isinstance(Catcher().move(world)[0], Drive)


def steadied(ball):
    settings = Settings()
    rough = evolve(settings, world=evolve(settings.world, lasting_noise=3.0, obstacle_offset=0.15))
    line, plan = PassLine(), PassPlan(2, Vec(4.0, 0.0), 5.5)
    line.expect(offered(plan))
    return line.steadied(rolling(ball.position, ball.velocity, plan, settings=rough), plan, ball)


def test_the_line_of_a_pass_comes_from_where_the_ball_is_and_not_from_its_noisy_track():
    on_the_line = steadied(Ball(Vec(2.0, 0.0), Vec.polar(2.5, 0.2)))
    assert on_the_line.velocity.angle == pytest.approx(0.0)
    # v² = 5.5² - 2 * 4.9 * 1.7 while it slides, which gives 3.7 m/s. The track counts for less.
    assert (2.5 + 3.7) / 2 < on_the_line.velocity.length < 3.7
    assert 0.01 < steadied(Ball(Vec(2.3, 0.12), Vec(3.5, 0.0))).velocity.angle < 0.12 / 2


def test_a_deflected_pass_is_left_to_the_tracker():
    deflected = Ball(Vec(2.5, 0.2), Vec.polar(3.0, 0.9))
    assert steadied(deflected) == deflected


@pytest.mark.parametrize(("speed", "waits"), [(0.0, None), (2.0, "an opponent stood in the lane")])
def test_a_marker_is_taken_to_follow_a_running_receiver_before_its_track_shows_that(speed, waits):
    world = make_world(has_ball=True, mates={3: Pose(5, 0.4, pi)}, opponents=[Vec(4, 1.1)])
    (mate,) = world.mates
    mate = evolve(mate, velocity=Twist(0, -speed, 0), report=evolve(mate.report, receiving=True))
    passer = Passer()
    passer.carry_out(evolve(world, mates=(mate,)), Intent.pass_to(3, Vec(5, 0)))
    assert passer.waits == waits


def test_a_ball_far_out_of_reach_is_no_reason_to_sprint_blindly():
    world = rolling(Vec(3, 3), Vec(3.3, 0), PassPlan(2, Vec(4.0, 2.0), 5.5))
    assert isinstance(Catcher().move(world)[0], GoTo)
