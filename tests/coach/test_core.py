import json
import math

from coach.core import Coach
from coach.world_state import encode_world_state
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Twist, Vec
from teamrt.link.messages import CoachOrders, Health, Heard, RobotReport, SeenBall, SeenOpponent
from tests.game.script import calls


def coach_hearing(*reports):
    coach = Coach(Settings())
    for report in reports:
        coach.hear(Heard(report, 0.0))
    return coach


def world_state(coach, now=0.0):
    data = encode_world_state(coach.situation(now), "Équipe\0")
    assert data.index(b"\0") == len(data) - 1
    assert b"NaN" not in data and b"Infinity" not in data
    return json.loads(data[:-1].decode("ascii"))


def test_every_order_repeats_the_whole_game_state():
    coach = coach_hearing()
    for call in calls("GOAL/us KICKOFF/them"):
        coach.referee(call, 0.0)
    games = [coach.orders(now).game for now in (1.0, 2.0)]
    assert [(g.our_goals, g.taker, g.phase_age) for g in games] == [(1, "them", 1), (1, "them", 2)]


def test_only_robots_that_are_heard_get_a_role():
    coach = coach_hearing(*(RobotReport(n, Pose(-n, 0, 0)) for n in (1, 2, 3)), CoachOrders())
    assert coach.orders(0.0).assignments == ()  # it waits a round, to count everybody
    assert {each.robot for each in coach.orders(0.1).assignments} == {1, 2, 3}
    coach.hear(Heard(RobotReport(2, Pose(0, 0, 0)), 1.0))
    coach.hear(Heard(RobotReport(2, Pose(0, 0, 0)), 0.0))
    assert {each.robot for each in coach.orders(1.0).assignments} == {1, 2, 3}  # a radio's fade
    coach.hear(Heard(RobotReport(2, Pose(0, 0, 0)), 2.0))
    assert [each.robot for each in coach.orders(2.0).assignments] == [2]


def test_the_world_state_has_the_seven_keys_with_no_robot():
    assert world_state(coach_hearing()) == {
        "type": "worldstate",
        "teamName": "Équipe\0",
        "intention": "stopped",
        "robots": [],
        "balls": [],
        "obstacles": [],
        "ageMs": 0,
    }


def test_the_world_state_is_in_the_leagues_frame():
    keeper = RobotReport(
        1,
        Pose(-10.5, 1.0, 0.25),
        Twist(2.0, 0.5, -1.0),
        SeenBall(Vec(3.0, -2.0), height=0.4),
        (SeenOpponent(Vec(5.0, 4.0), Vec(-1.0, 0.0)),),
        has_ball=True,
        health=Health(battery=0.8),
    )
    state = world_state(coach_hearing(keeper), now=0.04)
    (robot,), (ball,), (obstacle,) = state["robots"], state["balls"], state["obstacles"]
    assert (robot["pose"], robot["velocity"]) == ([-1.0, -10.5, 0.25], [-0.5, 2.0, -1.0])
    assert (robot["batteryLevel"], robot["ballEngaged"], state["ageMs"]) == (80, 1, 40)
    assert robot["targetPose"] == [None, None, None]
    assert ball["position"] == [2.0, 3.0, 0.392]  # it has fallen for 40 ms
    assert (obstacle["position"], obstacle["velocity"]) == ([-4.0, 4.96], [0.0, -1.0])


def test_numbers_that_are_not_finite_become_null():
    lost = RobotReport(2, Pose(0, 0, math.inf), Twist(math.nan, 0.0, -math.inf))
    (robot,) = world_state(coach_hearing(lost))["robots"]
    assert (robot["pose"], robot["velocity"]) == ([None] * 3, [0.0, None, None])


def test_a_number_that_the_leagues_schema_allows_no_null_for_is_left_out():
    """MSLWMD-schema in RoboCup-MSL/RefBox: batteryLevel is a number, and is not required."""
    for battery in (None, math.nan):
        (robot,) = world_state(coach_hearing(RobotReport(2, health=Health(battery))))["robots"]
        assert "batteryLevel" not in robot
