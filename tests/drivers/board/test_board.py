import os
import re
from math import isfinite
from pathlib import Path
from zlib import crc32

import pytest
import serial
import trio
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from drivers.board.driver import connect
from drivers.board.wire import BoardCommand, Status, StatusReader, encode_command
from teamrt.errors import InputError
from teamrt.motion.commands import Kick
from tests.drivers.benches import hold
from tests.drivers.emulators import Board

STILL, TURNING = [0.0] * 3, [10.0] * 3
PAGE = (Path(__file__).parents[3] / "docs" / "serial-protocol.md").read_text()
COMMAND, STATUS = map(bytes.fromhex, re.findall(r"^c0 .* c0$", PAGE, re.MULTILINE))


@pytest.fixture
def robot(build):
    return build("serial")


def with_serial(settings, **change):
    serial = evolve(settings.drivers.serial, **change)
    return evolve(settings, drivers=evolve(settings.drivers, serial=serial))


def test_the_examples_in_the_manual():
    assert encode_command(BoardCommand(258, (1.0, -2.0, 0.0), True, 7, 5.0)) == COMMAND
    reader = StatusReader()
    found = [status for byte in b"boot\r\n" * 99 + STATUS for status in reader.feed(bytes([byte]))]
    assert found == [Status(258, (1.0, -2.0, 0.0), True, True, False, 0, 0.2, 24.0)]


def test_no_flipped_bit_passes_and_the_next_frame_is_found():
    for bit in range(8, 8 * len(STATUS) - 8):
        damaged = (int.from_bytes(STATUS) ^ 1 << bit).to_bytes(len(STATUS))
        assert len(StatusReader().feed(damaged + STATUS)) == 1


def test_our_own_command_echoed_by_a_bare_wire_is_no_status():
    assert StatusReader().feed(COMMAND) == []


@pytest.mark.parametrize(
    ("flaw", "value", "words"),
    [
        ("watchdog", 0.0, "needs a watchdog"),
        ("watchdog", 2.0, "needs a watchdog"),
        ("fault", 7, "drive fault 7"),
        ("wheels", 2, "2 wheels, not 3"),
        ("deaf", True, "does not echo"),
        ("noise", 0.5, "no valid status"),
    ],
)
async def test_an_unfit_board_stops_the_wheels_until_it_is_mended(
    robot, flaw, value, words, autojump_clock
):
    async with robot.bench.opened() as devices:
        await hold(devices.wheels, STILL, 0.1)
        assert (await hold(devices.wheels, TURNING, 0.2)).fault is None
        sound = getattr(robot.drive, flaw)
        setattr(robot.drive, flaw, value)
        assert words in (await hold(devices.wheels, TURNING, 0.8)).fault
        setattr(robot.drive, flaw, sound)
        for _ in range(20):  # neither old commands nor a standing order may start them again
            assert (await hold(devices.wheels, TURNING, 0.005)).fault
            assert robot.body.targets == STILL
        assert (await hold(devices.wheels, STILL, 0.1)).fault is None


async def test_under_noise_every_kick_fires_exactly_once(robot, autojump_clock):
    robot.drive.noise = 0.01  # a quarter of all frames
    kicks = [Kick(1.0 + number / 8, lob=number % 2 == 1) for number in range(40)]
    async with robot.bench.opened() as devices:
        for kick in kicks:
            await hold(devices.wheels, STILL, 0.1)
            devices.kicker.kick(kick)
        await hold(devices.wheels, STILL, 0.1)
    assert robot.drive.kicks == kicks


async def test_the_kicker_may_have_a_board_of_its_own(robot, tmp_path, autojump_clock):
    second = Board(tmp_path / "second")
    robot.body.parts = (second, robot.drive)
    bench = evolve(robot.bench, settings=with_serial(robot.settings, kicker_port=str(second.path)))
    async with bench.opened() as devices:
        await bench.repeat(0.2, lambda: devices.kicker.grip(True))
        devices.kicker.kick(Kick(99.0))
        await trio.sleep(0.02)
        assert (second.grip, second.kicks, robot.drive.kicks) == (True, [Kick(10.0)], [])
    second.plug(False)


async def test_a_port_that_is_absent_or_taken_is_explained(robot, tmp_path, autojump_clock):
    async with connect(robot.settings, 1) as first, connect(robot.settings, 1) as second:
        first.wheels.read()
        assert "stop the program that has it" in second.wheels.read().fault
    async with connect(with_serial(robot.settings, port=f"{tmp_path}/no"), 1) as devices:
        assert "No such file or directory; plug the board in" in devices.wheels.read().fault


async def test_a_line_too_slow_for_the_wheel_rate_is_refused(robot, autojump_clock):
    with pytest.raises(InputError, match=r"baud_rate: .* 65000 or more"):  # 26 bytes at 200 Hz
        async with connect(with_serial(robot.settings, baud_rate=57600), 1):
            pass


async def test_a_sound_board_is_not_blamed_before_it_can_answer(robot, autojump_clock):
    async with robot.bench.opened() as devices:
        assert devices.wheels.read().fault.startswith("waiting for")
        await trio.sleep(0.05)
        assert devices.wheels.read().fault.startswith("waiting for")
        assert (await hold(devices.wheels, STILL, 0.1)).fault is None


async def test_a_bootloader_is_left_in_peace_at_the_start_and_after_a_reset(robot, autojump_clock):
    async with robot.bench.opened() as devices:
        for _ in range(2):
            robot.drive.booting_until = trio.current_time() + 1.0
            assert (await hold(devices.wheels, STILL, 0.9)).fault
            assert (await hold(devices.wheels, STILL, 0.5)).fault is None


@pytest.mark.parametrize(("kernel_counts", "most"), [(True, 3), (False, 31)])
async def test_a_stalled_board_finds_little_and_then_a_stop_though_nothing_can_be_discarded(
    robot, monkeypatch, kernel_counts, most, autojump_clock
):
    """An old cdc-acm has no flush_buffer, but has chars_in_buffer. A pty has it the other way."""

    unread = 0  # counted here, since a pty's own count lags on a busy computer

    def write(file, data, write=os.write):
        nonlocal unread
        count = write(file, data)
        unread += count if os.isatty(file) and file != robot.drive.master else 0
        return count

    def read(file, size, read=os.read):
        nonlocal unread
        data = read(file, size)
        unread -= len(data) if file == robot.drive.master else 0
        return data

    if kernel_counts:
        monkeypatch.setattr(serial.Serial, "out_waiting", property(lambda _: unread))
        monkeypatch.setattr(os, "write", write)
        monkeypatch.setattr(os, "read", read)
    monkeypatch.setattr(serial.Serial, "reset_output_buffer", lambda _: None)
    async with robot.bench.opened() as devices:
        await hold(devices.wheels, STILL, 0.1)
        await hold(devices.wheels, TURNING, 0.2)
        robot.drive.stalled, robot.drive.obeyed = True, []
        await hold(devices.wheels, TURNING, 1.0)
        robot.drive.stalled = False
        await hold(devices.wheels, TURNING, 0.1)
    assert 0 < sum(map(any, robot.drive.obeyed)) <= most
    assert robot.drive.obeyed[most:] and not any(map(any, robot.drive.obeyed[most:]))


@given(st.lists(st.binary(max_size=300) | st.just(STATUS[:-3]) | st.just(b"\xdb\xc0")))
def test_after_any_bytes_at_all_the_next_status_is_found(pieces):
    reader = StatusReader()
    assert [status for piece in pieces for status in reader.feed(piece)] == []
    assert reader.feed(STATUS)[-1].echo == 258


@given(st.binary(max_size=60))
def test_any_body_under_a_right_checksum_is_a_finite_status_or_none(body):
    checked = (body := b"\2" + body) + crc32(body).to_bytes(4, "little")
    escaped = checked.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc")
    for status in StatusReader().feed(escaped + b"\xc0"):
        assert len(status.speeds) == body[9]
        assert all(map(isfinite, status.speeds))
