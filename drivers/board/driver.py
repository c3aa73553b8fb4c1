"""Wheels, kicker and ball handler on a board that speaks docs/serial-protocol.md."""

from collections import deque
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, aclosing, asynccontextmanager
from math import inf

import trio

from drivers.battery import Battery
from drivers.board.line import Line
from drivers.board.wire import BoardCommand, Status, StatusReader, encode_command
from drivers.interlock import LONGEST_WATCHDOG, SILENCE, Interlock
from teamrt.agent.devices import Devices
from teamrt.config.settings import Settings
from teamrt.errors import InputError
from teamrt.geometry import clamp
from teamrt.motion.commands import Kick
from teamrt.world.percepts import KickerReading, WheelReading

__all__ = ["connect"]

_UNANSWERED = 0.15  # s
_BOOTING = 3.0  # s; opening the port resets an Arduino, whose bootloader then waits a second
_PROBE = 0.02  # s between stops to a board that talks but does not echo
_KICK_REPEATED = 0.05  # s; any later, the robot no longer aims where it did
_KICKER_PERIOD = 0.009  # s between commands to a board without wheels
_LINE_SHARE = 0.8


class _Board:
    """Sends only when the control loop calls, so that a hung loop starves the board's watchdog.

    A board that is silent gets nothing: it may be in a bootloader, which stays while bytes come.
    One that does not echo gets only stops, so that a stop ends whatever it finds on waking.
    """

    def __init__(self, line: Line) -> None:
        self._line = line
        self._reader = StatusReader()
        self._heard = self._sent = self._kicked = -inf
        self._sequence = self._kick_number = 0
        self._unanswered: deque[tuple[int, float]] = deque(maxlen=1024)
        self._answered = self._halted = False
        self._kick = Kick(0.0)
        self.status: Status | None = None
        self.speeds: tuple[float, ...] = ()
        self.gripping = False

    def listen(self, now: float) -> None:
        arrival, data = self._line.read(now)
        for status in self._reader.feed(data):
            if self.status and status.echo != self.status.echo:
                self._acknowledge(status.echo)
            self.status, self._heard = status, arrival

    def is_heard(self, now: float) -> bool:
        return now - self._heard <= SILENCE

    def fault(self, now: float) -> str | None:
        path = self._line.path
        if self._line.fault:
            return self._line.fault
        booting = not self._answered and now - self._line.opened < _BOOTING
        if booting and not self._is_deaf(now):
            return f"waiting for the board on {path}"
        if self.status is None or not self.is_heard(now):
            return f"{path} sends no valid status; check the board's power, baud rate and firmware"
        if not 0 < self.status.watchdog <= LONGEST_WATCHDOG:
            return f"the board on {path} needs a watchdog of {LONGEST_WATCHDOG:g} s or less"
        if self._is_deaf(now):
            return f"the board on {path} does not echo commands; check the wire to it"
        return None if self._answered else f"waiting for the board on {path}"

    def fire(self, now: float, kick: Kick) -> None:
        self._kick, self._kicked = kick, now
        self._kick_number = (self._kick_number + 1) % 256
        self.send(now)

    def keep_in_touch(self, now: float) -> None:
        if not self.speeds and now - self._sent >= _KICKER_PERIOD:
            self.listen(now)
            self.send(now)

    def send(self, now: float) -> None:
        if not self._is_deaf(now):
            self._halted = False
            if self.is_heard(now) or self._unanswered:
                kick = self._kick if now - self._kicked <= _KICK_REPEATED else Kick(0.0)
                self._write(now, self.speeds, self.gripping, kick)
        elif not self._halted:
            self._halted = True
            self._line.discard_unsent()
            self.halt(now)
        elif self.is_heard(now) and now - self._sent >= _PROBE:
            self._write(now, (0.0,) * len(self.speeds), False, Kick(0.0))

    def halt(self, now: float) -> None:
        if self.status is not None:
            for _ in range(3):  # nothing may follow, so noise must not get the only one
                self._write(now, (0.0,) * len(self.speeds), False, Kick(0.0), urgent=True)

    def _write(
        self, now: float, speeds: tuple[float, ...], grip: bool, kick: Kick, urgent: bool = False
    ) -> None:
        self._sequence, self._sent = (self._sequence + 1) % 65536, now
        self._unanswered.append((self._sequence, now))
        command = BoardCommand(
            self._sequence, speeds, grip, self._kick_number, kick.speed, kick.lob
        )
        self._line.write(encode_command(command), urgent=urgent)

    def _is_deaf(self, now: float) -> bool:
        return bool(self._unanswered) and now - self._unanswered[0][1] > _UNANSWERED

    def _acknowledge(self, echo: int) -> None:
        if any(sequence == echo for sequence, _ in self._unanswered):
            self._answered = True
            while self._unanswered.popleft()[0] != echo:
                pass


class _Wheels:
    def __init__(self, settings: Settings, board: _Board) -> None:
        self._board = board
        self._interlock = Interlock(settings.platform)
        self._battery = Battery(settings.drivers.battery)

    def read(self) -> WheelReading:
        now = trio.current_time()
        self._board.listen(now)
        if self._board.status:
            self._battery.measure(now, self._board.status.volts)
        speeds, fault = self._state(now)
        return WheelReading(speeds, self._battery.charge, fault or self._interlock.fault)

    def drive(self, speeds: Sequence[float]) -> None:
        now = trio.current_time()
        self._board.speeds = self._interlock.permit(now, speeds, *self._state(now))
        self._board.send(now)

    def stop(self) -> None:
        self._board.speeds, self._board.gripping = self._interlock.stop(), False
        self._board.halt(trio.current_time())

    def _state(self, now: float) -> tuple[tuple[float, ...], str | None]:
        status, told, fault = self._board.status, self._interlock.speeds, self._board.fault(now)
        if status is None:
            return told, fault
        if len(status.speeds) != len(told):
            counts = f"the board has {len(status.speeds)} wheels, not {len(told)}"
            return told, fault or f"{counts}; change platform.wheel_angles"
        if status.drive_fault:
            fault = fault or f"the board reports drive fault {status.drive_fault}"
        return (status.speeds if self._board.is_heard(now) else told), fault


class _Kicker:
    def __init__(self, settings: Settings, board: _Board) -> None:
        self._board = board
        self._hardest = settings.platform.max_kick_speed

    def read(self) -> KickerReading:
        now = trio.current_time()
        self._board.listen(now)
        status, fault = self._board.status, self._board.fault(now)
        if fault or status is None:
            return KickerReading(ready=False, fault=fault)
        if status.kicker_failed:
            return KickerReading(status.has_ball, False, "the board reports a kicker fault")
        return KickerReading(status.has_ball, status.kicker_ready)

    def grip(self, on: bool) -> None:
        changed, self._board.gripping = on != self._board.gripping, on
        if changed:
            self._board.send(trio.current_time())
        self._board.keep_in_touch(trio.current_time())

    def kick(self, kick: Kick) -> None:
        if kick.speed > 0 and self.read().fault is None:
            speed = clamp(kick.speed, 0.0, self._hardest)
            self._board.fire(trio.current_time(), Kick(speed, kick.lob))


def _refuse_slow_line(settings: Settings) -> None:
    frame = len(encode_command(BoardCommand(0, (0.0,) * len(settings.platform.wheel_angles))))
    needed = 10 * frame * settings.agent.wheel_rate / _LINE_SHARE
    if settings.drivers.serial.baud_rate < needed:
        raise InputError(
            f"drivers.serial.baud_rate: commands would queue up; use {needed:.0f} or more, "
            "or lower agent.wheel_rate"
        )


@asynccontextmanager
async def connect(settings: Settings, robot: int) -> AsyncIterator[Devices]:
    """Opens at once; until the board answers, its devices report a fault."""
    _refuse_slow_line(settings)
    wanted = settings.drivers.serial
    async with AsyncExitStack() as stack, trio.open_nursery() as nursery:
        boards = {}
        for path in {wanted.port, wanted.kicker_port or wanted.port}:
            line = await stack.enter_async_context(aclosing(Line(path, wanted.baud_rate)))
            await line.open()
            nursery.start_soon(line.keep_open)
            boards[path] = _Board(line)
        yield Devices(
            _Wheels(settings, boards[wanted.port]),
            _Kicker(settings, boards[wanted.kicker_port or wanted.port]),
            watchdog=f"the board declares one of {LONGEST_WATCHDOG:g} s or less",
        )
        nursery.cancel_scope.cancel()
