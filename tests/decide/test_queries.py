from teamrt.api import best_pass, best_shot
from tests.worlds import mate, world


def shot(*opponents, at=(6, 0, 0)):
    return best_shot(world(at, has_ball=True, opponents=opponents))


def test_the_shot_goes_to_the_side_that_the_keeper_has_left():
    assert shot((10.5, 0.5)).target.y < 0 < shot((10.5, -0.5)).target.y
    assert shot((10.5, 0.5)).chance > 0.8


def test_a_wall_is_lobbed():
    keeper = (9.3, 1.6)  # seen off its line; a hidden one is taken to be in the way
    over = shot((6, -0.5), (6, 0), (6, 0.5), keeper, at=(3, 0, 0))
    assert over.kick.lob and over.chance > 0.5
    assert not shot().kick.lob


def test_a_far_shot_at_a_ready_keeper_is_hopeless():
    assert shot((10.5, 0), at=(0.5, 0, 0)).chance < shot((10.5, 0)).chance / 5


def test_the_pass_goes_to_the_mate_with_the_free_lane():
    mates = [mate(3, 4, 3, role="supporter"), mate(4, 4, -3, role="left_back")]
    for blocked, receiver in ((1.5, 4), (-1.5, 3)):
        seen = world(has_ball=True, mates=mates, opponents=[(2, blocked)])
        option = best_pass(seen, None, 3.0)
        assert option.robot == receiver and option.safety > 0.8


def test_a_covered_mate_is_sent_on_a_run():
    seen = world(has_ball=True, mates=[mate(3, 6, 0, role="supporter")], opponents=[(2, 0.5)])
    assert best_pass(seen, None, 3.0).point.y < -0.8


def test_there_is_no_pass_to_the_keeper_in_open_play():
    seen = world(has_ball=True, mates=[mate(1, -4, 0, role="keeper")])
    assert best_pass(seen, None, 3.0) is None
