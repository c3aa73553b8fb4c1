"""The real `teamrt coach` process on free ports, and a scripted robot 2 for it."""

import http.client
import json
import socket
import subprocess
import sys
import threading
import time
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import trio
import wsproto
from attrs import evolve
from wsproto import events

from teamrt.agent.explain import weights_mark
from teamrt.agent.telemetry import Telemetry
from teamrt.cli.service import with_ports
from teamrt.config.load import load_settings
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.link.detail import Detail, KeepOut, SkillVerdict
from teamrt.link.messages import CoachOrders, Health, RobotReport, SeenBall, SeenOpponent
from teamrt.link.transport import open_link
from teamrt.sim.arena import Arena
from teamrt.sim.live.field_server import FieldServer
from teamrt.sim.live.processes import free_base_port

MARKUP = "<b>hot</b> motor"
STRIKER = RobotReport(
    2,
    Pose(4.0, 3.0, -0.5),
    ball=SeenBall(Vec(6.0, -2.0)),
    opponents=(SeenOpponent(Vec(8.0, 0.5)),),
    role="attacker",
    skill="get_ball",
    health=Health(battery=0.87, faults=(MARKUP,)),
)
REASONS = Detail(
    (
        SkillVerdict("get_ball", 0.5, (("base", 0.3), ("near", 0.2))),
        SkillVerdict("shoot", 0.0, (), "<i>has ball</i>"),
        *(SkillVerdict(f"trick_{n:02}", 0.1, (("base", 0.1),)) for n in range(12)),
    ),
    (KeepOut("restart distance", Vec(-5.0, 4.0), Vec(-5.0, 4.0), 2.0),),
)


def eventually(look, seconds=10.0):
    """What `look` gives as soon as that is true."""
    deadline = time.monotonic() + seconds
    while not (seen := look()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return seen


@contextmanager
def in_background(task, *arguments):
    """Runs a trio task in a thread for the length of the block."""
    done = threading.Event()

    async def run():
        async with trio.open_nursery() as nursery:
            nursery.start_soon(task, *arguments)
            while not done.is_set():
                await trio.sleep(0.02)
            nursery.cancel_scope.cancel()

    thread = threading.Thread(target=trio.run, args=(run,))
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def serve_field(stack):
    port, calls = free_base_port([0]), []
    settings = with_ports(Settings(), field=port)
    settings = evolve(settings, refbox=evolve(settings.refbox, port=port))
    arena = Arena.for_match(settings, 1, "idle", 60.0)
    stack.enter_context(in_background(FieldServer(settings, arena, [calls.extend]).run))
    return port, calls


class Client:
    def __init__(self, url):
        self.url, self.port = url, urlsplit(url).port

    def request(self, method, path, body, headers):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=10)) as client:
            client.request(method, path, body, headers)
            response = client.getresponse()
            return response.status, response.read()

    def get(self, path, **headers):
        return self.request("GET", path, None, headers)

    def post(self, path, body=None, **headers):
        text = body if isinstance(body, str | None) else json.dumps(body)
        status, answer = self.request("POST", f"/api/{path}", text, headers)
        return status, json.loads(answer) if answer.startswith(b"{") else answer

    def control(self, name, **body):
        return self.post(f"control/{name}", body)[0]

    @property
    def state(self):
        return json.loads(self.get("/api/state")[1])


class Station(Client):
    """With `box`, it has connected to `self.referee`, a socket that stands for a real box."""

    def __init__(self, stack, folder, *flags, box=True, tables=""):
        self.stack, self.config, self.orders = stack, folder / "team.toml", CoachOrders()
        self.config.write_text(
            f"[team]\nrobots = [1, 2]  # ours\n[link]\nbase_port = {free_base_port([0, 1, 2])}\n"
            + tables
        )
        self.settings = load_settings(self.config, 2)
        command = [sys.executable, "-m", "teamrt", "coach", "--config", self.config, *flags]
        command += ["--http", "127.0.0.1:0"]
        if box:
            server = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
            server.settimeout(30)
            command += ["--refbox", f"127.0.0.1:{server.getsockname()[1]}"]
        self.process = stack.enter_context(
            subprocess.Popen(
                command,
                cwd=folder,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
                start_new_session=True,
            )
        )
        stack.callback(self.process.kill)
        super().__init__(next(line for line in self.process.stdout if "http" in line).split()[-1])
        if box:
            self.referee = stack.enter_context(server.accept()[0])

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

    def field_robot(self, report=STRIKER):
        """From now on robot 2 answers as an agent would, and `orders` are what it last heard."""

        async def play():
            telemetry = Telemetry(self.settings)
            async with open_link(self.settings, 2) as link:
                while True:
                    for heard in link.take_heard():
                        self.orders = heard.message
                    now, orders = trio.current_time(), self.orders
                    said = evolve(
                        report,
                        detail=REASONS if 2 in orders.detail_for else None,
                        weights_mark=weights_mark(self.settings, orders.weights),
                    )
                    link.publish(telemetry.for_sending(said, now - 0.0012, now), now)
                    await trio.sleep(0.02)

        self.stack.enter_context(in_background(play))
        eventually(lambda: self.state["robots"])
        return self
