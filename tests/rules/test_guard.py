from math import pi, sqrt

import pytest
from attrs import evolve

from teamrt.config.restart import Restart
from teamrt.config.settings import Settings
from teamrt.geometry import STILL, ZERO, Twist, Vec
from teamrt.link.messages import PassPlan
from teamrt.motion.commands import Kick
from teamrt.motion.moves import Halt
from teamrt.motion.steering import Steering
from teamrt.rules.guard import guard, legal_move
from teamrt.rules.restrictions import Duty, restrictions
from teamrt.world.entities import Opponent
from teamrt.world.situation import Situation
from tests.worlds import mate, world

THEIR_FREE_KICK = Situation(restart=Restart.FREE_KICK, spot=ZERO)


def guarded(seen, velocity=(0, 0), kick=None, duty=Duty.BALL_PLAYER):
    return guard(seen, Steering(Twist(*velocity, 0.0), True, kick), restrictions(seen, duty))


def stoppable(distance):
    return sqrt(2 * 3.0 * distance)


def test_nothing_moves_in_a_stoppage():
    allowed = guarded(world(game=Situation(halt="STOP")), (3, 0), Kick(5))
    assert (allowed.field_velocity, allowed.grip, allowed.kick) == (STILL, False, None)


@pytest.mark.parametrize(
    ("seen", "duty", "room"),
    [
        (world((-4.25, 0, 0), game=THEIR_FREE_KICK), Duty.BALL_PLAYER, 1.0),
        (world((9.25, 0, 0)), Duty.BALL_PLAYER, 1.0),
        (world((7.75, 0, 0)), Duty.FIELD_PLAYER, 1.0),
        (world((7.75, 0, 0), mates=[mate(3, 9.5, 3)]), Duty.BALL_PLAYER, 1.0),
        (world((7.75, 0, 0), game=Situation(area_time=9.0)), Duty.BALL_PLAYER, 1.0),
        (world((10.75, 6, 0)), Duty.BALL_PLAYER, 1.0),
        (world(has_ball=True, game=Situation(caught_at=Vec(-1.7, 0))), Duty.BALL_PLAYER, 1.0),
        (
            world((0, 0, pi), has_ball=True, game=Situation(caught_at=ZERO, reversed_by=1.0)),
            Duty.BALL_PLAYER,
            1.0,
        ),
        (world(opponents=[(1.5, 0)]), Duty.BALL_PLAYER, 1.0),
        (world(ball=(1.36, 0), game=Situation(barred=2)), Duty.BALL_PLAYER, 1.0),
    ],
    ids=[
        "restart distance",
        "goal area",
        "penalty area",
        "second in the area",
        "time in the area",
        "barrier",
        "dribble radius",
        "dribbling backwards",
        "pushing",
        "double touch",
    ],
)
def test_a_careless_robot_can_still_stop_in_time(seen, duty, room):
    assert 1.0 < guarded(seen, (4, 0), duty=duty).field_velocity.vx <= stoppable(room)


def test_a_robot_can_stop_behind_an_opponent_that_began_to_brake_unseen():
    tracked, gap = 2.4, 1.0
    real = tracked - 3.0 * 0.25  # a quarter second of full braking, which its track lags behind
    ahead = Opponent(Vec(gap + 0.5, 0), Vec(tracked, 0))
    seen = evolve(world(velocity=(3, 0, 0)), opponents=(ahead,))
    assert tracked < guarded(seen, (4, 0)).field_velocity.vx <= stoppable(gap + real**2 / (2 * 3.0))


def test_passing_beside_a_robot_is_not_slowed():
    assert guarded(world(opponents=[(1.0, 0.8)]), (4, 0)).field_velocity == Twist(4, 0, 0)


def test_their_keeper_is_not_even_nudged_in_its_goal_area_but_may_be_outside():
    def speed_towards(x):
        seen = world((x - 0.75, 0, 0), ball=(x - 0.36, 0), opponents=[(x, 0)])
        return guarded(seen, (1, 0)).field_velocity.vx

    assert speed_towards(10.3) <= 0 < speed_towards(9.5)


def test_a_robot_stops_driving_into_one_that_it_touches():
    assert guarded(world(opponents=[(0.46, 0)]), (1, 0)).field_velocity.vx == pytest.approx(0)


def test_a_robot_that_would_stand_inside_a_zone_is_sent_out():
    seen = world((-1, 0, 0), game=THEIR_FREE_KICK)
    move = legal_move(seen, Halt(), restrictions(seen, Duty.FIELD_PLAYER))
    assert move.target.length > 3.25


def test_a_goal_that_would_not_count_is_not_shot():
    void = Situation(may_score=False)
    assert guarded(world(has_ball=True), kick=Kick(9)).kick == Kick(9)
    assert guarded(world(has_ball=True, game=void), kick=Kick(9)).kick is None


def kicked(speed, receiver, plan):
    seen = world((-1, 0, 0), has_ball=True, game=Situation(may_score=False), mates=[receiver])
    allowed = restrictions(seen, Duty.BALL_PLAYER)
    return guard(seen, Steering(kick=Kick(speed)), allowed, plan).kick


def test_a_kick_towards_their_goal_goes_only_as_the_pass_that_was_announced_and_answered():
    plan, receiver = PassPlan(3, Vec(4, 0), 5.0), mate(3, 4, 0.2, receiving=True, skill="any")
    assert kicked(5, receiver, plan) == Kick(5)
    assert kicked(5, receiver, None) is None
    assert kicked(10, receiver, plan) is None
    assert kicked(5, mate(3, 4, 0.2, skill="receive"), plan) is None
    assert kicked(5, mate(3, 3, 3, receiving=True), PassPlan(3, Vec(3, 3), 5.0)) is None


def test_a_shot_is_no_pass_to_a_mate_far_off_its_line():
    aside = mate(3, 3, 2.9, receiving=True, skill="receive")
    assert kicked(10, aside, PassPlan(3, Vec(3, 0), 10.0)) is None


def test_an_aimless_lob_from_our_half_is_played_flat():
    assert guarded(world((-5, 0, 1), has_ball=True), kick=Kick(9, lob=True)).kick == Kick(9)


def test_no_hard_kick_into_a_robot():
    assert guarded(world(has_ball=True, opponents=[(0.65, 0)]), kick=Kick(9)).kick is None


def test_a_robot_carried_to_the_end_of_its_dribble_lets_go():
    assert guarded(world(has_ball=True, game=Situation(caught_at=Vec(-2.0, 0)))).grip
    assert not guarded(world(has_ball=True, game=Situation(caught_at=Vec(-2.65, 0)))).grip


def test_a_dribble_across_its_circle_is_braked_for_the_edge_ahead():
    # 2.2 m from the catch and square to it, the ball's 2.7 m are reached after 1.56 m.
    across = world(velocity=(3, 0, 0), has_ball=True, game=Situation(caught_at=Vec(0, 2.2)))
    assert 1.0 < guarded(across, (4, 0)).field_velocity.vx <= stoppable(1.56) - 0.3


def test_the_taker_of_a_kick_off_goes_round_the_ball_in_our_half():
    lining_up = Situation(restart=Restart.KICKOFF, ours=True, started=False, spot=ZERO)
    seen = world((-0.3, 0.6, 0), game=lining_up)
    assert guarded(seen, (4, 0), duty=Duty.BALL_PLAYER).field_velocity.vx <= stoppable(0.55)


def test_a_dribble_stays_within_reach_of_every_touch_that_may_have_begun_it():
    def retouched(x):
        return world(has_ball=True, game=Situation(caught_at=ZERO, retouched_at=(Vec(x, 0),)))

    assert 1.0 < guarded(retouched(-1.7), (4, 0)).field_velocity.vx <= stoppable(1.0)
    assert not guarded(retouched(-2.65)).grip


def test_a_camera_whose_errors_last_keeps_further_off_opponents_and_restarts():
    def speed(seen, offset):
        settings = evolve(seen.settings, world=evolve(seen.settings.world, obstacle_offset=offset))
        return guarded(evolve(seen, settings=settings), (4, 0)).field_velocity.vx

    for seen in (world(opponents=[(1.5, 0)]), world((-4.0, 0, 0), game=THEIR_FREE_KICK)):
        assert 0 < speed(seen, 0.17) < speed(seen, 0.0) - 0.15


def test_a_robot_that_may_be_misplaced_is_not_brushed_at_speed():
    # Seen just beside us, it may be 0.2 m further ahead, and so partly in the way.
    settings = Settings()
    rough = evolve(settings, world=evolve(settings.world, obstacle_offset=0.17))
    seen = world((0, 0, 0), (2, 0, 0), opponents=[(0.0, 0.55)], settings=rough)
    allowed = guarded(seen, (2, 0)).field_velocity.linear
    assert allowed.dot(Vec(0.2, 0.55).unit()) < 0.5 * seen.rules.pushing_speed
    assert allowed.x > 1.5
