import pytest

from tests.sim.judge.stage import Stage

GOAL = (11.3, 0)
NO_PASS = "no pass in the opponents' half"


@pytest.mark.parametrize(
    ("start", "received", "objection"),
    [(3, 4.1, None), (-3, 1, None), (3, 3.8, NO_PASS), (-4, -1, "shot from the own half")],
)
def test_a_goal_needs_a_pass_into_their_half(start, received, objection):
    stage = Stage((start, 0), u2=(start - 0.3, 0), u3=(received, 0.3)).call("START")
    assert stage.kick("u2", (received, 0)).kick("u3", GOAL).objection == objection


@pytest.mark.parametrize(("required", "objection"), [(True, NO_PASS), (False, None)])
def test_a_ball_won_in_their_half(required, objection):
    stage = Stage((5, 0), {"pass_before_goal": required}, u2=(4.7, 0)).call("START")
    assert stage.kick("u2", GOAL).objection == objection


def passed():
    stage = Stage((3, 0), u2=(2.7, 0), u3=(5, 0.3), t2=(7.3, 0)).call("START")
    return stage.kick("u2", (5, 0)).kick("u3", (7, 0))


def test_only_a_played_ball_changes_possession():
    assert passed().contact("t2", "ball").move(1, ball=(5, 0)).kick("u3", GOAL).objection is None
    assert passed().kick("t2", (5, 0)).kick("u3", GOAL).objection == NO_PASS


def test_a_moment_in_an_opponents_mouth_is_a_duel_and_no_loss():
    assert passed().hold("u3").hold("t2").kick("u3", GOAL).objection is None


def test_a_deflection_does_not_rescue_a_shot_from_the_own_half():
    stage = Stage((-1, 0), u2=(-1.3, 0), u3=(5, 0.3)).call("START").kick("u2", (5, 0))
    assert stage.contact("u3", "ball").move(1, ball=GOAL).objection == "shot from the own half"


def test_own_goals_and_penalties_need_no_pass():
    assert Stage((-3, 0), t2=(-3.3, 0)).call("START").kick("t2", GOAL).objection is None
    assert Stage((7.4, 0), u2=(7, 0)).restart("PENALTY", "us").kick("u2", GOAL).objection is None


def test_a_free_kick_and_a_dropped_ball_need_a_second_robot():
    free_kick = Stage((5, 0), u2=(4.6, 0)).restart("FREEKICK", "us").kick("u2", GOAL)
    assert free_kick.objection == "no second robot touched the ball"
    alone, helped = (Stage((5, 0), u2=(3.5, 0), t2=(7, 0)).restart("DROP_BALL") for _ in range(2))
    assert alone.kick("u2", GOAL).objection == "no second robot touched the ball"
    assert helped.kick("u2", (7, 0)).contact("t2", "ball").move(1, ball=GOAL).objection is None
