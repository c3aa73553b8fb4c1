from attrs import evolve

from coach.plan import Planner
from coach.set_plays import SetPlayBook
from teamrt.ball.state import Ball
from teamrt.config.restart import Restart
from teamrt.config.settings import Settings
from teamrt.config.tables.tactics import SetPlay
from teamrt.game.state import GameState, Period, Phase
from teamrt.geometry import ZERO, Pose, Vec
from teamrt.link.messages import RobotReport
from teamrt.world.entities import Opponent
from teamrt.world.fusion import TeamView

TEAM = [RobotReport(n, Pose(2.0 * n - 12, 0, 0)) for n in (1, 2, 3, 4, 5)]
LATE = GameState(Phase.STARTED, period=Period.SECOND_HALF, clock=800.0)
FREE_KICK = GameState(Phase.POSITIONING, restart=Restart.FREE_KICK, taker="us")
TWO_PLAYS = Settings(
    set_plays={
        "short_inside": SetPlay((Restart.FREE_KICK,), (Vec(0, 3),)),
        "down_the_line": SetPlay((Restart.FREE_KICK,), (Vec(3, 0),)),
    }
)


def view(*opponents, ball=ZERO):
    return TeamView(Ball(ball), tuple(Opponent(Vec(*at)) for at in opponents))


def planned(game, seen, team=TEAM):
    planner = Planner(Settings())
    for now in (0.0, 0.1):
        planner.update(now, game, team, seen)
    return planner


def test_the_formation_follows_score_time_and_numbers():
    assert planned(LATE, view()).formation == "balanced"
    assert planned(evolve(LATE, their_goals=1), view()).formation == "attacking"
    assert planned(evolve(LATE, our_goals=1), view()).formation == "defensive"
    early_lead = evolve(LATE, our_goals=1, period=Period.FIRST_HALF, clock=60.0)
    assert planned(early_lead, view()).formation == "balanced"
    assert planned(LATE, view(), TEAM[:3]).formation == "defensive"


def test_the_most_dangerous_free_opponents_are_marked():
    seen = view((0.3, 0), (-7, 2), (-3, -3), (-1, 5), (10.5, 0))
    marks = {each.mark for each in planned(LATE, seen).assignments}
    assert marks == {None, Vec(-7, 2), Vec(-3, -3)}


def test_the_set_play_avoids_where_the_opponents_stand():
    for opponent, expected in (((3.2, 0), "short_inside"), ((0, 3.2), "down_the_line")):
        book = SetPlayBook(TWO_PLAYS)
        book.update(FREE_KICK, TEAM, view(opponent))
        assert book.current == expected


def test_a_set_play_that_worked_is_kept_and_one_that_failed_is_dropped():
    book, chosen = SetPlayBook(TWO_PLAYS), []
    for holders in ((5,), (5, 4), (5, 4), ()):
        book.update(FREE_KICK, TEAM, view())
        chosen.append(book.current)
        for holder in holders:
            reports = [evolve(each, has_ball=each.robot == holder) for each in TEAM]
            book.update(evolve(FREE_KICK, phase=Phase.STARTED), reports, view())
        book.update(GameState(), TEAM, view())
    assert chosen[0] != chosen[1] == chosen[2] == chosen[3]


def roles(planner):
    return {each.robot: each.role for each in planner.assignments}


def test_a_robot_that_the_coach_misses_for_a_moment_keeps_its_role():
    planner = planned(LATE, view())
    before = roles(planner)
    planner.update(1.0, LATE, TEAM[1:], view())
    assert roles(planner) == before
    planner.update(2.0, LATE, TEAM[1:], view())
    assert 1 not in roles(planner)


def test_the_defender_joins_the_attack_unless_an_opponent_waits_behind_the_ball():
    team = [evolve(each, has_ball=each.robot == 5) for each in TEAM]
    assert "defender" not in roles(planned(LATE, view((2, 0), (10.5, 0)), team)).values()
    assert "defender" in roles(planned(LATE, view((2, 0), (-4, 3)), team)).values()


def test_noise_in_a_restarts_ball_moves_no_place():
    planner = planned(FREE_KICK, view(ball=Vec(2, 0.2)))
    before = planner.assignments
    planner.update(0.2, FREE_KICK, TEAM, view(ball=Vec(2, 0.45)))
    assert planner.assignments == before
