import pytest
from attrs import evolve

from roles.assignment import Plan, assign_roles
from teamrt.config.settings import Settings, TeamSettings
from teamrt.config.tables.tactics import Formation, Place
from teamrt.game.state import GameState
from teamrt.geometry import ZERO, Pose, Vec
from teamrt.link.messages import Assignment, Health, RobotReport

PLACES = {"supporter": Vec(4, 0), "defender": Vec(-6, 0), "left_back": Vec(0, 4)}
PLAN = Plan(Formation(0, tuple(Place(role, at, at) for role, at in PLACES.items())), ZERO)
TEAM = {1: (-10, 0), 2: (0, 5), 3: (0.5, 0), 4: (5, 0), 5: (-7, 0)}
FULL = {1: "keeper", 2: "left_back", 3: "attacker", 4: "supporter", 5: "defender"}


def roles(places, previous=None, plan=PLAN, game=None, **changes):
    reports = [RobotReport(n, Pose(*at, 0), **changes.get(f"r{n}", {})) for n, at in places.items()]
    before = [Assignment(*pair) for pair in (previous or {}).items()]
    given = assign_roles(reports, game or GameState(), plan, before, Settings())
    return {each.robot: each.role for each in given}


def test_each_role_goes_to_the_robot_that_is_there():
    assert roles(TEAM) == FULL


@pytest.mark.parametrize("size", [2, 3, 4, 5])
def test_a_short_team_fills_the_most_needed_roles(size):
    given = roles(dict(list(TEAM.items())[:size]))
    assert sorted(given.values()) == sorted(["keeper", "attacker", *PLACES][:size])


def test_the_assignment_is_optimal_where_greed_is_not():
    # Robot 2 is nearest to the supporter's place, but 4 has much further to go to any other.
    assert roles({1: (-10, 0), 3: (0, 0), 2: (2.5, 0), 4: (7, 0)})[4] == "supporter"


def test_roles_are_swapped_for_a_large_gain_only():
    assert roles(TEAM | {2: (2.2, 1.8), 4: (1.8, 2.2)}, FULL) == FULL
    crossed = TEAM | {2: (4, 0), 4: (0, 4)}
    assert roles(crossed, FULL)[2] == "supporter"
    assert roles(crossed, FULL, evolve(PLAN, unsettled=TEAM)) == FULL


def test_the_coach_follows_the_robot_that_has_claimed_the_ball():
    given = roles(TEAM, FULL, evolve(PLAN, unsettled=TEAM), r4={"role": "attacker"})
    assert given == FULL | {3: "supporter", 4: "attacker"}


def test_a_robot_with_a_dead_kicker_is_not_nominated():
    assert roles(TEAM, r3={"health": Health(can_kick=False)})[3] != "attacker"


def test_a_lost_keeper_is_replaced_by_the_robot_nearest_to_the_goal():
    assert roles(TEAM, FULL, r1={"health": Health(faults=("wheel",))})[5] == "keeper"


def test_those_that_must_be_off_are_benched():
    carried_off = TEAM | {2: (0, 7.7)}
    assert roles(carried_off, FULL, game=GameState(our_robots_off=1))[2] == "bench"
    assert roles(TEAM, FULL, game=GameState(substituted=(4,)))[4] == "bench"
    del carried_off[2]
    assert "bench" not in roles(carried_off, FULL, game=GameState(our_robots_off=1)).values()


@pytest.mark.parametrize("size", [1, 3, 5])
def test_a_team_without_a_keeper_has_only_field_players(size):
    reports = [RobotReport(n, Pose(*at, 0)) for n, at in list(TEAM.items())[:size]]
    settings = Settings(TeamSettings(keeper=False))
    given = [each.role for each in assign_roles(reports, GameState(), PLAN, (), settings)]
    assert len(given) == size and "attacker" in given and "keeper" not in given


def test_a_robot_that_cannot_kick_defends():
    assert roles(TEAM, FULL, r4={"health": Health(can_kick=False)})[4] == "defender"


def test_a_stand_in_for_a_keeper_that_is_still_there_is_no_keeper_to_the_rules():
    reports = [RobotReport(n, Pose(*at, 0)) for n, at in TEAM.items()]
    broken = evolve(reports[0], health=Health(faults=("its wheels do not turn",)))
    for team, stands_in in (([broken, *reports[1:]], True), (reports[1:], False)):
        given = assign_roles(team, GameState(), PLAN, (), Settings())
        assert [each.stand_in for each in given if each.role == "keeper"] == [stands_in]
