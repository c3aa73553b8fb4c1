import subprocess
import sys

import pytest
from attrs import evolve

from roles.catalogue import make_roles
from teamrt.api import Pose, Topic, Vec, first_to_ball, lane_is_free
from teamrt.config.settings import Settings
from teamrt.decide.selector import Selector
from teamrt.testing import make_world, run_drill

LONG_SHOT = """
from teamrt.api import Intent, Ranking
class LongShot:
    def rank(self, world): return Ranking({"has ball": world.me.has_ball}, {"base": 1.0})
    def act(self, world): return Intent.kick_at(world.field.their_goal)
"""
DRILL = """
duration = 1.5
settings.tactics.skills = ["long_shot:LongShot"]
ball = { position = [-2.0, 0.0] }
robots = [{ id = 2, pose = [-2.45, 0.0, 0.0] }]
eventually = [{ kick = true }]
"""


@pytest.mark.parametrize(
    ("scene", "skill"),
    [
        ({"me": Pose(7, 0, 0), "has_ball": True}, "shoot"),
        ({"ball": Vec(3, 0)}, "get_ball"),
        ({"ball": Vec(3, 0), "restart": "free_kick"}, "take_restart"),
        ({"ball": Vec(3, 0), "restart": "corner", "ours": False}, "face_restart"),
    ],
)
def test_the_built_in_attacker_takes_a_world_made_by_hand_for_a_real_one(scene, skill):
    selector = Selector(Settings())
    assert selector.select(make_world(**scene), make_roles(Settings())["attacker"]).skill == skill
    assert not selector.failures.errors


@pytest.mark.parametrize(
    "scene",
    [
        {"me": (0, 0, 0)},
        {"mates": [Pose(0, 0, 0)]},
        {"mates": {2: Vec(1, 1)}},
        {"holder": 3},
        {"has_ball": True, "ball": Vec(5, 5)},
    ],
)
def test_an_impossible_world_is_refused_by_the_arguments_name(scene):
    with pytest.raises((TypeError, ValueError), match=f"^{list(scene)[-1]}"):
        make_world(**scene)


def test_everything_that_moves_gives_its_velocity_alike():
    world = make_world(
        velocity=Vec(1, 2), has_ball=True, mates={3: Vec(4, 1)}, opponents=[Vec(2, 2)]
    )
    things = (world.me, world.ball, *world.mates, *world.opponents)
    assert [each.linear_velocity for each in things] == [Vec(1, 2)] * 2 + [Vec(0, 0)] * 2


def test_the_first_to_a_rolling_ball_is_whom_it_rolls_to():
    scene = {"ball": Vec(1, 0), "mates": {3: Vec(-5, 5)}, "opponents": [Vec(4, 0)]}
    still, rolling = make_world(**scene), make_world(**scene, ball_velocity=Vec(3, 0))
    assert first_to_ball(still) is still.me and first_to_ball(rolling) is rolling.opponents[0]
    assert first_to_ball(make_world()) is None
    assert lane_is_free(still, Vec(0, 0), Vec(4, 3)) and not lane_is_free(
        still, Vec(0, 0), Vec(6, 0)
    )


def test_a_topic_gives_the_robots_own_value_when_asked():
    topic, world = Topic("gap", Vec), make_world()
    world = evolve(world, said=evolve(world.said, shared=(topic.of(Vec(1, 2)),)))
    assert topic.read(world) == {} and topic.read(world, own=True)[2].value == Vec(1, 2)


def test_a_failing_drill_says_that_the_guard_dropped_the_kick(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    (tmp_path / "long_shot.py").write_text(LONG_SHOT)
    (tmp_path / "shot.toml").write_text(DRILL)
    with pytest.raises(AssertionError) as failure:
        run_drill(tmp_path / "shot.toml", seeds=[4])
    for words in ("seeds [4]", "long_shot (", "guard: kick dropped: a goal would not count"):
        assert words in str(failure.value)


def test_a_drill_that_cannot_fail_is_no_test(tmp_path):
    (tmp_path / "empty.toml").write_text("duration = 1.0")
    with pytest.raises(ValueError, match="expects nothing"):
        run_drill(tmp_path / "empty.toml")


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("roles", 'tactics.skills = ["roles:Mine"]'),
        ("coach", 'tactics.plays = ["coach:Mine"]'),
        ("drivers", 'drivers.wheels = "drivers:Mine"'),
    ],
)
def test_a_module_with_the_name_of_one_of_ours_is_named(name, line, tmp_path, teamrt, caplog):
    (tmp_path / f"{name}.py").write_text("class Mine: ...")
    (tmp_path / "team.toml").write_text("")
    assert teamrt("check").returncode == 0 and f"{name}.py clashes" in caplog.text
    (tmp_path / "team.toml").write_text(line)
    result = teamrt("check")
    assert result.returncode == 2 and f"{name}.py clashes" in result.stderr


def test_also_where_it_hides_ours(tmp_path):
    (tmp_path / "roles.py").write_text("")
    command = [sys.executable, "-m", "teamrt", "drill", "attack"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 2 and "roles.py clashes" in result.stderr
