from math import pi

import pytest

from teamrt.geometry import ZERO, Vec, wrap
from teamrt.motion.handling.flippers import pd_force
from teamrt.motion.moves import Dribble
from teamrt.sim.drill import Obstacle
from tests.ball_rig import contacts, holds, play, rests, until

GATE = (Obstacle(Vec(-2, 0.55)), Obstacle(Vec(-2, -0.65)))


def arrived(snapshot):
    return rests(snapshot) and snapshot.truth.ball.position.length < 0.15


def dribble(move=None, **drill):
    scene = play((-4, 0, pi), (-4.3, 0), then=move or Dribble(ZERO), duration=45, **drill)
    return until(scene, arrived)


@pytest.mark.parametrize("platform", ["msl", "cambada", "isocrob"])
@pytest.mark.parametrize("obstacles", [(), GATE], ids=["free", "obstacles"])
def test_the_ball_stays_in_the_mouth_all_the_way(platform, obstacles):
    run = dribble(platform=platform, obstacles=obstacles)
    assert all(map(holds, run[1:]))
    assert contacts(run, "obstacle") == []


def test_flippers_stop_the_ball_on_a_carpet_that_does_not():
    assert all(map(holds, dribble(platform="isocrob", deceleration=0.035)[1:]))


def test_a_heading_is_kept_so_that_the_body_shields_the_ball():
    run = dribble(Dribble(ZERO, heading=pi))
    assert max(abs(wrap(each.truth.robot(2).pose.heading - pi)) for each in run) < 0.1


def test_the_papers_controller_arrives():
    dribble(platform="isocrob", settings={"handling": {"pushing": "hybrid"}})


def test_a_differential_drive_pushes_along_arcs():
    until(
        play((-3, 0, 1.2), (-2.9, 0.26), then=Dribble(ZERO), platform="scout", duration=20), arrived
    )


def test_the_pd_force_is_critically_damped_and_makes_up_for_friction():
    assert pd_force(Vec(4, 0), Vec(1, 0), pole=0.5, friction=0.3).x == pytest.approx(1 - 1 + 0.3)
