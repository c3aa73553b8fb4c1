"""The keeper's states, played in the simulator and judged from its truth."""

from math import cos, pi, sin

import pytest
from attrs import evolve

from roles.catalogue import make_roles
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.decide.selector import Selector
from teamrt.game.commands import Command
from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import Drill, DrillBall, DrillCall, DrillRobot
from teamrt.sim.judge import Foul
from teamrt.sim.lockstep import Simulation
from tests.worlds import mate, world

GOAL = Vec(-11.0, 0.0)
HOME = (-10.3, 0.0, 0.0)


def play(ball, duration, pose=HOME, others=(), until=lambda snapshot: False, **drill):
    robots = (DrillRobot(7, Pose(*pose), task="keep"), *others)
    simulation = Simulation.of_drill(SOFTWARE, Drill(duration, ball=ball, robots=robots, **drill))
    run = []
    for snapshot in simulation:
        run.append(snapshot)
        if simulation.ball_exit or until(snapshot):
            break
    assert simulation.failures == []
    assert not (simulation.ball_exit and simulation.ball_exit.scorer), "a goal"
    return run


def keeper(snapshot):
    return snapshot.truth.robot(7)


def skills(run):
    return {each.outputs["us", 7].decision.skill for each in run if each.outputs}


def cleared(snapshot):
    return snapshot.truth.ball.position.x > -8 and snapshot.truth.ball.velocity.x > 1


def chosen(seen):
    return Selector(seen.settings).select(seen, make_roles(Settings())["keeper"]).skill


def test_a_hard_shot_at_the_corner_is_saved():
    assert "save" in skills(play(DrillBall(Vec(-3, 0), Vec(-8, 0.9)), 1.5))


def test_the_keeper_gets_under_a_lob_that_would_clear_it():
    # 8.1 m/s at 0.6 rad is 1.0 m up above the arc, 5.3 m in front of the line less 0.9 m.
    lob = DrillBall(Vec(-5.7, 0), Vec(-8.1 * cos(0.6), 0), climb=8.1 * sin(0.6))
    assert min(keeper(each).pose.x for each in play(lob, 1.6)) < -10.6


def test_a_bouncing_shot_is_saved():
    play(DrillBall(Vec(-4, 1), Vec(-6, -1.5), height=0.8, climb=1.0), 1.8)


@pytest.mark.parametrize("heading", [0.0, pi / 2, -pi / 2])
def test_the_scout_saves_whichever_way_it_stands(heading):
    play(DrillBall(Vec(-4, 0), Vec(-3.2, 0.42)), 3.0, (-10.3, 0, heading), platform="scout")


@pytest.mark.parametrize("velocity", [(-6, 2.5), (-0.5, -4)], ids=["wide", "a pass"])
def test_a_ball_that_is_no_shot_is_not_chased(velocity):
    run = play(DrillBall(Vec(-6, 1), Vec(*velocity)), 1.0)
    assert "save" not in skills(run)
    assert max(keeper(each).pose.position.distance_to(GOAL) for each in run) < 1.0


@pytest.mark.parametrize("platform", ["msl", "scout"])
def test_the_keeper_comes_to_rest_on_the_arc_between_ball_and_goal(platform):
    run = play(DrillBall(Vec(-7, 3)), 3.5, (-10.3, 0, pi / 2), platform=platform)
    place = keeper(run[-1]).pose.position
    assert place.distance_to(GOAL) == pytest.approx(0.6, abs=0.1)
    assert place.distance_to_segment(GOAL, Vec(-7, 3)) < 0.2
    assert max(keeper(each).velocity.speed for each in run[-25:]) < 0.15


@pytest.mark.parametrize(
    ("ball", "pose"),
    [
        ((-9.3, 1.5), HOME),
        ((-10.6, 2.5), HOME),
        ((-10.1, 0.0), (-9.3, 0, 0)),
        ((-10.7, 0.1), (-10.0, 0, 0)),
        ((-10.85, -0.6), (-10.0, -0.5, 0)),
    ],
    ids=["in front", "beside the goal", "behind", "close behind", "on the line"],
)
def test_a_loose_ball_is_cleared_and_never_put_in(ball, pose):
    run = play(DrillBall(Vec(*ball)), 8.0, pose, until=cleared)
    assert cleared(run[-1])
    assert sum(keeper(each).has_ball for each in run) * 0.02 < 3.0


def test_a_caught_ball_is_passed_to_a_free_team_mate():
    others = (DrillRobot(2, Pose(-4, -2, pi)), DrillRobot(3, Pose(-4, 3, pi)))
    run = play(DrillBall(Vec(-10.0, 0)), 5.0, others=others, until=cleared)
    assert any(each.outputs["us", 7].report.pass_plan for each in run[5:])
    assert cleared(run[-1])


def test_the_keeper_returns_and_waits_for_an_unseen_ball():
    run = play(None, 3.5, (-7, 3, 2))
    assert {"return_to_goal", "wait_for_ball"} <= skills(run)
    assert keeper(run[-1]).pose.position.distance_to(Vec(-10.3, 0)) < 0.1


def test_the_keeper_stays_in_the_goal_area_until_a_penalty_is_kicked():
    calls = (DrillCall(0.1, Command.PENALTY, "them"), DrillCall(1.5, Command.START))
    run = play(DrillBall(Vec(-7.4, 0)), 2.5, (-10.0, 0.3, 0), referee=calls)
    assert max(keeper(each).pose.x for each in run[70:]) < -11 + 0.75
    assert not [r for each in run for r in each.rulings if isinstance(r, Foul)]


@pytest.mark.parametrize(
    ("others", "skill"),
    [
        ({}, "collect"),
        ({"mates": [mate(2, -8.5, 1, role="attacker", time_to_ball=0.7)]}, "keep_goal"),
        ({"mates": [mate(2, -2, 1, role="attacker", time_to_ball=2.5)]}, "collect"),
        ({"opponents": [(-8.2, 1)]}, "keep_goal"),
    ],
)
def test_a_loose_ball_is_left_to_whoever_is_sooner(others, skill):
    assert chosen(world(HOME, robot=1, ball=(-9.2, 1), **others)) == skill


def test_a_doubtful_pose_is_put_right_on_the_move_but_a_shot_comes_first():
    def doubting(**ball):
        seen = world(HOME, robot=1, **ball)
        return evolve(seen, me=evolve(seen.me, localised=False))

    assert chosen(doubting(ball=(0, 0))) == "relocalise"
    assert chosen(doubting(ball=(-5, 0), ball_velocity=(-8, 1))) == "save"


def test_the_scout_takes_a_ball_out_of_the_goal_mouth_sideways():
    ball = DrillBall(Vec(-10.6, 0.1))
    run = play(ball, 12.0, (-9.95, 0.3, 0.7), until=cleared, platform="scout")
    assert cleared(run[-1])
