"""Steps an arena in real time, for agents and a coach that are processes of their own."""

import logging
import socket
from collections.abc import Callable, Sequence
from contextlib import suppress
from math import inf

import trio
from attrs import define, evolve

from teamrt.config.settings import Settings
from teamrt.game.commands import Call
from teamrt.geometry import Vec
from teamrt.link.codec import WireError
from teamrt.link.sockets import Address, bind, pending_datagrams
from teamrt.sim.arena import TICK, Arena, Robot
from teamrt.sim.faults.kinds import BREAKAGES, OF_ONE_WHEEL, DrillFault
from teamrt.sim.live.field_wire import (
    MAX_DATAGRAM,
    REPLIES,
    REQUESTS,
    SILENCE,
    Actuate,
    Ask,
    Break,
    Give,
    Look,
    PlaceBall,
    Reply,
    Sensed,
    Struck,
    View,
)
from teamrt.sim.live.referee_server import RefereeServer
from teamrt.world.percepts import KickerReading, WheelReading

_READING_PERIOD = 0.01  # of the wheels' readings, between camera frames
_MOST_CATCHING_UP = 0.1  # further behind, the field's clock slips instead of racing
_WAIT_FOR_LATECOMERS = 10.0
_BRIEFEST = 0.1  # s that a fault lasts
_LAST_WORDS = 0.05  # for the final calls to reach the coach

_log = logging.getLogger(__name__)


@define
class _Seat:
    """One of our robots, and the agent that drives it."""

    robot: Robot
    agent: Address | None = None
    heard: float = -inf
    told: float = -inf


class FieldServer:
    """Each of `watchers` is called after every tick, with the referee's calls in it."""

    def __init__(
        self,
        settings: Settings,
        arena: Arena,
        watchers: Sequence[Callable[[Sequence[Call]], None]] = (),
    ) -> None:
        self._settings, self._arena, self._watchers = settings, arena, watchers
        self._seats = {n: _Seat(arena.robot("us", n)) for n in settings.team.robots}
        self._ready_since = inf
        #: When the match began on the field's clock; None while it waits for the team.
        self.started: float | None = None
        #: Seconds by which this machine has failed to keep up with real time.
        self.slipped = 0.0

    async def run(self) -> None:
        """Returns when the referee has ended the match."""
        robots_port, referee_port = self._settings.drivers.field_port, self._settings.refbox.port
        with (
            bind(
                socket.SOCK_DGRAM,
                robots_port,
                "the field",
                "drivers.field_port",
                flag="--field-port",
            ) as self._udp,
            bind(
                socket.SOCK_STREAM, referee_port, "the referee", "refbox.port", flag="--refbox-port"
            ) as tcp,
        ):
            referee = RefereeServer(self._settings.refbox, tcp)
            _log.info(
                "waiting for robots on UDP port %d and a coach on TCP port %d",
                robots_port,
                referee_port,
            )
            async with trio.open_nursery() as nursery:
                nursery.start_soon(referee.run)
                await self._keep_time(referee)
                await trio.sleep(_LAST_WORDS)
                nursery.cancel_scope.cancel()

    async def _keep_time(self, referee: RefereeServer) -> None:
        arena = self._arena
        origin = trio.current_time() - arena.time
        while not arena.over:
            await trio.sleep_until(origin + self.slipped + arena.time + TICK)
            due = trio.current_time() - origin - self.slipped
            excess = max(0.0, due - arena.time - _MOST_CATCHING_UP)
            self.slipped += excess
            self._receive()
            self._step(referee)
            while arena.time + TICK <= due - excess and not arena.over:
                self._step(referee)
            for seat in self._seats.values():
                self._attend(seat, now=trio.current_time() - origin - self.slipped)
            if self.started is None:
                self._start_when_ready(referee.has_coach)

    def _step(self, referee: RefereeServer) -> None:
        calls = self._arena.step()
        for call in calls:
            referee.announce(call)
        for watch in self._watchers:
            watch(calls)

    def _start_when_ready(self, has_coach: bool) -> None:
        now = self._arena.time
        missing = [number for number, seat in self._seats.items() if seat.agent is None]
        if not has_coach or len(missing) == len(self._seats):
            self._ready_since = inf
            return
        self._ready_since = min(self._ready_since, now)
        if not missing or now - self._ready_since > _WAIT_FOR_LATECOMERS:
            _log.info("the match starts%s", f" without robots {missing}" if missing else "")
            self.started = now
            self._arena.start_match()

    def _receive(self) -> None:
        for datagram, sender in pending_datagrams(self._udp, MAX_DATAGRAM):
            try:
                request = REQUESTS.unpack(datagram).body
            except WireError:
                continue
            match request:
                case Actuate():
                    self._actuate(request, sender)
                case Give(call):
                    self._arena.overrule(call)
                    self._reply(self._view(), sender)
                case PlaceBall(position):
                    self._place_ball(position)
                    self._reply(self._view(), sender)
                case Break():
                    self._break(request)
                    self._reply(self._view(), sender)
                case Ask(number) if number in self._seats:
                    robot = self._arena.robot("us", number)
                    down = robot.has("agent_restart", "off")
                    self._reply(Struck(robot.has("radio_cut"), down), sender)
                case Look():
                    self._reply(self._view(), sender)

    def _view(self) -> View:
        score = self._arena.referee.score if self._arena.referee else {"us": 0, "them": 0}
        truth, faults = self._arena.truth(), tuple(map(str, self._arena.faults.active))
        return View(truth, score["us"], score["them"], self._settings.refbox.port, faults)

    def _break(self, asked: Break) -> None:
        if asked.robot not in self._seats:
            return
        robot, now = self._arena.robot("us", asked.robot), round(self._arena.time, 2)
        kind = next((each for each in BREAKAGES if each == asked.kind), None)
        if asked.kind is None:
            self._arena.faults.mend(robot.id)
        elif kind and not robot.has(kind) and 0 <= asked.wheel < len(robot.platform.wheel_angles):
            until = None if asked.lasts is None else round(now + max(_BRIEFEST, asked.lasts), 2)
            wheel = asked.wheel if kind in OF_ONE_WHEEL else None
            self._arena.faults.add([DrillFault(asked.robot, now, kind, until=until, wheel=wheel)])

    def _place_ball(self, position: Vec) -> None:
        field, ball = self._settings.field, self._arena.physics.ball
        if ball is not None:
            ball.place(field.nearest_inside(position, field.border - ball.radius))

    def _actuate(self, request: Actuate, sender: Address) -> None:
        seat = self._seats.get(request.robot)
        if seat is None or seat.agent not in (None, sender):
            fault = f"the field has no free robot {request.robot}"
            refusal = WheelReading((0.0,) * len(request.speeds), fault=fault)
            self._reply(Sensed(refusal, KickerReading(ready=False)), sender)
            return
        seat.agent, seat.heard = sender, self._arena.time
        seat.robot.drive(request.speeds)
        seat.robot.grip(request.grip)
        if request.kick is not None:
            seat.robot.kick(request.kick)

    def _attend(self, seat: _Seat, now: float) -> None:
        robot, time = seat.robot, self._arena.time
        frames = robot.take_frames()
        if seat.agent is None:
            return
        if time - seat.heard > SILENCE:  # the watchdog that real drives have
            seat.agent = None
            robot.drive([0.0] * len(robot.platform.wheel_angles))
            robot.grip(False)
        elif frames or time - seat.told > _READING_PERIOD - TICK / 2:
            seat.told = time
            aged = tuple(evolve(frame, captured=frame.captured - now) for frame in frames)
            sensed = Sensed(robot.wheels(), robot.kicker(), aged, trio.current_time())
            self._reply(sensed, seat.agent)

    def _reply(self, body: Sensed | View | Struck, client: Address) -> None:
        with suppress(OSError):
            self._udp.sendto(REPLIES.pack(Reply(body)), client)
