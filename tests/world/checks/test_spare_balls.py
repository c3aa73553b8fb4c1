from teamrt.ball.state import Ball
from teamrt.config.restart import Restart
from teamrt.config.settings import Settings
from teamrt.game.state import GameState, Phase
from teamrt.geometry import ZERO, Pose, Vec
from teamrt.world.checks.spare_balls import SpareBalls
from teamrt.world.percepts import BallSighting
from teamrt.world.sightings import SightingPlacer

OBSERVER, OUTSIDE = Pose(0, 5, 0), Vec(0, 7.8)
PLAYING, CALLED = GameState(Phase.STARTED), GameState(Phase.POSITIONING, restart=Restart.THROW_IN)


def kept(spares, now, *places, game=PLAYING):
    seen = tuple(BallSighting(OBSERVER.to_local(place)) for place in places)
    spares.follow(now, None, (), game)
    sifted = spares.sift(now, SightingPlacer(Settings()).balls(OBSERVER, seen))
    found = [Vec(round(each.x, 3), round(each.y, 3)) for each, _ in sifted]
    if found:
        spares.follow(now, Ball(found[0], ZERO), (), game)
    return found


def test_a_ball_that_rolls_out_is_followed_until_the_referee_calls_a_restart():
    spares = SpareBalls(Settings())
    assert all(kept(spares, step / 10, Vec(0, 6 + step / 5)) for step in range(10))
    assert kept(spares, 9, OUTSIDE) == [OUTSIDE]
    assert kept(spares, 10, OUTSIDE, game=CALLED) == []
    assert kept(spares, 11, Vec(0, 7), game=CALLED) == [Vec(0, 7)]


def test_a_ball_outside_loses_to_one_inside_even_when_that_is_lost():
    spares = SpareBalls(Settings())
    assert kept(spares, 0, OUTSIDE, Vec(3, 1)) == [Vec(3, 1)]
    assert kept(spares, 3, OUTSIDE) == []


def test_in_practice_the_only_ball_is_fetched_from_outside_but_not_for_ever():
    spares = SpareBalls(Settings())
    assert kept(spares, 0, OUTSIDE) and not kept(spares, 6, OUTSIDE)
