"""The live field in this process, on a mock clock, over real sockets."""

import json
import socket
from contextlib import asynccontextmanager

import pytest
import trio
import trio.testing
from attrs import evolve

from teamrt.cli.service import with_ports
from teamrt.config.settings import Settings, TeamSettings
from teamrt.errors import InputError
from teamrt.game.commands import Call, Command
from teamrt.game.refbox_wire import JsonDecoder, LegacyDecoder
from teamrt.sim.arena import Arena
from teamrt.sim.live.field_server import FieldServer
from teamrt.sim.live.field_wire import MAX_DATAGRAM, REPLIES, REQUESTS, Actuate, Give, Request
from teamrt.sim.live.processes import free_base_port

STILL = (0.0, 0.0, 0.0)


class Field:
    def __init__(self, protocol):
        self.port = free_base_port([0])
        settings = with_ports(Settings(team=TeamSettings(robots=(1, 2))), field=self.port)
        refbox = evolve(settings.refbox, port=self.port, protocol=protocol)
        self.arena = Arena.for_match(settings, 1, "idle", 60.0)
        self.settings = evolve(settings, refbox=refbox)
        self.calls = []
        self.server = FieldServer(self.settings, self.arena, [self.calls.extend])
        self.udp = socket.socket(type=socket.SOCK_DGRAM)
        self.udp.settimeout(5)

    def send(self, request):
        self.udp.sendto(REQUESTS.pack(Request(request)), ("127.0.0.1", self.port))

    async def attend(self, seconds, *requests):
        for _ in range(round(seconds / 0.1)):
            for request in requests:
                self.send(request)
            await trio.sleep(0.1)

    def coach(self):
        return socket.create_connection(("127.0.0.1", self.port), timeout=5)


@asynccontextmanager
async def serving(protocol="json"):
    field = Field(protocol)
    with field.udp:
        async with trio.open_nursery() as nursery:
            nursery.start_soon(field.server.run)
            await trio.sleep(0.01)
            yield field
            nursery.cancel_scope.cancel()


@pytest.mark.parametrize(
    ("protocol", "decoder"), [("json", JsonDecoder()), ("legacy", LegacyDecoder("cyan"))]
)
async def test_the_match_starts_once_coach_and_robots_are_there(protocol, decoder, autojump_clock):
    async with serving(protocol) as field:
        await field.attend(0.3, Actuate(1, STILL), Actuate(2, STILL))
        await field.attend(0.5, Actuate(1, STILL))
        with field.coach() as coach:
            coach.sendall(json.dumps({"type": "worldstate"}).encode() + b"\0")
            await field.attend(0.3, Actuate(1, STILL))
            assert decoder.feed(coach.recv(4096)) == [Call(Command.WELCOME, "us")]
            await field.attend(0.2, Actuate(1, STILL), Actuate(2, STILL))
            assert decoder.feed(coach.recv(4096)) == [Call(Command.KICKOFF, "us")]


async def test_a_robot_that_never_comes_only_delays_the_match(autojump_clock):
    async with serving() as field:
        with field.coach():
            await field.attend(10.3, Actuate(1, STILL))
        assert field.server.started == pytest.approx(10.0, abs=0.1)


async def test_the_wheels_of_a_silent_agent_stop(autojump_clock):
    async with serving() as field:
        wheels = field.arena.robot("us", 2).wheels
        await field.attend(0.5, Actuate(2, (5.0, 5.0, 5.0)))
        assert wheels().speeds == pytest.approx((5.0, 5.0, 5.0), abs=0.5)
        await trio.sleep(0.5)
        assert wheels().speeds == pytest.approx(STILL, abs=0.05)


async def test_frames_carry_their_age(autojump_clock):
    async with serving() as field:
        await field.attend(0.2, Actuate(2, STILL))
        replies = [REPLIES.unpack(field.udp.recv(MAX_DATAGRAM)).body for _ in range(15)]
    ages = [-frame.captured for reply in replies for frame in reply.frames]
    assert len(ages) >= 4
    assert ages == pytest.approx([Settings().platform.camera_delay] * len(ages), abs=0.006)


async def test_junk_is_ignored_and_a_robot_of_another_team_is_told(autojump_clock):
    async with serving() as field:
        field.udp.sendto(b"\xc1junk", ("127.0.0.1", field.port))
        await field.attend(0.1, Actuate(7, STILL))
        assert "robot 7" in REPLIES.unpack(field.udp.recv(MAX_DATAGRAM)).body.wheels.fault


async def test_a_call_by_hand_rests_the_referee_until_start(autojump_clock):
    async with serving() as field:
        field.send(Give(Call(Command.STOP)))
        await trio.sleep(0.02)
        field.arena.start_match()
        await trio.sleep(0.2)
        assert field.calls == [Call(Command.STOP)]
        await field.attend(0.1, Give(Call(Command.START)))
        assert field.calls[1:] == [Call(Command.START), Call(Command.KICKOFF, "us")]


async def test_a_second_field_names_the_port_to_change(autojump_clock):
    async with serving() as field:
        with pytest.raises(InputError, match=r"drivers\.field_port"):
            await FieldServer(field.settings, field.arena).run()
