import pytest

from tests.sim.judge.stage import Stage


@pytest.mark.parametrize(
    ("command", "ball", "robots", "fouls"),
    [
        ("FREEKICK", (0, 0), {"t2": (3.26, 0), "u3": (0, 2.26)}, []),
        ("FREEKICK", (0, 0), {"t2": (3.1, 0)}, ["t2 restart_distance"]),
        ("THROWIN", (0, 0), {"u3": (0, 2.1)}, ["u3 restart_distance"]),
        ("FREEKICK", (7.4, 0), {"t1": (10.3, 0), "t2": (9, 0)}, []),
        ("FREEKICK", (7.4, 0), {"t2": (9, 0), "t3": (9, 1)}, ["t3 restart_distance"]),
        ("KICKOFF", (0, 0), {"u3": (-0.05, 4), "t2": (0.3, 4)}, ["u3 restart_position"]),
        ("KICKOFF", (0, 0), {"u2": (0.6, 0)}, ["u2 restart_position"]),
        ("PENALTY", (7.4, 0), {"t1": (10.5, 0), "u3": (4, 0)}, []),
        ("PENALTY", (7.4, 0), {"t1": (9.9, 0)}, ["t1 restart_position"]),
        ("PENALTY", (7.4, 0), {"u3": (4.8, 0)}, ["u3 restart_distance"]),
        ("PENALTY", (7.4, 0), {"t2": (9.8, 3)}, ["t2 restart_position"]),
        ("DROP_BALL", (0, 0), {"t2": (1.3, 0)}, ["u2 restart_distance"]),
    ],
)
def test_where_robots_stand_at_start(command, ball, robots, fouls):
    stage = Stage(ball, **{"u2": (ball[0] - 0.6, 0), **robots})
    assert stage.restart(command, "us").fouls == fouls


def test_a_shoot_out_empties_the_half():
    stage = Stage((7.4, 0), u2=(1.5, 0), u3=(3, 4), t1=(10.5, 0), t2=(-1, 0), t3=(-3, 0))
    stage.call("END_GAME").restart("PENALTY", "us")
    assert stage.fouls == ["u3 restart_position", "t2 restart_position"]


def test_a_robot_is_given_time_to_leave_but_not_for_ever():
    stage = Stage(u2=(-0.6, 0), t2=(1, 0)).restart("FREEKICK", "us", positioning=0.5)
    assert stage.move(2.0).fouls == []
    assert stage.move(4.0).fouls == ["t2 restart_distance"]


def test_distances_hold_until_the_kick():
    early = Stage(u2=(-0.4, 0), t2=(3.5, 0)).restart("FREEKICK", "us")
    assert early.move(1, t2=(2, 0)).fouls == ["t2 restart_distance"]
    patient = Stage(u2=(-0.4, 0), t2=(3.5, 0)).restart("FREEKICK", "us").kick("u2", (0, 1))
    assert patient.move(1, t2=(1, 0)).fouls == []


@pytest.mark.parametrize(
    ("rolled", "next_touch", "fouls", "outcome"),
    [
        (0.15, "u2", [], None),
        (0.4, "u2", ["u2 double_touch"], "foul"),
        (0.4, "u3", ["u3 free_roll"], "foul"),
        (0.4, "t2", [], "taken"),
        (0.6, "u3", [], "taken"),
    ],
)
def test_who_may_touch_a_restart_next(rolled, next_touch, fouls, outcome):
    stage = Stage(u2=(-0.4, 0), u3=(0, 3), t2=(4, 0)).restart("FREEKICK", "us")
    stage.kick("u2", (rolled, 0)).hold(next_touch)
    assert (stage.fouls, stage.outcomes) == (fouls, [outcome] if outcome else [])


def test_after_seven_seconds_the_opponents_may_come_and_score_alone():
    stage = Stage((-5, 0), u2=(-5, 0.6), t2=(-1, 0)).restart("FREEKICK", "us")
    assert stage.move(6.9).outcomes == []
    stage.move(0.2).move(1, t2=(-4.6, 0)).kick("t2", (-11.3, 0))
    assert (stage.outcomes, stage.fouls, stage.objection) == (["expired"], [], None)
