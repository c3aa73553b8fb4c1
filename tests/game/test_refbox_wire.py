import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from teamrt.config.tables.rules import Rules
from teamrt.game.commands import Call, Command
from teamrt.game.refbox_wire import JsonDecoder, LegacyDecoder, encode_call
from teamrt.game.state import Period
from teamrt.game.tracker import GameTracker
from tests import needs
from tests.game.script import THEM, US, calls, message, wire

CAPTURED = calls("""
    WELCOME/us KICKOFF/us FIRST_HALF START STOP FREEKICK/them START STOP THROWIN/us START STOP
    GOALKICK/them START STOP CORNER/us START STOP DROP_BALL START STOP PENALTY/us START STOP
    GOAL/us KICKOFF/them START STOP GOAL/them SUBGOAL/them
    FREEKICK/us STOP THROWIN/them THROWIN/them START STOP
    GOALKICK/us REPAIR/us REPAIR/us YELLOW_CARD/them START REPAIR_END/us REPAIR_END/us STOP
    CORNER/them RED_CARD/us DOUBLE_YELLOW/them START STOP
    SUBSTITUTION/us/3 SUBSTITUTION/them/4 IS_ALIVE/us/2 PENALTY/them START STOP
    HALF_TIME PARK KICKOFF/them SECOND_HALF START STOP GOAL/them KICKOFF/us START STOP END_GAME
    KICKOFF/us FIRST_HALF_OVERTIME START STOP HALF_TIME KICKOFF/them SECOND_HALF_OVERTIME START
    STOP END_GAME PENALTY/us START STOP GOAL/us PENALTY/them START STOP GAMEOVER PARK RESET
""")
OWN_MATCH = """
    WELCOME/us IS_ALIVE/them/12 KICKOFF/them FIRST_HALF START STOP GOAL/us SUBGOAL/us
    CORNER/them REPAIR/them YELLOW_CARD/us START REPAIR_END/them STOP THROWIN/us STOP GOALKICK/us
    DOUBLE_YELLOW/us START STOP HALF_TIME PARK SUBSTITUTION/us/5 KICKOFF/us SECOND_HALF START STOP
    DROP_BALL START STOP END_GAME KICKOFF/us FIRST_HALF_OVERTIME START STOP GOAL/us HALF_TIME
    KICKOFF/them SECOND_HALF_OVERTIME START STOP FREEKICK/them RED_CARD/us START STOP GOAL/them
    END_GAME PENALTY/us START STOP GOAL/us GAMEOVER RESET
"""


@pytest.fixture(params=["captured", "own"])
def match(request):
    if request.param == "own":
        return wire(OWN_MATCH), calls(OWN_MATCH)
    return needs.shared_data("refbox/refbox-capture.bin").read_bytes(), CAPTURED


def decode(*chunks):
    decoder = JsonDecoder()
    return [call for chunk in chunks for call in decoder.feed(chunk)]


def test_quirk_2_a_match_reads_the_same_cut_at_every_byte(match):
    data, expected = match
    assert len({call.command for call in expected}) == 28
    for cut in range(len(data) + 1):
        assert decode(data[:cut], data[cut:]) == expected
    assert decode(*(data[i : i + 1] for i in range(len(data)))) == expected


def test_encoding_gives_the_boxs_own_bytes(match):
    data, expected = match
    assert b"".join(encode_call(call, US, THEM) for call in expected) == data


def test_the_match_ends_two_one(match):
    tracker = GameTracker(Rules())
    for time, call in enumerate(decode(match[0])):
        tracker.apply(call, time)
    state = tracker.state(100)
    assert (state.our_goals, state.their_goals, state.period) == (2, 1, Period.OVER)


def test_labels_are_compared_whole():
    data = message("WELCOME", THEM) + message("GOAL", US) + message("GOAL", THEM)
    assert decode(data) == calls("WELCOME/us GOAL/them GOAL/us")


def test_spellings_of_the_leagues_description_are_accepted():
    assert decode(message(" WELCOME", US), message("GAME_OVER")) == calls("WELCOME/us GAMEOVER")


@pytest.mark.parametrize(
    "junk",
    [
        message("", US),
        message("TESTMODE_ON"),
        message("GOAL"),
        message("SUBSTITUTION", US),
        message("IS_ALIVE", US, "true"),
        message("IS_ALIVE", US, 100),
        b'{"command": 3}\0[]\0null\0\0{"comm\0\xff\xfe\0',
        b"[" * 4000 + b"\0",
        b"x" * 100_000 + b"\0",
    ],
    ids=range(9),
)
def test_quirk_4_empty_unknown_and_broken_commands_are_skipped(junk):
    heard = decode(wire("WELCOME/us"), junk[:-1], junk[-1:], wire("STOP"))
    assert heard == calls("WELCOME/us STOP")


def test_quirk_6_before_the_welcome_no_team_is_credited_and_restarts_are_defended():
    assert decode(wire("STOP GOAL/us FREEKICK/us")) == calls("STOP FREEKICK/them")


@settings(derandomize=True, deadline=None)
@given(st.binary())
def test_stop_is_heard_after_any_garbage(garbage):
    assert decode(garbage + b"\0", wire("STOP"))[-1] == Call(Command.STOP)


def test_legacy_commands_to_both_teams():
    assert LegacyDecoder("magenta").feed(b"WSsZNL1234hezUu\n\xff") == calls("""
        WELCOME/us STOP START RESET DROP_BALL PARK FIRST_HALF SECOND_HALF FIRST_HALF_OVERTIME
        SECOND_HALF_OVERTIME HALF_TIME END_GAME GAMEOVER""")


@pytest.mark.parametrize(
    ("colour", "upper", "lower"), [("cyan", "us", "them"), ("magenta", "them", "us")]
)
def test_legacy_upper_case_is_cyan(colour, upper, lower):
    named = calls("""KICKOFF FREEKICK GOALKICK THROWIN CORNER PENALTY GOAL SUBGOAL REPAIR
        YELLOW_CARD DOUBLE_YELLOW RED_CARD""")
    expected = [Call(call.command, team) for team in (upper, lower) for call in named]
    assert LegacyDecoder(colour).feed(b"KFGTCPADOYBRkfgtcpadoybr") == expected
