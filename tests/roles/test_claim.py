from attrs import evolve

from roles.claim import BallClaim
from teamrt.config.restart import Restart
from teamrt.geometry import ZERO, Pose
from teamrt.link.messages import Assignment, CoachOrders, Health, PassPlan, RobotReport
from teamrt.world.situation import Situation
from tests.worlds import mate, world


def claimants(claim, start, end, mine, theirs, *, nominee=3, game=None, other=None):
    """Robot 2's view, every 20 ms, of whether it or robot 3 takes the ball."""
    roles = (Assignment(nominee, "attacker"), Assignment(5 - nominee, "supporter"))
    seen = world(
        (-2, 0, 0),
        ball=(0, 0),
        mates=[mate(3, 4, 0, time_to_ball=theirs, **(other or {"role": "attacker"}))],
        orders=CoachOrders(assignments=roles),
        game=game,
    )
    found = [None]
    for tick in range(round(start * 50), round(end * 50)):
        role = "attacker" if found[-1] == 2 else "supporter"
        said = RobotReport(2, Pose(-2, 0, 0), role=role, time_to_ball=mine)
        found.append(claim.claimant(evolve(seen, time=tick / 50, said=said)))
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
