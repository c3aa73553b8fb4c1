import pytest

from roles.skills.positioning import HoldPlace, Mark, Support
from teamrt.config.restart import Restart
from teamrt.geometry import ZERO, Vec
from teamrt.link.messages import Assignment, CoachOrders
from teamrt.world.situation import Situation
from tests.worlds import world

THEIR_KICKOFF = Situation(restart=Restart.KICKOFF, spot=ZERO, their_ball=True)


def told(place=None, mark=None, pose=(-5, 0, 0), game=THEIR_KICKOFF):
    orders = CoachOrders(assignments=(Assignment(2, "supporter", place, mark=mark),))
    return world(pose, ball=(0, 0), game=game, orders=orders)


@pytest.mark.parametrize("side", [1, -1])
def test_at_their_restart_nobody_takes_the_place_of_our_attacker(side):
    target = HoldPlace().act(told(Vec(-1, 0), pose=(-2, 4 * side, 0))).move.target
    assert target.length > 3.25
    assert target.distance_to(Vec(-3.5, 0)) > 1.5
    assert target.y * side > 0


@pytest.mark.parametrize(
    ("opponent", "game", "marked"),
    [
        (Vec(1, 0), THEIR_KICKOFF, False),
        (Vec(1, 5), THEIR_KICKOFF, False),
        (Vec(1, 5), Situation(restart=Restart.FREE_KICK, spot=ZERO), True),
        (Vec(1, 0), Situation(), True),
    ],
)
def test_only_an_opponent_that_may_be_approached_is_marked(opponent, game, marked):
    assert all(Mark().rank(told(mark=opponent, game=game)).requires.values()) == marked


def test_at_our_restart_a_receiver_stands_nearer_than_any_marker_may():
    ours = Situation(restart=Restart.FREE_KICK, ours=True, spot=ZERO)
    target = Support().act(told(Vec(3.5, 3), pose=(3.5, 3, 0), game=ours)).move.target
    assert (
        2.25 < target.length < 3.25
    )  # 2 m for team-mates, 3 m for opponents, and a robot's radius


def test_a_marker_stands_in_the_lane_of_the_pass():
    marked = Vec(-6.5, 1)
    target = Mark().act(told(mark=marked, game=Situation(their_ball=True))).move.target
    assert target.distance_to_segment(ZERO, marked) < 0.36  # the radii of robot and ball
