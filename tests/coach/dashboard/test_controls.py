"""The controls of a real coach process, over HTTP, judged by what a robot hears."""

import tomllib
from contextlib import ExitStack

import pytest
from attrs import evolve

from coach.dashboard.access import Authorisation
from teamrt.config.restart import Restart
from teamrt.game.commands import Call, Command
from teamrt.game.state import Phase
from teamrt.geometry import Vec
from teamrt.link.messages import Health
from tests.coach.rig import STRIKER, Station, eventually, serve_field
from tests.game.script import wire

FIT = evolve(STRIKER, health=Health())
PRACTICE = {
    "referee": {"command": "START"},
    "role": {"robot": 2, "role": "keeper"},
    "send": {"robot": 2, "point": [0, 0]},
    "ball": {"point": [0, 0]},
    "weights": {"field": "support", "weights": {"shot": 2}},
}


@pytest.fixture(scope="module")
def station(tmp_path_factory):
    with ExitStack() as stack:
        yield Station(stack, tmp_path_factory.mktemp("practice"), box=False).field_robot(FIT)


def test_without_a_box_every_command_sets_the_coachs_own_state(station):
    for command in Command:
        assert station.control("referee", command=command, team="us", robot=2) == 200
        assert station.state["calls"][-1]["command"] == command
    station.control("referee", command="GOAL", team="us")
    station.control("referee", command="CORNER", team="them")
    eventually(lambda: station.orders.game.restart is Restart.CORNER)
    assert (station.orders.game.taker, station.orders.game.our_goals) == ("them", 1)
    station.control("referee", command="RESET")
    eventually(lambda: station.orders.game.our_goals == 0)


def test_a_forced_role_or_point_lasts_until_it_is_handed_back(station):
    def given():
        return next(((a.role, a.place, a.forced) for a in station.orders.assignments), ())

    station.control("role", robot=2, role="defender")
    eventually(lambda: given()[::2] == ("defender", True))
    station.control("send", robot=2, point=[1.5, -2])
    eventually(lambda: given() == ("manual", Vec(1.5, -2), True))
    station.control("role", robot=2, role=None)
    eventually(lambda: given()[2:] == (False,))


def test_weights_reach_the_robot_and_then_the_file(station):
    wish = {"field": "pass", "weights": {"forward": 0.123456789}}
    assert station.control("weights", **wish) == 200
    assert not station.state["robots"][0]["has_weights"] or station.orders.weights
    eventually(lambda: station.state["robots"][0]["has_weights"])
    assert [(w.field, w.term) for w in station.orders.weights] == [("pass", "forward")]
    assert station.control("save", field="pass") == 200
    text = station.config.read_text()
    assert tomllib.loads(text)["mu"] == {"pass": wish["weights"]} and "# ours" in text


@pytest.mark.parametrize(
    ("path", "body", "word"),
    [
        ("control/referee", {"command": "STRAT"}, "START"),
        ("control/referee", {"command": "CORNER"}, "team"),
        ("control/referee", {"command": "IS_ALIVE", "team": "us"}, "robot"),
        ("control/role", {"robot": 7, "role": "keeper"}, "not in the team"),
        ("control/role", {"robot": 2, "role": "keper"}, "keeper"),
        ("control/send", {"robot": 2, "point": [12, 0]}, "barrier"),
        ("control/send", '{"robot": 2, "point": [NaN, 0]}', "point"),
        ("control/send", {"robot": 2, "point": [None, 0]}, "point"),
        ("control/send", {"robot": None, "point": [0, 0]}, "robot"),
        ("control/ball", {"point": [0, 0]}, "simulated"),
        ("control/weights", {"field": "suport"}, "support"),
        ("control/weights", {"field": "pass", "weights": {"shot": 1e9}}, "within"),
        ("control/save", {"field": "pass", "weights": {"shoot": 1}}, "shot"),
        ("control/role", "[", "JSON"),
        ("mu", {"field": "pass", "robot": 1}, "not heard"),
    ],
)
def test_bad_input_is_explained(station, path, body, word):
    status, answer = station.post(path, body)
    assert status == 400 and word in answer["error"]


def test_another_site_cannot_work_the_controls(station):
    assert station.post("control/stop", Origin="http://other.example")[0] == 403
    assert station.post("control/stop", Host="other.example")[0] == 403
    assert station.get("/api/control/stop")[0] in (404, 405)
    assert not station.state["controls"]["stopped"]


def test_under_a_real_box_only_stop_all_works_and_it_latches(stack, tmp_path):
    station = Station(stack, tmp_path).field_robot(FIT)
    assert station.control("referee", command="START") == 409
    station.referee.sendall(wire("WELCOME/us"))
    eventually(lambda: station.state["referee"]["state"] == "up")
    assert {station.control(name, **body) for name, body in PRACTICE.items()} == {409}
    assert station.post("control/stop")[0] == 200
    station.referee.sendall(wire("WELCOME/us START"))
    eventually(lambda: station.orders.game.phase is Phase.STARTED)
    assert "Stop all" in station.orders.hold
    assert station.control("release") == 200
    eventually(lambda: station.orders.hold is None)


def test_a_practice_session_replays_exactly(stack, tmp_path, teamrt):
    station = Station(stack, tmp_path, box=False).field_robot(FIT)
    for name in ("referee", "role", "weights", "send"):
        assert station.control(name, **PRACTICE[name]) == 200
    station.control("stop")
    eventually(lambda: station.orders.hold)
    station.process.terminate()
    station.process.wait(10)
    result = teamrt("replay", next(tmp_path.rglob("*.mcap")), "--verify")
    assert result.returncode == 0, result.stdout


def test_in_simulation_calls_and_the_ball_go_to_the_field(stack, tmp_path):
    port, calls = serve_field(stack)
    flags = "--simulated", f"--field-port={port}", f"--refbox=127.0.0.1:{port}"
    station = Station(stack, tmp_path, *flags, box=False)
    eventually(lambda: station.state["truth"] and station.state["referee"]["state"] == "up")
    assert station.control("referee", command="THROWIN", team="them", robot=2) == 200
    eventually(lambda: station.state["game"]["restart"] == "throw_in")
    assert calls == [Call(Command.THROWIN, "them")]
    assert station.control("ball", point=[1.5, -6]) == 200
    eventually(lambda: station.state["truth"]["ball"] == [1.5, -6])


def test_a_field_beside_a_real_box_unlocks_nothing(stack, tmp_path):
    port, _ = serve_field(stack)
    station = Station(stack, tmp_path, "--simulated", f"--field-port={port}")
    began = station.state["time"]
    eventually(lambda: station.state["time"] > began + 0.3)
    assert station.control("referee", command="START") == 409


def test_only_loopback_needs_no_token():
    assert Authorisation.for_address("127.0.0.1").allows(None) and Authorisation.for_address(
        "::1"
    ).allows(None)
    for host in ("0.0.0.0", "::", "192.0.2.7"):
        access = Authorisation.for_address(host)
        assert access.allows(f"Bearer {access.token}")
        assert not any(map(access.allows, (None, "", "Bearer None", "Bearer é")))
        assert access.token != Authorisation.for_address(host).token
