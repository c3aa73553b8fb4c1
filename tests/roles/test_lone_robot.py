"""The lab quick start's robot: alone, slow, and on 8 x 6 m."""

import pytest

from teamrt.api import Kick, Pose, Vec, shot_chance
from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.rules.kicks import legal_kick
from teamrt.rules.restrictions import Restrictions
from teamrt.sim.drill import Drill, DrillBall, DrillRobot
from teamrt.sim.lockstep import Simulation
from teamrt.testing import make_world

LAB = {
    "team": {"robots": [1], "keeper": False},
    "field": {"length": 8.0, "width": 6.0, "border": 0.5},
    "platform": {"max_speed": 1.0, "max_kick_speed": 3.0},
}


def play(robot, ball, duration, seed=1):
    """Where each kick was made, and where the ball first left the field after one."""
    settings = Drill(1.0, settings=LAB).applied_to(Settings())
    drill = Drill(duration, ball=DrillBall(Vec(*ball)), robots=(DrillRobot(1, Pose(*robot)),))
    kicks = []
    for each in Simulation.of_drill(SOFTWARE, drill, settings, seed=seed):
        at = each.truth.ball.position
        if kicks and not settings.field.contains(at, settings.ball.radius):
            return kicks, at
        kicks += [at for contact in each.contacts if contact.kind == "kick"]
    return kicks, None


@pytest.mark.parametrize("ball", [(-1.0, 0.0), (-0.5, -1.0), (-2.5, 2.0)])
def test_from_its_own_half_it_plays_the_ball_on_and_scores_from_theirs(ball):
    kicks, left_at = play((-3.0, 0.0, 0.0), ball, 20.0)
    assert kicks[-1].x > 0
    assert left_at.x > 4.0 and abs(left_at.y) < 0.5


@pytest.mark.parametrize("ball", [(4.12, 1.15), (4.3, -1.5), (1.0, 3.35)])
def test_a_ball_that_is_out_is_not_kicked_from_there(ball):
    kicks, _ = play((2.5, 1.0, 0.0), ball, 9.0)
    assert all(abs(at.x) < 4.11 and abs(at.y) < 3.11 for at in kicks)


@pytest.mark.parametrize(
    ("pose", "match_rules", "goes"),
    [
        ((3.0, 7.4, 0.0), True, False),
        ((11.4, 3.0, -1.57), True, False),
        ((3.0, 7.3, -1.57), True, True),  # a throw-in
        ((3.0, 7.4, 0.0), False, True),  # by hand
    ],
)
def test_the_guard_drops_any_skills_kick_of_a_ball_that_is_out(pose, match_rules, goes):
    world = make_world(me=Pose(*pose), has_ball=True)
    kick, why = legal_kick(world, Kick(3.0), Restrictions(match_rules=match_rules), None)
    assert (kick is not None) == goes
    assert goes or "is out" in why


def test_no_shot_goes_in_from_behind_the_goal_line():
    world = make_world(me=Pose(11.6, 1.5, -2.0), has_ball=True)
    assert shot_chance(world, Vec(11.0, 0.0), Kick(6.0)) == 0
