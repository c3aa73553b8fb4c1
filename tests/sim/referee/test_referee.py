import pytest
from pytest import approx

from teamrt.config.settings import Settings, TeamSettings
from teamrt.game.commands import Call, Command
from teamrt.geometry import Pose, Vec
from teamrt.motion.commands import Kick
from teamrt.sim.arena import Arena


def calls_until(arena, command):
    calls = []
    while command not in [call.command for call in calls]:
        assert not arena.over
        calls += arena.step()
    return calls


def started(opponent="idle", duration=200.0, seed=1):
    arena = Arena.for_match(Settings(), seed, opponent, duration)
    arena.start_match()
    calls_until(arena, Command.START)
    return arena


def test_a_match_is_called_in_the_referee_boxs_order():
    arena = Arena.for_match(Settings(), 1, "idle", 8.0)
    assert arena.step() == ()
    arena.start_match()
    assert [call.command for call in calls_until(arena, Command.GAMEOVER)] == [
        *("KICKOFF", "FIRST_HALF", "START", "STOP", "HALF_TIME"),
        *("KICKOFF", "SECOND_HALF", "START", "STOP", "END_GAME", "GAMEOVER"),
    ]
    assert arena.time == approx(8.005)


@pytest.mark.parametrize(
    ("position", "velocity", "touch", "expected", "spot"),
    [
        ((10.8, 0.9), (3, 0), "us", [("GOAL", "us"), ("KICKOFF", "them")], (0, 0)),
        ((-10.8, 0.9), (-3, 0), "us", [("GOAL", "them"), ("KICKOFF", "us")], (0, 0)),
        ((2, 6.8), (0, 3), "us", [("THROWIN", "them")], (2, 7)),
        ((10.8, -5), (3, 0), "us", [("GOALKICK", "them")], (7.4, -3.5)),
        ((10.8, -5), (3, 0), "them", [("CORNER", "us")], (10.75, -6.75)),
        ((-10.8, 5), (-3, 0), "us", [("CORNER", "them")], (-10.75, 6.75)),
    ],
)
def test_a_ball_that_leaves_gets_the_right_restart(position, velocity, touch, expected, spot):
    arena = started()
    arena.physics.ball.place(Vec(*position), Vec(*velocity))
    arena.physics.last_touch = (touch, 2)
    calls = [(call.command, call.team) for call in calls_until(arena, Command.START)]
    assert calls == [("STOP", None), *expected, ("START", None)]
    assert arena.truth().ball.position.distance_to(Vec(*spot)) < 0.1
    assert sum(arena.referee.score.values()) == len(expected) - 1


def test_a_deadlock_in_the_penalty_area_is_dropped_on_a_restart_spot():
    arena = started()
    arena.step()
    arena.physics.ball.place(Vec(9.5, 3.0))
    since = arena.time
    assert calls_until(arena, Command.DROP_BALL) == [Call(Command.STOP), Call(Command.DROP_BALL)]
    assert arena.time - since == approx(11, abs=0.05)
    assert arena.truth().ball.position == Vec(7.4, 3.5)


def test_a_goal_without_a_pass_is_a_goal_kick():
    arena = started()
    arena.robot("us", 2).chassis.place(Pose(8.5, 0.9, 0.0))
    arena.physics.ball.place(Vec(8.83, 0.9))
    arena.robot("us", 2).kick(Kick(8.0))
    arena.judge.hear(Call(Command.STOP))  # forget the kick-off
    arena.judge.hear(Call(Command.START))
    assert calls_until(arena, Command.GOALKICK)[-1].team == "them"
    assert arena.referee.score == {"us": 0, "them": 0}


def test_at_half_time_robots_find_themselves_at_the_other_end():
    arena = Arena.for_match(Settings(), 1, "idle", 64.0)
    arena.start_match()
    calls_until(arena, Command.HALF_TIME)
    before = arena.truth().robot(2).pose
    calls_until(arena, Command.KICKOFF)
    assert arena.truth().robot(2).pose.position.distance_to(-before.position) < 0.8
    assert arena.truth().robot(1, "them").pose.x == approx(10.5)


def test_a_drawn_play_off_goes_to_overtime_and_a_shoot_out():
    settings = Settings(team=TeamSettings(robots=(1, 2)))
    arena = Arena.for_match(settings, 1, "chaser", 6.0, play_off=True)
    arena.robot("us", 1).switch(on=False)
    arena.robot("us", 2).switch(on=False)
    arena.start_match()
    calls = [call.command for call in calls_until(arena, Command.PENALTY)]
    assert calls.count("END_GAME") == calls.count("HALF_TIME") == 2


@pytest.mark.parametrize("opponent", ["chaser", "wall", "rusher"])
def test_a_sparring_team_waits_out_our_kick_off_and_then_scores_legally(opponent):
    arena = started(opponent)
    until = arena.time + 7
    while arena.time < until:
        arena.step()
        theirs = [robot.pose for robot in arena.truth().robots if robot.team == "them"]
        assert all(pose.x > 0.25 and pose.position.length > 3.25 for pose in theirs)
    assert calls_until(arena, Command.GOAL)[-1] == Call(Command.GOAL, "them")
    assert arena.referee.fouls["them"] == 0


def test_the_rusher_lobs_at_the_goal():
    arena, highest = started("rusher"), 0.0
    while arena.time < 40 and not arena.referee.score["them"]:
        arena.step()
        highest = max(highest, arena.physics.ball.height)
    assert highest > Settings().platform.height


def test_the_chaser_takes_a_restart_with_two_robots():
    arena = started("chaser")
    arena.physics.ball.place(Vec(2, 6.8), Vec(0, 3))
    arena.physics.last_touch = ("us", 2)
    calls_until(arena, Command.START)
    kickers, until = [], arena.time + 10
    while len(kickers) < 2 and arena.time < until:
        arena.step()
        kickers += [contact.robot for contact in arena.contacts if contact.kind == "kick"]
    assert len(set(kickers)) == 2
