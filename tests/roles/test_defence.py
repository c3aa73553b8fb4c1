"""Meeting their pass, and sharing the goal between keeper and blocker."""

import pytest
from attrs import evolve

from roles.contenders import Contenders
from roles.keeping.stance import AimReader
from roles.skills.ball_recovery import Press
from teamrt.api import Pose, Vec
from teamrt.config.settings import Settings
from teamrt.testing import make_world

RECEIVER = Vec(-6.0, 3.0)


def their_pass(time_to_ball, **scene):
    """It is 3.3 m from its receiver, so about a second."""
    passing = {"ball": Vec(-2.7, 3.0), "ball_velocity": Vec(-3.5, 0), "opponents": [RECEIVER]}
    world = make_world(their_ball=True, **passing | scene)
    return evolve(world, said=evolve(world.said, time_to_ball=time_to_ball))


def test_a_pass_that_cannot_be_cut_off_is_met_between_its_receiver_and_our_goal():
    world = their_pass(1.6, me=Pose(-8, 1, 0))
    assert all(Press().rank(world).requires.values())
    target = Press().act(world).move.target
    assert target.distance_to_segment(RECEIVER, world.field.our_goal) < 0.01
    assert 0.5 < target.distance_to(RECEIVER) < 1.0


def test_one_that_can_is_gone_for():
    assert not all(Press().rank(their_pass(0.6, me=Pose(-4.5, 2.5, 0))).requires.values())


@pytest.mark.parametrize(("mates_time", "chosen"), [(1.4, 2), (0.7, 3)])
def test_the_robot_on_the_goal_side_goes_unless_another_gets_the_ball_first(mates_time, chosen):
    world = their_pass(1.9, me=Pose(-7.2, 2.0, 0), mates={3: Pose(-4.5, 5.0, 0)})
    (mate,) = world.mates
    mate = evolve(mate, report=evolve(mate.report, time_to_ball=mates_time))
    assert Contenders(evolve(world, mates=(mate,)), ()).soonest() == chosen


@pytest.mark.parametrize(("blocker", "side"), [(0.35, -1), (-0.35, 1), (0.0, 0), (2.5, 0)])
def test_a_keeper_that_cannot_read_the_aim_covers_what_its_blocker_leaves_open(blocker, side):
    settings = Settings()
    rough = evolve(settings, world=evolve(settings.world, obstacle_offset=0.17))
    scene = {"ball": Vec(-6, 0), "mates": {3: Pose(-7.5, blocker, 0)}, "settings": rough}
    reader = AimReader()
    for tick in range(30):
        lean = reader.lean(make_world(robot=1, me=Pose(-10.4, 0, 0), time=tick / 50, **scene))
    assert lean * side > 0.3 if side else abs(lean) < 0.01
