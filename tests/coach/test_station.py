"""The real `teamrt coach` process, with a scripted referee box, scripted robots and Chromium."""

import http.client
import json
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, closing, contextmanager
from urllib.parse import urlsplit

import pytest
import trio
import wsproto
from wsproto import events

from teamrt.config.load import load_settings
from teamrt.game.state import Phase
from teamrt.geometry import Pose, Vec
from teamrt.link.messages import CoachOrders, Health, RobotReport, SeenBall, SeenOpponent
from teamrt.link.transport import open_link
from tests import needs
from tests.game.script import wire

MARKUP = "<b>hot</b> motor"
STRIKER = RobotReport(
    2,
    Pose(4.0, 3.0, -0.5),
    ball=SeenBall(Vec(6.0, -2.0)),
    opponents=(SeenOpponent(Vec(10.0, 0.5)),),
    role="attacker",
    skill="get_ball",
    health=Health(battery=0.87, faults=(MARKUP,)),
)


def write_config(folder):
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    path = folder / "team.toml"
    path.write_text(f"[team]\nrobots = [1, 2]\n[link]\nbase_port = {port}\n")
    return path


class Station:
    def __init__(self, stack, folder):
        self.stack = stack
        self.config = write_config(folder)
        box = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        box.settimeout(30)
        command = [sys.executable, "-m", "teamrt", "coach", "--config", self.config]
        command += ["--http", "127.0.0.1:0", "--refbox", f"127.0.0.1:{box.getsockname()[1]}"]
        self.process = stack.enter_context(
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        )
        stack.callback(self.process.kill)
        self.url = self.process.stdout.readline().split()[-1]
        self.port = urlsplit(self.url).port
        self.referee = stack.enter_context(box.accept()[0])

    def get(self, path, **headers):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=10)) as client:
            client.request("GET", path, headers=headers)
            response = client.getresponse()
            return response.status, response.read()

    def websocket(self, origin=None, path="/api/live"):
        """The events of a websocket, read only when asked for."""
        tcp = self.stack.enter_context(socket.socket())
        tcp.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        tcp.settimeout(10)
        tcp.connect(("127.0.0.1", self.port))
        client = wsproto.WSConnection(wsproto.ConnectionType.CLIENT)
        headers = [(b"origin", origin.encode())] if origin else []
        tcp.sendall(client.send(events.Request(f"127.0.0.1:{self.port}", path, [], headers)))
        while data := tcp.recv(65536):
            client.receive_data(data)
            yield from client.events()

    async def robot_hears(self, wanted):
        async with open_link(load_settings(self.config, 2), 2) as link:
            with trio.fail_after(10):
                while True:
                    link.publish(RobotReport(2, STRIKER.pose), trio.current_time())
                    await trio.sleep(0.02)
                    for heard in link.take_heard():
                        if isinstance(heard.message, CoachOrders) and wanted(heard.message):
                            return heard.message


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
    orders = trio.run(station.robot_hears, lambda orders: orders.assignments)
    assert (orders.hold, orders.game.phase) == (None, Phase.STARTED)
    assert json.loads(station.get("/api/state")[1])["game"]["phase"] == "started"
    station.referee.close()
    assert "referee box" in trio.run(station.robot_hears, lambda orders: orders.hold).hold
    station.process.send_signal(signal.SIGINT)
    assert station.process.wait(5) == 0
    assert "Traceback" not in station.process.stderr.read()


PIXEL_AT = """([x, y]) => {
    const context = document.getElementById("field").getContext("2d");
    const at = context.getTransform().transformPoint({x, y});
    return [...context.getImageData(at.x, at.y, 1, 1).data].slice(0, 3).join();
}"""


def test_the_page_shows_the_match(station):
    from playwright.sync_api import expect, sync_playwright

    chromium = needs.chromium()
    station.referee.sendall(wire("WELCOME/us FIRST_HALF GOAL/us KICKOFF/them"))
    with sync_playwright() as playwright, playing(station):
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        complaints = []
        page.on("pageerror", lambda error: complaints.append(error))
        page.on("console", lambda line: line.type == "error" and complaints.append(line.text))
        page.goto(station.url)
        expect(page.locator("#score")).to_have_text("1 : 0")
        expect(page.locator("#game-state")).to_have_text("Positioning: kickoff for opponents")
        expect(page.locator("#robots td")).to_have_text(["2", "attacker", "get ball", "87 %"])
        expect(page.locator("#problems")).to_contain_text(MARKUP)
        assert page.evaluate(PIXEL_AT, [6, -2]) == "255,194,51"
        assert page.evaluate(PIXEL_AT, [10, 0.5]) == "16,21,28"
        assert page.evaluate(PIXEL_AT, [3.82, 3]) == "92,200,255"
        assert complaints == []
        station.process.terminate()
        assert station.process.wait(5) == 0
        expect(page.locator("#problems")).to_contain_text("The coach does not answer")


@contextmanager
def playing(station):
    """Robot 2 reports from a thread for the length of the block."""
    done = threading.Event()

    async def report():
        async with open_link(load_settings(station.config, 2), 2) as link:
            while not done.is_set():
                link.publish(STRIKER, trio.current_time())
                await trio.sleep(0.02)

    thread = threading.Thread(target=trio.run, args=(report,))
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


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
