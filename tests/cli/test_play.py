"""The real processes over real sockets."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager

import pytest

from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command
from teamrt.sim.live.field_wire import MAX_DATAGRAM, REPLIES, REQUESTS, Give, Look, Request
from teamrt.sim.live.supervisor import Supervisor

pytestmark = pytest.mark.alone

PLATFORM = Settings().platform
PATIENCE = 60.0
# The test is of the processes, not of the tactics, so goals should come soon.
PRACTICE_FIELD = "[field]\nlength = 14.0\nwidth = 10.0\ngoal_width = 6.0\ngoal_area_width = 6.5\n"
TWO_ROBOTS = "[team]\nrobots = [1, 2]\n"


def wait_for(condition, what, patience=PATIENCE):
    deadline = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < deadline, f"no {what} within {patience} s"
        time.sleep(0.02)
    return result


def living_processes():
    """Each one's parent and command line, by its id."""
    command = ["ps", "-Aww", "-o", "pid=,ppid=,stat=,args="]
    rows = (row.split(None, 3) for row in subprocess.check_output(command, text=True).splitlines())
    return {int(pid): (int(parent), args) for pid, parent, state, args in rows if state[0] != "Z"}


class Play:
    def __init__(self, process, log):
        self.process, self._log = process, log

    @property
    def log(self):
        return self._log.read_text()

    def logged(self, pattern):
        def found():
            match = re.search(pattern, self.log)
            assert match or self.process.poll() is None, self.log
            return match

        return wait_for(found, pattern)

    def children(self):
        return {
            pid: args
            for pid, (parent, args) in living_processes().items()
            if parent == self.process.pid
        }

    def ask(self, request):
        with socket.socket(type=socket.SOCK_DGRAM) as udp:
            udp.settimeout(10)
            port = int(self.logged(r"UDP port (\d+)")[1])
            udp.sendto(REQUESTS.pack(Request(request)), ("127.0.0.1", port))
            return REPLIES.unpack(udp.recv(MAX_DATAGRAM)).body

    def result(self):
        return json.loads(self.process.communicate(timeout=PATIENCE)[0])


@contextmanager
def playing(folder, *options, config=""):
    (folder / "team.toml").write_text(config)
    command = [sys.executable, "-m", "teamrt", "play", "--json", "--opponent=idle", *options]
    with (
        (folder / "log").open("w") as log,
        subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=log) as process,
    ):
        try:
            yield Play(process, folder / "log")
        finally:
            process.kill()


def our_speeds(view):
    return [robot.velocity.speed for robot in view.truth.robots if robot.team == "us"]


def assert_braking(trace):
    """From 150 ms plus the delay after the last STOP, at half the platform's limit or harder."""
    lines = [json.loads(line) for line in trace.read_text().splitlines()]
    stops = [
        i for i, line in enumerate(lines) if {"command": "STOP", "team": None} in line["referee"]
    ]
    given = lines[stops[-1] - 1]["t"]  # the earliest that it can have been
    first, *later = [line for line in lines if line["t"] >= given + 0.15 + PLATFORM.delay]

    def speeds(line):
        ours = [robot for robot in line["robots"] if robot["team"] == "us"]
        return {robot["id"]: abs(complex(*robot["velocity"][:2])) for robot in ours}

    assert len(speeds(first)) == 5
    assert max(speeds(first).values()) > 0.3
    for line in later:
        lost = PLATFORM.max_acceleration / 2 * (line["t"] - first["t"])
        for robot, speed in speeds(line).items():
            assert speed <= max(0.0, speeds(first)[robot] - lost) + 0.03, (robot, line["t"] - given)


def test_the_team_scores_brakes_on_stop_and_ends_on_ctrl_c(tmp_path, teamrt):
    with playing(tmp_path, "--trace=trace.jsonl", config=PRACTICE_FIELD) as play:
        address = play.logged(r"http://\S+")[0]
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address) as page:
            assert b"<canvas" in page.read()
        children = play.children()
        assert len(children) == 7

        wait_for(lambda: play.ask(Look()).our_goals, "goal", patience=120)
        scored = play.ask(Look()).truth.time

        def under_way():
            view = play.ask(Look())
            return view.truth.time > scored + 1.2 and sum(v > 0.8 for v in our_speeds(view)) >= 2

        wait_for(under_way, "run to the kick-off")
        stopped = play.ask(Give(Call(Command.STOP))).truth.time
        wait_for(lambda: play.ask(Look()).truth.time > stopped + 1.5, "time on the field")
        assert max(our_speeds(play.ask(Look()))) < 0.03

        play.process.send_signal(signal.SIGINT)
        assert play.process.wait(timeout=2.0) == 0
        assert not children.keys() & living_processes().keys()
        assert play.result()["score"]["us"] >= 1
        assert "Traceback" not in play.log
    assert_braking(tmp_path / "trace.jsonl")
    assert len(list(tmp_path.glob("recordings/*.mcap"))) == 6
    for member in ("coach", "robot-2"):
        (recording,) = tmp_path.glob(f"recordings/*-{member}.mcap")
        again = json.loads(teamrt("replay", recording, "--verify", "--json").stdout)
        assert (again["difference"], again["checked"] > 50) == (None, True)


def test_a_dead_robot_is_reported_and_nothing_outlives_a_killed_parent(tmp_path):
    with playing(tmp_path, config=TWO_ROBOTS) as play:
        play.logged("the match starts")
        children = play.children()
        os.kill(next(pid for pid, args in children.items() if "--robot=2" in args), signal.SIGKILL)
        play.logged("robot 2 was ended by signal 9")
        assert len(play.children()) == 3
        play.process.kill()
        wait_for(lambda: not children.keys() & living_processes().keys(), "end", patience=5)


def test_a_match_ends_by_itself_on_simulated_drivers_whatever_the_file_says(tmp_path):
    config = TWO_ROBOTS + '[drivers]\nwheels = "our_robot:wheels"\n[refbox]\nprotocol = "legacy"\n'
    with playing(tmp_path, "--duration=0.5", "--no-record", config=config) as play:
        result = play.result()
    assert play.process.returncode == 0
    assert (result["duration"], result["died"]) == (pytest.approx(0.5, abs=0.02), [])
    assert result.keys() == {"score", "fouls", "duration", "slipped", "dashboard", "died"}
    assert result.keys() == Supervisor({}, print).result.keys()  # as when the field has died
    assert not (tmp_path / "recordings").exists()


@pytest.mark.parametrize(
    ("option", "config", "named"),
    [
        ("--http=8080", "", "--http"),
        ("--http=127.0.0.1:{port}", "", "in use"),
        ("--seed=1", "[dashboard]\nport = {port}", "dashboard.port"),
        ("--opponent=self", "", "chaser"),
        ("--trace=missing/t.jsonl", "", "--trace"),
        ("--trace=team.toml", "", "--trace"),
    ],
)
def test_bad_input_starts_no_process(teamrt, tmp_path, monkeypatch, option, config, named):
    monkeypatch.setattr(
        "teamrt.cli.commands.play.run_service", lambda *_: pytest.fail("it has started")
    )
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        (tmp_path / "team.toml").write_text(config.format(port=port))
        result = teamrt("play", "--trace=t.jsonl", option.format(port=port))
    assert result.returncode == 2 and named in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["team.toml"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["play", "--duration", "nan"], "--duration"),
        (["field", "--opponent", "chasr"], "chaser"),
        (["agent", "--robot", "9"], "team.robots"),
    ],
)
def test_bad_arguments_are_explained(teamrt, arguments, message):
    result = teamrt(*arguments)
    assert result.returncode == 2
    assert message in result.stderr
