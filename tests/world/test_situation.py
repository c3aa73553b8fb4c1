from teamrt.ball.state import Ball
from teamrt.config.settings import Settings
from teamrt.game.state import GameState, Phase
from teamrt.geometry import Pose, Vec
from teamrt.link.messages import RobotReport
from teamrt.world.entities import Estimate, Me, Opponent
from teamrt.world.situation import SituationTracker
from tests.worlds import mate


def last_of(*moments):
    """Each moment is robot 2's x, the ball's x, and who has the ball: 2, 3, "them" or None."""
    tracker = SituationTracker(Settings())
    for tick, (x, ball, holder) in enumerate(moments):
        seen = Estimate(
            Me(2, Pose(x, 0, 0), has_ball=holder == 2),
            Ball(Vec(ball, 0)),
            (mate(3, ball, 0.3, has_ball=holder == 3),),
            (Opponent(Vec(ball, -0.3), has_ball=holder == "them"),),
        )
        situation = tracker.update(0.5 * tick, GameState(Phase.STARTED), None, seen, RobotReport(2))
    return situation


def test_a_goal_needs_a_pass_of_a_metre_that_arrives_in_their_half():
    assert last_of((4, 1, 3), (4, 4.3, 2)).may_score
    assert not last_of((4, 4.3, 2)).may_score
    assert not last_of((4, 3.6, 3), (4, 4.3, 2)).may_score
    assert not last_of((-1, -5, 3), (-1, -0.7, 2), (1, 1.3, 2)).may_score
    assert not last_of((4, 1, 3), (4, 4.3, 2), (4, 5, "them"), (5, 5.3, 2)).may_score


def test_a_dribble_counts_from_the_first_touch_until_the_ball_is_clearly_away():
    assert last_of((0, 0.35, None), (1, 1.45, None), (2, 2.3, 2)).caught_at == Vec(0.35, 0)
    assert last_of((0, 0.35, "them"), (2, 2.4, "them")).caught_at == Vec(0.35, 0)
    assert last_of((0, 0.3, 2), (0, 1.5, None), (2, 2.3, 2)).caught_at == Vec(2.3, 0)


def test_a_touch_after_a_small_gap_may_begin_a_new_dribble():
    assert last_of((0, 0.35, None), (1, 1.55, None), (2, 2.3, 2)).retouched_at == (Vec(2.3, 0),)
    assert last_of((0, 0.35, None), (1, 1.35, None), (2, 2.3, 2)).retouched_at == ()
    assert last_of((0, 0.35, None), (1, 1.55, None), (2, 2.3, 2), (2, 4, None)).retouched_at == ()
