"""The real field, coach and agents in a namespace, watched through the frames that they send."""

import socket
import threading
import time
from contextlib import suppress
from pathlib import Path
from random import Random

import pytest

from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command
from teamrt.link.wire import FrameError, Seal, team_id, unpack_body
from teamrt.sim.live.field_wire import MAX_DATAGRAM, REPLIES, REQUESTS, Give, Look, Request
from tests.link.namespaces import new_hosts, wait_for
from tests.link.rig import KEY

pytestmark = pytest.mark.alone

DEFAULTS = Settings()
BASE = DEFAULTS.link.base_port
ROBOTS = (1, 2, 3)
IP_AND_UDP = 28
SO_RCVBUFFORCE = 33


class Match:
    def __init__(self, host, folder):
        self.host, self._config = host, folder / "team.toml"
        self._config.write_text(f"[team]\nrobots = {list(ROBOTS)}\n")
        (folder / "team.key").write_text(KEY.hex())
        self.udp = host.open(lambda: socket.socket(type=socket.SOCK_DGRAM))
        self.udp.settimeout(5)
        self._tap = host.open(
            lambda: socket.socket(socket.AF_PACKET, socket.SOCK_DGRAM, socket.htons(0x0800))
        )
        self._tap.settimeout(0.1)
        self._tap.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 1 << 24)
        #: (time, body) of each member's frames with a message, even those that get dropped.
        self.frames = {member: [] for member in (0, *ROBOTS)}
        self.processes = {}
        self.over = threading.Event()

    def start(self, member):
        words = {
            "field": ["field", "--opponent=idle"],
            0: ["coach", "--refbox=127.0.0.1", "--http=127.0.0.1:0"],
        }.get(member, ["agent", f"--robot={member}"])
        self.processes[member] = self.host.python("-m", "teamrt", *words, "--config", self._config)

    def kill(self, member):
        process = self.processes.pop(member)
        process.kill()
        process.wait()
        return time.monotonic()

    def listen(self):
        seal, serials = Seal(DEFAULTS.team.name, KEY), {}
        while not self.over.is_set():
            with suppress(TimeoutError, FrameError):
                packet = self._tap.recv(2000)
                if int.from_bytes(packet[20:22]) - BASE not in self.frames:
                    continue
                frame = seal.open(packet[IP_AND_UDP:])
                if (
                    serials.get(frame.sender) != frame.serial
                    and (body := unpack_body(frame)).message
                ):
                    serials[frame.sender] = frame.serial
                    self.frames[frame.sender].append((time.monotonic(), body))

    def ask(self, request):
        self.udp.sendto(REQUESTS.pack(Request(request)), ("127.0.0.1", DEFAULTS.drivers.field_port))
        return REPLIES.unpack(self.udp.recv(MAX_DATAGRAM)).body

    def when(self, member, condition, since):
        """The time of the member's first message after `since` that meets the condition."""

        def first():
            assert all(each.poll() is None for each in self.processes.values())
            frames = self.frames[member]
            return next((t for t, body in frames if t > since and condition(body.message)), None)

        try:
            return wait_for(first, f"a frame of member {member}")
        except AssertionError as error:
            error.add_note(f"its last: {self.frames[member][-1:]}")
            raise

    def line_up(self):
        """Robots move for a restart, and no referee interrupts until START."""
        began = time.monotonic()
        self.ask(Give(Call(Command.STOP)))
        for robot in ROBOTS:
            self.when(robot, lambda r: r.relay and r.relay.game.phase == "stopped", began)
        began = time.monotonic()
        self.ask(Give(Call(Command.KICKOFF, "us")))
        for robot in ROBOTS:
            self.when(robot, lambda r: plays(r) and r.relay.game.phase == "positioning", began)
        wait_for(self.attacker, "an attacker")

    def attacker(self):
        return next((r for r in ROBOTS if self.frames[r][-1][1].message.role == "attacker"), None)


def plays(report):
    return report.skill != "halt" and report.relay is not None


def halts(report):
    return report.skill == "halt"


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with new_hosts() as new_host:
        match = Match(new_host(), tmp_path_factory.mktemp("match"))
        listener = threading.Thread(target=match.listen)
        listener.start()
        try:
            for member in ("field", 0, *ROBOTS):
                match.start(member)
            for robot in ROBOTS:
                match.when(robot, plays, 0.0)
            yield match
        finally:
            match.over.set()
            listener.join()


@pytest.fixture
def match(running):
    running.line_up()
    return running


def test_a_robot_that_is_cut_off_stops_is_replaced_and_rejoins(match):
    robot = match.attacker()
    (other,) = set(ROBOTS[1:]) - {robot}
    match.host.drop(f"udp dport {BASE + robot}", f"udp sport {BASE + robot}")
    cut = time.monotonic()
    stopped = match.when(robot, halts, cut) - cut
    refilled = match.when(other, lambda report: report.role == "attacker", cut) - cut
    wait_for(lambda: match.ask(Look()).truth.robot(robot).velocity.linear.length < 0.01, "rest", 3)
    time.sleep(max(0.0, cut + 2.3 - time.monotonic()))  # until every echo has expired
    match.host.drop()
    back = time.monotonic()
    rejoined = max(match.when(robot, plays, back), match.when(0, assigns(robot), back)) - back
    print(f"stopped {stopped:.2f} s, role refilled {refilled:.2f} s, rejoined {rejoined:.2f} s")
    assert max(stopped, refilled, rejoined) < 1.0


def assigns(robot):
    return lambda orders: any(each.robot == robot for each in orders.assignments)


def test_a_robot_that_is_killed_is_replaced_and_rejoins(match):
    robot = match.attacker()
    (other,) = set(ROBOTS[1:]) - {robot}
    killed = match.kill(robot)
    refilled = match.when(other, lambda report: report.role == "attacker", killed) - killed
    match.start(robot)
    back = match.when(robot, bool, killed + refilled)
    rejoined = max(match.when(robot, plays, back), match.when(0, assigns(robot), back)) - back
    print(f"role refilled {refilled:.2f} s, rejoined {rejoined:.2f} s after its first report")
    assert max(refilled, rejoined) < 1.0


def test_play_outlasts_the_coach_by_the_grace_time_and_a_new_coach_is_followed(match):
    killed = match.kill(0)
    played = [match.when(robot, halts, killed) - killed for robot in ROBOTS]
    match.start(0)
    back = match.when(0, bool, killed + 1.0)
    followed = max(match.when(robot, lambda r: r.relay, back) for robot in ROBOTS) - back
    print(f"played on {min(played):.2f} to {max(played):.2f} s, followed after {followed:.2f} s")
    assert played == pytest.approx([DEFAULTS.agent.coach_grace] * 3, abs=0.25)
    assert followed < 1.0
    match.when(0, lambda orders: orders.hold is None, back)


def resident_megabytes(process):
    return int(Path(f"/proc/{process.pid}/statm").read_text().split()[1]) * 4096 / 1e6


def test_a_flood_of_junk_costs_neither_memory_nor_cycles(match):
    chance, agent, seconds = Random(1), match.processes[2], 10
    header = b"RT\x01" + team_id(DEFAULTS.team.name)
    junk = [(header * (n % 2)) + chance.randbytes(chance.randrange(1400)) for n in range(5000)]
    before, began = resident_megabytes(agent), time.monotonic()
    for batch in range(seconds * 1000):
        time.sleep(max(0.0, began + batch / 1000 - time.monotonic()))
        for datagram in junk[batch % 1000 :: 1000]:
            match.udp.sendto(datagram, ("127.0.0.1", BASE + 2))
    bodies = [body for at, body in match.frames[2] if at > began]
    grown, ages = resident_megabytes(agent) - before, sorted(body.age for body in bodies)
    late = ages[len(ages) * 99 // 100]
    print(f"{len(bodies)} frames, 99 % of cycles under {late * 1000:.0f} ms old, {grown:+.1f} MB")
    assert agent.poll() is None
    assert grown < 5
    # A starved cycle fails these. The tail depends on the machine, so it is only printed.
    assert len(bodies) > 0.7 * seconds / DEFAULTS.link.round
    assert ages[len(ages) // 2] < 3 / DEFAULTS.platform.camera_rate
    assert all(plays(body.message) for body in bodies)
