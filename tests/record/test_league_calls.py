"""Lines as in a log of RefBox 2.2, with the words of its Comms.pde and its list of teams."""

import json

import pytest

from teamrt.game.commands import Call, Command
from teamrt.record.league_calls import read_calls
from tests import needs

WORDS = (
    "START,|STOP,|Drop Ball,|Park,|1st half,|2nd half,|Overtime 1st half,|Overtime 2nd half,|"
    "Halftime,|End Game,|Game Over,|Reset Game,|Kickoff,@|Freekick,@|Goalkick,@|Throw In,@|"
    "Corner,@|Penalty,@|Goal+,@|Goal-,@|Repair,@|Repair ended,@|Yellow Card,@|Double Yellow,@|"
    "Red Card,@|Substitution,robotID:3,@|Is Alive,robotID:12,@|null,@|Welcome,@"
)


def log(*calls, end="\n"):
    head = "{},00:18(00:08),1st Half - STOP,"
    lines = (
        c if " accepted" in c else head.format(1798000000000 + i) + c for i, c in enumerate(calls)
    )
    return end.join(lines)


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_every_command_is_read(end):
    text = "\ufeff" + log(*WORDS.replace("@", "Water").split("|"), end=end)
    calls = [call for _, call in read_calls(text, "A", {"A": "Water"}).calls]
    assert {call.command for call in calls} == set(Command) - {Command.WELCOME}
    assert len(calls) == 27
    assert calls[-2:] == [Call(Command.SUBSTITUTION, "us", 3), Call(Command.IS_ALIVE, "us", 12)]
    assert calls[0] == Call(Command.START)


@pytest.mark.parametrize(
    ("long", "short"),
    [
        ("ASML Falcons", "Falcons"),
        ("Tech United Eindhoven", "TU/e"),
        ("Robot Club Toulonnais", "RCToulon"),
        ("LOCALHOST", "local"),
    ],
)
@pytest.mark.parametrize("files", ["AB", "A", "B"])
def test_long_names_are_tied_to_the_files_and_not_to_the_order(long, short, files):
    text = log("1 accepted - Left", f"Welcome,{long}", "2 accepted - Left", "Welcome,ERA")
    text += "\n" + log(f"Goal+,{long}", "Kickoff,ERA")
    names = {side: name for side, name in (("A", "ERA"), ("B", short)) if side in files}
    found = read_calls(text, "B", names)
    assert ([call.team for _, call in found.calls], found.doubt) == (["us", "them"], None)


@pytest.mark.parametrize(
    ("side", "team", "doubted"), [("Right", "them", False), ("Left", "us", True)]
)
def test_without_the_files_only_right_is_believed(side, team, doubted):
    found = read_calls(log(f"1 accepted - {side}", "Welcome,Water", "Goal+,Water"), "A", {})
    assert (found.calls[0][1].team, bool(found.doubt)) == (team, doubted)


def test_two_teams_of_one_name_are_warned_of():
    found = read_calls(log("Goal+,LOCALHOST"), "A", {"A": "local", "B": "local"})
    assert "one name" in found.doubt


@pytest.mark.parametrize(("team", "score"), [("A", (0, 1)), ("B", (1, 0))])
def test_the_log_that_the_real_box_wrote(teamrt, team, score):
    path = needs.shared_data("refbox/refbox-2.2-log.zip")
    summary = json.loads(teamrt("replay", path, "--team", team, "--json").stdout)
    assert tuple(summary["score"].values()) == score
    calls = [event["text"] for event in summary["events"] if event["kind"] == "referee"]
    assert len(calls) == 23  # its 25 lines with a time, less two welcomes
    assert not [warning for warning in summary["warnings"] if "referee" in warning]
    assert summary["states"]["started"] == pytest.approx(3.044 + 5.019 + 1.051 + 1.020)
