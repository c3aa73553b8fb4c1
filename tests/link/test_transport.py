import socket
from math import nan

import pytest
import trio
from attrs import evolve

from teamrt.cli.processes import free_base_port
from teamrt.cli.service import with_ports
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.link.messages import COACH, CoachOrders, RobotReport
from teamrt.link.transport import open_link
from teamrt.link.wire import Frame, encode_frame


@pytest.fixture
def settings():
    return with_ports(Settings(), link=free_base_port(range(6)))


async def next_heard(link):
    with trio.fail_after(5):
        while not (heard := link.take_heard()):
            await trio.sleep(0.005)
    return heard


async def test_the_newest_message_is_repeated_with_its_age(settings):
    async with open_link(settings, COACH) as coach, open_link(settings, 2) as robot:
        described = trio.current_time() - 10.0
        coach.publish(CoachOrders(hold="old"), described)
        coach.publish(CoachOrders(hold="new"), described)
        for _ in range(2):
            (heard,) = await next_heard(robot)
            assert heard.message.hold == "new"
            assert heard.time == pytest.approx(described, abs=1.0)
        assert robot.take_heard() == ()


async def test_junk_and_strangers_are_counted_and_dropped(settings):
    team = settings.team.name
    frames = [Frame("others", 0.0, RobotReport(1)), Frame(team, 0.0, RobotReport(42))]
    datagrams = [b"", b"junk", *map(encode_frame, [*frames, Frame(team, 0.0, RobotReport(3))])]
    async with open_link(settings, COACH) as coach:
        with socket.socket(type=socket.SOCK_DGRAM) as sender:
            for datagram in datagrams:
                sender.sendto(datagram, ("127.0.0.1", settings.link.base_port))
        assert [heard.message.robot for heard in await next_heard(coach)] == [3]
        assert coach.dropped == {"malformed": 2, "foreign": 2}


async def test_a_message_that_cannot_travel_does_not_end_the_link(settings):
    async with open_link(settings, COACH) as coach, open_link(settings, 2) as robot:
        robot.publish(evolve(RobotReport(2), time_to_ball=nan), trio.current_time())
        with trio.fail_after(5):
            while not robot.dropped:
                await trio.sleep(0.01)
        robot.publish(RobotReport(2), trio.current_time())
        assert (await next_heard(coach))[0].message == RobotReport(2)


async def test_a_port_in_use_names_the_setting(settings):
    async with open_link(settings, 2):
        with pytest.raises(InputError, match=r"robot 2 .* link\.base_port"):
            async with open_link(settings, 2):
                pass
