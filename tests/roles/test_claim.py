from math import sin

import pytest
from attrs import evolve

from roles.claim import BallClaim
from roles.ownership import TRANSITIONS, Event, State
from teamrt.config.restart import Restart
from teamrt.geometry import ZERO, Pose
from teamrt.link.messages import Assignment, CoachOrders, Health, PassPlan, RobotReport
from teamrt.world.situation import Situation
from tests.worlds import mate, world


def claimants(claim, start, end, mine, theirs, *, nominee=3, game=None, other=None, place=None):
    """Robot 2's view, every 20 ms, of whether it or robot 3 takes the ball."""
    roles = (Assignment(nominee, "attacker"), Assignment(5 - nominee, "supporter"))
    seen = world(
        (-2, 0, 0),
        ball=(0, 0),
        orders=CoachOrders(assignments=roles),
        game=game,
    )
    found = [None]
    for tick in range(round(start * 50), round(end * 50)):
        role = "attacker" if found[-1] == 2 else "supporter"
        said = RobotReport(2, Pose(-2, 0, 0), role=role, time_to_ball=mine)
        x = place(tick / 50) if place else 7 - tick / 50
        mates = (mate(3, x, 0, time_to_ball=theirs, **(other or {"role": "attacker"})),)
        found.append(claim.claimant(evolve(seen, time=tick / 50, said=said, mates=mates)))
    return found[1:]


def settled():
    claim = BallClaim()
    assert set(claimants(claim, 0, 2, mine=2.0, theirs=1.0)) == {3}
    return claim


def test_the_ball_goes_to_whoever_is_clearly_sooner():
    assert set(claimants(settled(), 2, 3, mine=0.9, theirs=1.0)) == {3}
    assert claimants(settled(), 2, 2.3, mine=0.5, theirs=1.0)[-1] == 2


def test_one_stale_report_hands_nothing_over():
    assert set(claimants(settled(), 2, 2.1, mine=0.1, theirs=3.0)) == {3}


def test_there_is_no_swap_in_the_middle_of_a_pass():
    passing = Situation(pass_under_way=PassPlan(3, ZERO, 3.0, kicked=True))
    assert set(claimants(settled(), 2, 3, mine=0.1, theirs=2.0, game=passing)) == {3}


def test_a_robot_with_a_dead_kicker_gives_up_our_restart():
    ours = Situation(restart=Restart.FREE_KICK, ours=True, started=False, spot=ZERO)
    dead = {"role": "attacker", "health": Health(can_kick=False)}
    assert claimants(settled(), 2, 2.3, mine=9.0, theirs=0.1, game=ours, other=dead)[-1] == 2


def test_the_taker_is_not_sent_after_its_own_restart():
    assert claimants(settled(), 2, 2.1, mine=9.0, theirs=0.1, game=Situation(barred=3))[0] == 2


def test_a_claimant_that_does_not_know_of_it_is_replaced():
    assert claimants(settled(), 2, 3, 2.0, 1.0, nominee=2, other={"role": "supporter"})[-1] == 2


def test_a_nominee_that_is_busy_with_a_drill_is_passed_over():
    assert claimants(BallClaim(), 0, 1, 2.0, 1.0, other={"role": "goto"})[-1] == 2


@pytest.mark.parametrize(
    ("place", "report", "patience"),
    [
        (lambda _: 1.5, {}, 1.2),
        (lambda time: 4 + 0.4 * sin(4 * time), {}, 3.0),
        (lambda _: 0.3, {"has_ball": True}, 5.0),
        (lambda time: 0.5 + 0.3 * sin(4 * time), {"has_ball": True}, 8.0),
    ],
    ids=["stands", "gets no nearer", "stands with the ball", "never plays it"],
)
def test_an_owner_without_progress_is_passed_over(place, report, patience):
    other = {"role": "attacker", **report}
    found = claimants(BallClaim(), 0, patience + 1, 2.0, 0.1, other=other, place=place)
    assert found.index(2) / 50 == pytest.approx(patience, abs=0.1)
    assert set(found[found.index(2) :]) == {2}


def test_the_old_taker_leaves_before_the_new_one_comes():
    ours = Situation(restart=Restart.FREE_KICK, ours=True, started=False, spot=ZERO)
    dead = {"role": "attacker", "health": Health(can_kick=False)}
    leaving = claimants(BallClaim(), 0, 2, 9, 0.1, game=ours, other=dead, place=lambda t: 0.6 + t)
    assert (leaving[25], leaving[-1]) == (None, 2)


def test_a_taker_that_has_touched_the_ball_keeps_it_until_time_is_up():
    claim, holds = BallClaim(), {"role": "attacker", "has_ball": True}
    for start, end, owner in ((0, 6.9, 3), (7.1, 7.3, 2)):
        ours = Situation(restart=Restart.FREE_KICK, ours=True, since_start=end, spot=ZERO)
        found = claimants(claim, start, end, 1, 0, game=ours, other=holds, place=lambda _: 0.3)
        assert set(found) == {owner}


def test_every_state_can_be_reached_and_left():
    assert {state for row in TRANSITIONS.values() for state in row.values()} == set(State)
    assert {event for row in TRANSITIONS.values() for event in row} == set(Event)
    assert all(set(TRANSITIONS[state].values()) - {state} for state in State)
