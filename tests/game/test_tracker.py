import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from teamrt.config.restart import Restart
from teamrt.config.tables.rules import Rules
from teamrt.game.commands import Call, Command
from teamrt.game.state import GameState, Period, Phase
from teamrt.game.tracker import GameTracker
from tests.game.script import calls

KICKED_OFF = "KICKOFF/us FIRST_HALF START "
OVERTIME_OVER = "END_GAME FIRST_HALF_OVERTIME HALF_TIME SECOND_HALF_OVERTIME END_GAME "


class Match(GameTracker):
    def __init__(self, script=""):
        super().__init__(Rules())
        self.at(0, script)

    def at(self, time, script=""):
        for call in calls(script):
            self.apply(call, time)
        return self.state(time)


def after(script):
    return Match(script).state(0)


def play(state):
    return state.phase, state.restart, state.taker


@pytest.mark.parametrize(
    ("word", "restart", "taker"),
    [
        ("KICKOFF/us", Restart.KICKOFF, "us"),
        ("FREEKICK/them", Restart.FREE_KICK, "them"),
        ("GOALKICK/us", Restart.GOAL_KICK, "us"),
        ("THROWIN/them", Restart.THROW_IN, "them"),
        ("CORNER/us", Restart.CORNER, "us"),
        ("PENALTY/them", Restart.PENALTY, "them"),
        ("DROP_BALL", Restart.DROP_BALL, None),
    ],
)
def test_a_restart_is_announced_started_and_stopped(word, restart, taker):
    match = Match()
    assert play(match.at(1, word)) == (Phase.POSITIONING, restart, taker)
    assert play(match.at(2, "START")) == (Phase.STARTED, restart, taker)
    assert match.at(5).phase_age == 3
    assert play(match.at(6, "STOP")) == (Phase.STOPPED, None, None)


def test_stop_cancels_an_announced_restart():
    assert play(after("CORNER/us STOP START")) == (Phase.STARTED, None, None)


def test_two_restarts_alike_differ_in_serial():
    match = Match()
    assert match.at(0, "CORNER/us START").serial != match.at(0, "STOP CORNER/us START").serial


def test_periods_follow_each_other():
    match = Match()
    for script, period in [
        ("FIRST_HALF", Period.FIRST_HALF),
        ("HALF_TIME HALF_TIME", Period.HALF_TIME),
        ("SECOND_HALF PENALTY/us", Period.SECOND_HALF),
        ("END_GAME END_GAME", Period.FULL_TIME),
        ("FIRST_HALF_OVERTIME", Period.FIRST_OVERTIME),
        ("HALF_TIME", Period.OVERTIME_BREAK),
        ("SECOND_HALF_OVERTIME", Period.SECOND_OVERTIME),
        ("END_GAME", Period.SHOOTOUT),
        ("GAMEOVER PARK", Period.OVER),
    ]:
        assert match.at(0, script).period is period
    assert match.at(0).phase is Phase.PARKING


def test_a_penalty_after_full_time_is_a_shootout():
    assert after("END_GAME PENALTY/us").period is Period.SHOOTOUT


def test_the_clock_runs_through_stoppages_but_not_intervals():
    match = Match(KICKED_OFF)
    match.at(100, "STOP")
    assert match.at(900, "HALF_TIME").clock == match.at(1200).clock == 900
    match.at(1300, "KICKOFF/them SECOND_HALF START")
    assert match.at(1310).clock == 10


def test_a_withdrawn_goal_never_makes_the_score_negative():
    state = after("GOAL/us GOAL/us SUBGOAL/us SUBGOAL/them")
    assert (state.our_goals, state.their_goals) == (1, 0)


def test_repairs_and_cards_count_running_play_only():
    match = Match("REPAIR/us DOUBLE_YELLOW/us RED_CARD/us YELLOW_CARD/them START")
    assert (match.yellow_cards("them"), match.at(0).their_robots_off) == (1, 0)
    match.at(10, "STOP")
    match.at(110, "START")
    assert [match.at(t).our_robots_off for t in (119, 121, 189, 191, 9999)] == [3, 2, 2, 1, 1]


def test_a_late_repair_end_does_not_end_another_robots_repair():
    match = Match("REPAIR/us START")
    match.at(10, "REPAIR/us")
    assert match.at(20.1, "REPAIR_END/us").our_robots_off == 1
    assert match.at(25, "REPAIR_END/us").our_robots_off == 0


def test_substitutions_and_alive_checks_are_ours_and_last_for_the_stoppage():
    match = Match()
    state = match.at(0, "SUBSTITUTION/us/3 SUBSTITUTION/them/4 IS_ALIVE/us/2 CORNER/us")
    assert (state.substituted, state.alive_checks) == ((3,), (2,))
    state = match.at(1, "START")
    assert (state.substituted, state.alive_checks) == ((), ())


def test_quirk_1_reset_alone_changes_nothing():
    match = Match("GOAL/us " + KICKED_OFF + "STOP GOAL/us CORNER/us START")
    assert match.at(5) == match.at(5, "RESET")
    match.referee_lost(60)
    assert (match.at(60).our_goals, match.at(60).period) == (2, Period.FIRST_HALF)


def test_a_first_half_after_a_match_is_a_new_match():
    state = after(KICKED_OFF + "GOAL/us RED_CARD/us GAMEOVER KICKOFF/them FIRST_HALF")
    assert (state.our_goals, state.our_robots_off, state.restart) == (0, 0, Restart.KICKOFF)


def test_quirk_3_cards_repairs_and_periods_keep_the_announced_restart():
    held = "SECOND_HALF REPAIR/us YELLOW_CARD/us DOUBLE_YELLOW/them RED_CARD/them"
    assert play(after(f"KICKOFF/us {held} START")) == (Phase.STARTED, Restart.KICKOFF, "us")


@pytest.mark.parametrize("word", ["THROWIN/us", "START", "STOP", "PARK", "FIRST_HALF"])
def test_quirk_5_a_repeat_changes_nothing(word):
    match = Match(KICKED_OFF + word)
    assert match.at(3) == match.at(3, word)


def test_quirk_11_a_bare_start_in_the_shootout_is_the_same_teams_next_penalty():
    state = after(OVERTIME_OVER + "PENALTY/us START STOP GOAL/us START")
    assert play(state) == (Phase.STARTED, Restart.PENALTY, "us")
    assert play(after(OVERTIME_OVER + "START")) == (Phase.STARTED, Restart.PENALTY, "them")


def test_quirk_13_repair_end_is_accepted_at_any_time():
    match = Match("REPAIR_END/us " + KICKED_OFF + "REPAIR/us")
    assert match.at(1).our_robots_off == 1
    assert match.at(2, "STOP HALF_TIME REPAIR_END/us").our_robots_off == 0


def test_open_play_has_no_restart():
    match = Match()
    assert match.at(3) == GameState()
    match.start_open_play(3)
    assert play(match.at(4)) == (Phase.STARTED, None, None)


ANY_CALL = st.builds(Call, st.sampled_from(Command), st.sampled_from(["us", "them", None]))


@settings(derandomize=True, deadline=None)
@given(st.lists(ANY_CALL))
def test_stop_stops_after_any_calls(history):
    match = Match()
    for time, call in enumerate(history):
        match.apply(call, time)
    state = match.at(len(history), "STOP")
    assert play(state) == (Phase.STOPPED, None, None)
    assert min(state.our_goals, state.our_robots_off, state.clock, state.phase_age) >= 0
