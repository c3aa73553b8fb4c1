"""The real `teamrt coach` process, with a scripted referee box and scripted robots."""

import json
import signal
import time
from contextlib import ExitStack

import pytest
from wsproto import events

from teamrt.game.state import Phase
from teamrt.link.messages import RobotReport
from tests.coach.rig import STRIKER, Station, eventually
from tests.game.script import wire


@pytest.fixture(scope="module")
def shared_station(tmp_path_factory):
    with ExitStack() as stack:
        yield Station(stack, tmp_path_factory.mktemp("station"))


@pytest.fixture
def station(tmp_path):
    with ExitStack() as stack:
        yield Station(stack, tmp_path)


def test_the_socket_streams_what_the_api_gives(shared_station):
    states, text = [], ""
    for event in shared_station.websocket():
        if isinstance(event, events.TextMessage):
            text += event.data
            if event.message_finished:
                states.append(json.loads(text))
                text = ""
        if len(states) == 5:
            break
    assert [s["time"] for s in states] == sorted(s["time"] for s in states)
    assert states[-1]["time"] > states[0]["time"]
    assert json.loads(shared_station.get("/api/state")[1]).keys() == states[0].keys()


def test_other_sites_are_refused(shared_station):
    station = shared_station
    assert station.get("/", Host=f"localhost:{station.port}")[0] == 200
    assert station.get("/api/state", Host="other.example")[0] == 403
    assert station.get("/api/state", Host="[")[0] == 403
    assert station.get("/api/state", Origin="http://other.example")[0] == 403
    assert isinstance(next(station.websocket(station.url[:-1])), events.AcceptConnection)
    assert next(station.websocket("http://other.example")).status_code == 403
    assert next(station.websocket(path="/main.js")).status_code == 403


def test_a_stalled_browser_delays_neither_orders_nor_the_exit(station):
    assert isinstance(next(station.websocket()), events.AcceptConnection)
    station.referee.sendall(wire("WELCOME/us" + " STOP" * 12 + " START"))
    time.sleep(2.5)  # fills the stalled socket's buffers
    station.field_robot(RobotReport(2, STRIKER.pose))
    orders = eventually(lambda: station.orders.assignments and station.orders)
    assert (orders.hold, orders.game.phase) == (None, Phase.STARTED)
    assert json.loads(station.get("/api/state")[1])["game"]["phase"] == "started"
    station.referee.close()
    assert "referee box" in eventually(lambda: station.orders.hold)
    station.process.send_signal(signal.SIGINT)
    assert station.process.wait(5) == 0
    assert "Traceback" not in station.process.stderr.read()


def test_a_port_in_use_is_the_users_to_put_right(teamrt, shared_station):
    page = teamrt("coach", "--http", f"127.0.0.1:{shared_station.port}")
    assert page.returncode == 2 and "in use" in page.stderr and "--http" in page.stderr
    link = teamrt("coach", "--config", shared_station.config, "--http", "127.0.0.1:0")
    assert link.returncode == 2 and "link.base_port" in link.stderr


@pytest.mark.parametrize("flag", ["--refbox", "--http"])
@pytest.mark.parametrize("text", ["", "8080", ":80", "localhost:x", "localhost:70000", "::1"])
def test_a_bad_address_names_its_flag(teamrt, flag, text):
    result = teamrt("coach", flag, text)
    assert result.returncode == 2 and f"Error: {flag}:" in result.stderr
