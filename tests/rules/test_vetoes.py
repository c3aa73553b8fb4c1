import pytest

from teamrt.api import Drive, Duty, GoTo, Halt, Kick, Pose, Twist, Vec
from teamrt.motion.steering import Steering
from teamrt.rules.guard import guard
from teamrt.rules.restrictions import restrictions
from teamrt.rules.vetoes import vetoes
from teamrt.testing import make_world

AHEAD = Twist(3.0, 0.0, 0.0)


def told(world, move, asked):
    allowed = restrictions(world, Duty.FIELD_PLAYER)
    return list(vetoes(world, allowed, move, None, asked, guard(world, asked, allowed)))


def test_a_free_command_has_none():
    assert told(make_world(), Drive(AHEAD), Steering(AHEAD)) == []


def test_a_dropped_kick_has_its_reason():
    (veto,) = told(make_world(has_ball=True), Halt(), Steering(kick=Kick(10)))
    assert veto.startswith("kick dropped: a goal would not count")


@pytest.mark.parametrize(
    ("scene", "cause"),
    [
        ({"opponents": [Vec(0.9, 0)], "mates": {3: Vec(0, 0.7)}}, "an opponent"),
        ({"opponents": [Vec(0, 0.7)], "mates": {3: Vec(0.9, 0)}}, "a team-mate"),
        ({"me": Pose(8.2, 0, 0)}, "penalty area"),
        ({"me": Pose(11.3, 6, 0)}, "barrier"),
    ],
)
def test_a_cut_speed_is_put_down_to_what_is_in_the_way(scene, cause):
    (veto,) = told(make_world(**scene), Drive(AHEAD), Steering(AHEAD))
    assert veto.startswith("speed cut") and cause in veto


def test_a_target_in_a_zone_is_named():
    (veto,) = told(make_world(), GoTo(Vec(10, 0)), Steering())
    assert "penalty area" in veto
