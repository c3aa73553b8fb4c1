import json
import tomllib
from math import pi
from zipfile import ZIP_LZMA, ZipFile

import pytest

from coach.replay.league import LeagueSource
from teamrt.config.settings import Settings
from teamrt.game.state import Period, Phase
from teamrt.geometry import Pose, Vec
from teamrt.record import league_files
from teamrt.record.league_files import open_league_log
from tests import needs

T0 = 1_500_000_000_000
CALLS = f"""New BaseStation @ 10.0.0.1
{T0},00:00(00:00),Pre-Game,K,CYAN Kickoff
{T0 + 1000},00:01(00:00),1st Half,s,START
{T0 + 4000},00:04(00:03),1st Half - STOP,S,STOP
{T0 + 5000},00:05(00:03),1st Half - STOP,a,MAGENTA Goal+
{T0 + 6000},00:00(00:00),End Game,Z,Reset Game
ERR Another team connecting
"""


def entry(team, ms, state):
    return f'{{"teamName": "{team}","timestamp": {T0 + ms},"gametimeMs": 0,"worldstate": {state}}}'


def state(ahead):
    ball = '{"position": [1, 2, null], "velocity": [NaN, null, null], "confidence": 0.9}'
    return f"""{{"robots": [{{"id": 2, "pose": [3, {ahead}, 4.7123889804], "target pose": [0, 1, 0],
      "batteryLevel": 118, "ballEngaged": 0.0}}, {{"id": 3, "pose": [null, null, null]}}, null],
      "balls": [{ball}, {ball}, {{"position": [9, 9, 0], "confidence": -100}}],
      "obstacles": null}}"""


@pytest.fixture
def log(tmp_path):
    ours = [entry("Ours", ms, state(ms / 1000)) for ms in (2000, 2200, 2100, -(10**11))]
    ours += [entry("Ours", 2300, '{"robots": [{"id"'), entry("Ours", 2400, "7")]
    files = {
        "m.msl": CALLS,
        "m.A.msl": "[\n" + ",\n".join(ours),
        "m.B.msl": f"[{entry('Theirs', 2000, state(-8))}]",
    }
    with ZipFile(tmp_path / "m.zip", "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
            (tmp_path / name).write_text(text)
    return tmp_path / "m.zip"


@pytest.mark.parametrize(
    ("name", "us"), [("m.zip", 0), ("m.msl", 0), ("m.A.msl", 0), ("m.B.msl", 1)]
)
def test_any_of_its_files_gives_the_whole_match(teamrt, log, name, us):
    summary = json.loads(teamrt("replay", name, "--json").stdout)
    assert summary["score"] == {"us": us, "them": 1 - us}
    assert summary["duration"] == 6
    assert summary["states"] == {"positioning": 1, "started": 3, "stopped": 2}
    assert len(summary["warnings"]) == 2


@pytest.mark.parametrize("block", [7, 2**20])
def test_a_moment_is_in_our_frame_whatever_the_faults(log, monkeypatch, block):
    monkeypatch.setattr(league_files, "_BLOCK", block)
    with open_league_log(log) as opened:
        source = LeagueSource("m", opened, Settings())
        moment = source.moment(2.15)
        placed, lost = (each.message for each in moment.heard)
        assert placed.pose == Pose(2.1, -3, pytest.approx(-pi / 2))
        assert (placed.target, placed.health.battery, lost.pose) == (Pose(1, 0, 0), 1, None)
        assert (placed.ball.position, placed.ball.velocity) == (Vec(2, -1), Vec(0, 0))
        assert [each.position for each in placed.opponents] == [Vec(8, 3)]
        assert moment.orders.game.phase is Phase.STARTED
        assert source.moment(2.45).heard[0].message.pose.x == 2.2
        assert source.moment(5.0).heard == ()
        assert [source.step(2.1, True), source.step(2.1, False)] == [2.2, 2.0]
        assert [source.step(6.0, True), source.step(0.0, False)] == [6.0, 0.0]


def test_a_build_that_logged_its_json(teamrt, tmp_path):
    """By mslrb2015/Log.pde at 19a5be6 of RoboCup-MSL/RefBox; no such log was at hand."""
    calls = [("WELCOME", "1.2.3.4"), ("WELCOME", "5.6.7.8"), ("START", ""), ("GOAL", "5.6.7.8")]
    texts = (json.dumps({"command": name, "targetTeam": to}, indent=2) for name, to in calls)
    lines = (f"{T0 + 1000 * i},00:00(00:00),1st Half,{text},null\n" for i, text in enumerate(texts))
    (tmp_path / "new.msl").write_text("".join(lines))
    summary = json.loads(teamrt("replay", "new.msl", "--json").stdout)
    assert summary["score"] == {"us": 0, "them": 1}


@pytest.mark.parametrize(("gap", "reported"), [(0.2, True), (0.5, True), (0.5, False)])
def test_an_opponent_in_a_duel_stays(teamrt, tmp_path, gap, reported):
    obstacles = [{"position": [0, 2.1]}, {"position": [0, 2 + gap]}]
    ours = {"robots": [{"id": 2, "pose": [0, 2, 0]}], "obstacles": obstacles}
    (tmp_path / "m.A.msl").write_text(entry("Ours", 0, json.dumps(ours)))
    if reported:
        theirs = {"robots": [{"id": 4, "pose": [0, -2 - gap, 0]}]}
        (tmp_path / "m.B.msl").write_text(entry("Theirs", 0, json.dumps(theirs)))
    teamrt("replay", "m.A.msl", "--at", 0, "--save-drill", "d.toml")
    drill = tomllib.loads((tmp_path / "d.toml").read_text())
    assert [each["position"] for each in drill["obstacles"]] == [[2 + gap, 0]]


def test_the_halftime_character_of_version_1_ends_a_shoot_out(tmp_path):
    lines = (f"{T0 + i},00:00(00:00),Penalties,{call},\n" for i, call in enumerate("e3h4epsSh"))
    (tmp_path / "m.msl").write_text("".join(lines))
    with open_league_log(tmp_path / "m.msl") as opened:
        periods = [
            LeagueSource("", opened, Settings()).moment(t).orders.game.period
            for t in (0.002, 0.007, 1)
        ]
    assert periods == [Period.OVERTIME_BREAK, Period.SHOOTOUT, Period.OVER]


def test_a_moment_becomes_a_drill(teamrt, log, tmp_path):
    assert teamrt("replay", log, "--at", 2.1, "--save-drill", "d.toml").returncode == 0
    drill = tomllib.loads((tmp_path / "d.toml").read_text())
    assert drill["robots"] == [{"id": 2, "pose": [2.1, -3.0, -1.571]}]
    assert (drill["field"]["length"], drill["settings"]["team"]["robots"]) == (18, [2, 3])
    assert [call["command"] for call in drill["referee"]] == ["KICKOFF", "START"]


def test_the_2016_match(teamrt):
    path = needs.shared_data("refbox/match-2016-excerpt.zip")
    summary = json.loads(teamrt("replay", path, "--json").stdout)
    assert summary["score"] == {"us": 1, "them": 1}
    assert summary["world_states"] == {"us": 323, "them": 885}
    assert summary["duration"] == (1467556341665 - 1467553840487) / 1000
    with open_league_log(path, "B") as opened:
        source = LeagueSource("", opened, Settings())
        keeper = source.moment(0.0).heard[0].message
        assert (keeper.pose.position, keeper.ball.position) == (Vec(1.66, 6.45), Vec(0.27, -0.19))
        assert all(len(source.moment(second).heard) == 5 for second in range(49))
        assert source.moment(source.duration).orders.game.period is Period.OVER


@pytest.mark.parametrize("damage", ["name", "lzma"])
def test_a_damaged_zip_is_refused_in_words(teamrt, tmp_path, damage):
    path = tmp_path / "m.zip"
    with ZipFile(path, "w", ZIP_LZMA) as archive:
        archive.writestr("é.msl", CALLS)
    whole = path.read_bytes()
    if damage == "name":
        path.write_bytes(whole.replace("é".encode(), b"\xff\xff"))
    else:
        path.write_bytes(whole[:45] + b"\xff" * 20 + whole[65:])
    ended = teamrt("replay", path, "--json")
    assert ended.returncode == 2
    assert "cannot be unzipped" in ended.stderr
