"""The client against a scripted box on loopback, on a clock that skips the waits."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
import trio

from coach.core import Coach
from coach.referee_link import LinkState, RefereeLink
from teamrt.config.settings import Settings
from teamrt.config.tables.coach import RefboxSettings
from teamrt.game.state import Period, Phase
from tests import needs
from tests.game.script import THEM, message, wire


class Box:
    """A referee box, with our coach as its client."""

    async def open(self, nursery, listening=True, **settings):
        self.socket = trio.socket.socket()
        await self.socket.bind(("127.0.0.1", 0))
        if listening:
            self.socket.listen()
        refbox = RefboxSettings(*self.socket.getsockname(), **settings)
        self.coach = Coach(Settings(refbox=refbox))
        self.news = []
        self.link = RefereeLink(self.coach, lambda: self.news.append(self.orders))
        nursery.start_soon(self.link.run)

    @property
    def orders(self):
        return self.coach.orders(trio.current_time())

    async def accept(self, script=""):
        with trio.fail_after(30):
            self.stream = trio.SocketStream((await self.socket.accept())[0])
        await self.send(wire(script))

    async def send(self, data):
        await self.stream.send_all(data)
        await trio.sleep(0.01)

    async def hang_up(self):
        await self.stream.aclose()
        await trio.sleep(0.01)

    async def received_in(self, seconds):
        data = b""
        with trio.move_on_after(seconds):
            async for chunk in self.stream:
                data += chunk
        return data


@pytest.fixture
def clock(mock_clock):
    mock_clock.autojump_threshold = 0.002
    return mock_clock


@pytest.fixture
async def box():
    box = Box()
    yield box
    box.socket.close()


async def test_with_no_box_configured_nothing_is_held():
    coach = Coach(Settings())
    await RefereeLink(coach, lambda: None).run()
    assert coach.orders(0).hold is None


async def test_quirk_6_until_the_welcome_we_stand_still_and_send_nothing(box, nursery, clock):
    await box.open(nursery)
    assert box.orders.hold
    await box.accept("START STOP")
    assert await box.received_in(3) == b""
    assert "operator" in box.orders.hold
    await box.send(wire("WELCOME/us"))
    assert (box.news[-1].hold, box.news[-1].game.phase) == (None, Phase.STOPPED)


async def test_a_box_that_closes_after_the_match_is_no_lost_connection(box, nursery, clock, caplog):
    caplog.set_level("INFO")
    await box.open(nursery)
    await box.accept("WELCOME/us END_GAME GAMEOVER")
    await box.hang_up()
    assert "the match is over" in caplog.text
    assert "connection lost" not in caplog.text


async def test_world_states_flow_with_no_robot(box, nursery, clock):
    await box.open(nursery)
    await box.accept("WELCOME/us")
    *states, rest = (await box.received_in(2)).split(b"\0")
    assert 39 <= len(states) <= 41 and rest == b""
    assert {json.loads(state)["type"] for state in states} == {"worldstate"}


async def test_quirk_1_only_a_reset_with_a_hang_up_ends_the_match(box, nursery, clock):
    await box.open(nursery)
    await box.accept("WELCOME/us FIRST_HALF GOAL/us START RESET")
    assert (box.orders.game.our_goals, box.orders.game.phase) == (1, Phase.STARTED)
    await box.send(wire("RESET"))
    await box.hang_up()
    assert (box.orders.game.our_goals, box.orders.game.period) == (0, Period.PRE_GAME)


async def test_quirk_1_a_box_that_turns_us_away_is_asked_ever_more_slowly(box, nursery, clock):
    await box.open(nursery)
    times = []
    for _ in range(5):
        await box.accept()
        times.append(trio.current_time())
        await box.hang_up()
    assert [time - times[0] for time in times] == pytest.approx([0, 4, 12, 28, 44], abs=0.3)


async def test_quirk_7_a_lost_link_stops_play_until_the_next_call(box, nursery, clock):
    await box.open(nursery)
    await box.accept("WELCOME/us GOAL/us KICKOFF/them START")
    await box.hang_up()
    assert "connection lost" in box.news[-1].hold
    await box.accept("WELCOME/us")
    game = box.orders.game
    assert (box.orders.hold, game.phase, game.our_goals) == (None, Phase.STOPPED, 1)


async def test_quirk_8_each_connection_has_its_own_label_and_buffer(box, nursery, clock):
    await box.open(nursery)
    await box.accept("WELCOME/us")
    await box.send(b'{"comm')
    await box.hang_up()
    await box.accept()
    await box.send(message("WELCOME", THEM) + message("CORNER", THEM))
    assert (box.link.label, box.orders.game.taker) == (THEM, "us")


async def test_quirk_9_the_old_socket_is_closed_before_the_next_attempt(box, nursery, clock):
    await box.open(nursery)
    await box.accept("WELCOME/us")
    await box.stream.send_eof()
    with trio.fail_after(1):
        await box.received_in(5)
    await box.accept("WELCOME/us")
    assert box.link.state is LinkState.UP


async def test_quirk_10_a_box_that_is_silent_and_reads_nothing_is_kept(box, nursery, clock):
    await box.open(nursery)
    await box.accept("WELCOME/us START")
    clock.jump(3600)
    await trio.sleep(1)
    assert (box.orders.hold, box.orders.game.phase) == (None, Phase.STARTED)


async def test_quirk_12_a_closed_port_is_tried_until_it_opens(box, nursery, clock):
    await box.open(nursery, listening=False)
    await trio.sleep(61)
    assert "connection refused" in box.orders.hold
    box.socket.listen()
    with trio.fail_after(2.1):
        await box.accept("WELCOME/us")
    assert box.orders.hold is None


async def test_the_legacy_protocol_is_a_setting(box, nursery, clock):
    await box.open(nursery, protocol="legacy", colour="magenta")
    await box.accept()
    await box.send(b"WK1sSfsSNsSAks")
    game = box.orders.game
    assert (game.their_goals, game.taker, game.phase) == (1, "us", Phase.STARTED)
    assert b'"worldstate"' in await box.received_in(0.1)


def test_quirk_10_a_pulled_cable_holds_the_team():
    needs.root()
    needs.program("ip")
    unshare = [needs.program("unshare"), "--net"]
    if subprocess.run([*unshare, "true"], capture_output=True).returncode:
        needs.missing("needs network namespaces")
    script = f"import trio, {__name__} as test; trio.run(test.pull_the_cable)"
    root = Path(__file__).parents[2]
    subprocess.run([*unshare, sys.executable, "-c", script], cwd=root, check=True, timeout=30)


async def pull_the_cable():
    """Runs in a network namespace of its own."""
    await trio.run_process(["ip", "link", "set", "lo", "up"])
    async with trio.open_nursery() as nursery:
        box = Box()
        await box.open(nursery)
        await box.accept("WELCOME/us START")
        await box.received_in(0.3)
        assert box.orders.hold is None
        await trio.run_process(["ip", "link", "set", "lo", "down"])
        with trio.fail_after(8):
            while box.orders.hold is None:
                await trio.sleep(0.05)
        nursery.cancel_scope.cancel()
