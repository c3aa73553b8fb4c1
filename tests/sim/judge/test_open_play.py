import pytest

from tests.sim.judge.stage import Stage


def test_only_the_keeper_enters_a_goal_area():
    stage = Stage(u1=(-10.5, 0), u2=(-8, 1), t2=(-8, -1)).call("START")
    assert stage.move(1, u2=(-10.2, 1)).fouls == []
    stage.move(1, u2=(-10.4, 1)).move(1, t2=(-10.5, -1))
    assert stage.fouls == ["u2 goal_area", "t2 goal_area"]


def test_the_first_into_an_empty_goal_becomes_keeper():
    stage = Stage(u2=(-8, 1), u3=(-8, -1)).call("START").move(1, u2=(-10.5, 1)).move(12)
    assert stage.move(1, u3=(-10.5, -1)).fouls == ["u3 goal_area"]


def test_a_penalty_area_takes_one_robot_for_ten_seconds():
    stage = Stage(u2=(8, 1), u3=(8, -1)).call("START").move(0.2, u3=(9, -1))
    assert stage.move(1, u2=(9, 1)).move(1, u2=(8, 1)).move(7.8).fouls == ["u2 area_count"]
    assert stage.move(0.4).fouls == ["u2 area_count", "u3 area_time"]


def test_a_robot_pushed_into_the_goal_area_is_not_at_fault():
    stage = Stage(u1=(-10.5, -1), u2=(-10.2, 1), t2=(-8, 1)).call("START").move(3, t2=(-9.5, 1))
    stage.move(0.4, t2=(-9.7, 1)).contact("t2", "robot", 0.5, "u2").move(0.5, u2=(-10.5, 1))
    assert stage.move(1).fouls == []
    assert stage.move(2).fouls == ["u2 goal_area"]


@pytest.mark.parametrize(
    ("x", "y", "fouls"),
    [
        (2.9, 0, []),
        (2.2, 2.3, ["u2 dribble_radius"]),
        (-1.9, 0, []),
        (0, 2.9, []),
        (-2.2, 0, ["u2 dribble_backwards"]),
    ],
)
def test_how_far_a_dribble_may_go(x, y, fouls):
    stage = Stage(u2=(-0.3, 0)).call("START").hold("u2")
    assert stage.move(2, ball=(x, y), u2=(x - 0.3, y)).fouls == fouls


@pytest.mark.parametrize(("released", "fouls"), [(2.6, []), (2.1, ["u2 dribble_radius"])])
def test_only_a_visible_release_starts_a_new_dribble(released, fouls):
    stage = Stage(u2=(-0.3, 0)).call("START").hold("u2").move(2, ball=(2, 0), u2=(1.7, 0))
    stage.kick("u2", (released, 0)).move(1, u2=(released - 0.3, 0)).hold("u2")
    assert stage.move(2, ball=(4.5, 0), u2=(4.2, 0)).fouls == fouls


@pytest.mark.parametrize(
    ("ours", "theirs", "fouls"),
    [(1.5, 0, ["u2"]), (0.9, 0, []), (0.3, 1.2, ["t2"]), (1, 1, ["u2", "t2"]), (-1, 2.5, ["t2"])],
)
def test_the_moving_robot_is_blamed(ours, theirs, fouls):
    stage = Stage((5, 5), u2=(-ours, 0), t2=(0.5 + theirs, 0)).call("START")
    stage.move(1, u2=(0, 0), t2=(0.5, 0)).contact("u2", "robot", ours + theirs, "t2")
    assert stage.fouls == [f"{name} pushing" for name in fouls]


def test_pushing_through_the_ball_counts():
    stage = Stage((0.33, 0), u2=(-2, 0), t2=(0.66, 0)).call("START").hold("t2")
    assert stage.move(1, u2=(0, 0)).contact("u2", "ball").fouls == ["u2 pushing"]


def test_touching_the_keeper_in_its_goal_area_is_a_foul_whoever_moves():
    stage = Stage(u2=(9.9, 0), t1=(10.6, 0)).call("START").move(1, t1=(10.4, 0))
    assert stage.contact("t1", "robot", 0.2, "u2").fouls == ["u2 keeper_contact"]


@pytest.mark.parametrize(("mate", "fouls"), [((4, 2), []), ((4, 4), ["u2 aimless_lob"])])
def test_a_lob_from_the_own_half_must_land_near_a_team_mate(mate, fouls):
    stage = Stage((-2, 0), u1=(-10.5, 0), u2=(-2.3, 0), u3=mate).call("START").kick("u2", (0, 0))
    stage.height, stage.climb = 1.0, -1.0
    stage.move(1, ball=(4, 0)).height, stage.climb = 0.0, 2.0
    assert stage.look().fouls == fouls


def test_nothing_is_judged_in_a_stoppage():
    stage = Stage(u1=(-10.5, 0), u2=(-8, 1)).call("START").call("STOP")
    assert stage.move(1, u2=(-10.5, 1)).move(11).fouls == []
