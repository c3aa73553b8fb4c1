"""A team's real software in lockstep: every robot's cycle and wheel loop, the coach, the link."""

from collections.abc import Callable, Mapping, Sequence
from typing import Protocol

from attrs import evolve, frozen

from teamrt.agent.actuators import Actuators
from teamrt.agent.cycle import Cycle, CycleInput, CycleOutput, frame_timeout
from teamrt.config.settings import Settings
from teamrt.decide.role import Playbook, Task
from teamrt.game.commands import Call, Side
from teamrt.link.messages import COACH, CoachOrders, Heard
from teamrt.motion.commands import Kick
from teamrt.record.truth import TICK, RobotId, other_side
from teamrt.sim.physics.robot import Robot
from teamrt.sim.radio import Radio
from teamrt.sim.random_streams import stream
from teamrt.world.percepts import KickerReading, WheelReading

_EPSILON = 1e-9

#: Called after every cycle of every robot.
Observer = Callable[[RobotId, CycleInput, CycleOutput], None]


class CoachCore(Protocol):
    def referee(self, call: Call, now: float) -> None: ...
    def start_open_play(self, now: float) -> None: ...
    def hear(self, heard: Heard) -> None: ...
    def orders(self, now: float) -> CoachOrders: ...


@frozen
class Software:
    """The football, which the runtime may not import."""

    make_playbook: Callable[[Settings, int, Task], Playbook]
    make_coach: Callable[[Settings], CoachCore]


@frozen
class _Wheels:
    robot: Robot

    def read(self) -> WheelReading:
        return self.robot.wheels()

    def drive(self, speeds: Sequence[float]) -> None:
        self.robot.drive(speeds)

    def stop(self) -> None:
        self.robot.drive(())


@frozen
class _Kicker:
    robot: Robot

    def read(self) -> KickerReading:
        return self.robot.kicker()

    def grip(self, on: bool) -> None:
        self.robot.grip(on)

    def kick(self, kick: Kick) -> None:
        self.robot.kick(kick)


class Agent:
    """Steps the same `Cycle` and `Actuators` as the live agent, by the simulator's clock."""

    def __init__(self, robot: Robot, settings: Settings, task: Task, software: Software) -> None:
        self.id, self._robot = robot.id, robot
        self.settings, self.task = settings, task
        self.output: CycleOutput | None = None
        self.inbox: dict[int, Heard] = {}
        self._software = software
        self._frame_timeout = frame_timeout(settings)
        self._wheel_period = max(1 / settings.agent.wheel_rate, TICK)
        self.start(0.0)

    def start(self, now: float) -> None:
        """As a new process, which remembers nothing."""
        settings, robot, number = self.settings, self._robot, self.id[1]
        playbook = self._software.make_playbook(settings, number, self.task)
        self.cycle = Cycle(settings, number, playbook)
        self._actuators = Actuators(settings, _Wheels(robot), _Kicker(robot))
        self._cycle_due, self._wheels_due = now + self._frame_timeout, now
        self._running, self._restarted = True, now > 0

    def end(self) -> None:
        """As a process that is killed: only the motors' watchdog stops the wheels."""
        self._running = False
        self._robot.grip(False)

    def step(self, now: float, observers: Sequence[Observer]) -> None:
        robot = self._robot
        if not (robot.powered and self._running):
            robot.take_frames()
            self.output, self.inbox, self._wheels_due = None, {}, now
            self._actuators.follow(None)
            return
        frames = robot.take_frames()
        if frames or now >= self._cycle_due - _EPSILON:
            self._cycle_due = now + self._frame_timeout
            heard, self.inbox = tuple(self.inbox.values()), {}
            inputs = CycleInput(
                now, frames, self._actuators.report, robot.kicker(), heard, self._restarted
            )
            self._restarted = False
            self.output = self.cycle.step(inputs)
            self._actuators.follow(self.output.setpoint)
            for observe in observers:
                observe(self.id, inputs, self.output)
        if now >= self._wheels_due - _EPSILON:
            self._wheels_due += self._wheel_period
            self._actuators.step(now)


class Team:
    """Each member sends in its slot of the round; the radio loses or delays its frames."""

    def __init__(
        self,
        side: Side,
        agents: Sequence[Agent],
        settings: Settings,
        software: Software,
        *,
        seed: int,
        link_loss: float,
    ) -> None:
        self.side, self.settings = side, settings
        self.agents: Mapping[int, Agent] = {agent.id[1]: agent for agent in agents}
        self.coach = software.make_coach(settings)
        self.radio = Radio(stream(seed, "link", side), link_loss)
        if settings.simulator.conditions == "rough":
            rough = settings.simulator.rough
            self.radio.loss = 1 - (1 - link_loss) * (1 - rough.link_loss)
            self.radio.burst, self.radio.jitter = rough.link_burst, rough.link_jitter
        #: Each member's newest frame.
        self.sent: dict[int, Heard] = {}
        self._under_way: list[tuple[float, int, int, Heard]] = []
        self._members = (COACH, *sorted(self.agents))
        self._slot_length = settings.link.round / len(self._members)
        self._slots_used = 0

    def step(self, now: float, calls: Sequence[Call], observers: Sequence[Observer]) -> None:
        for call in calls:
            team = other_side(call.team) if call.team and self.side == "them" else call.team
            self.coach.referee(evolve(call, team=team), now)
        while self._slots_used * self._slot_length <= now + _EPSILON:
            self._send(self._members[self._slots_used % len(self._members)], now)
            self._slots_used += 1
        if self._under_way:
            self._deliver_delayed(now)
        for agent in self.agents.values():
            agent.step(now, observers)

    def _send(self, sender: int, now: float) -> None:
        if sender == COACH:
            heard = Heard(self.coach.orders(now), now)
        elif output := self.agents[sender].output:
            heard = Heard(output.report, output.world.time)
        else:
            return
        self.sent[sender] = heard
        for receiver in self._members:
            delay = None if receiver == sender else self.radio.delay(sender, receiver, now)
            if delay:
                # A receiver cannot know the delay, so it takes the message for that much newer.
                late = Heard(heard.message, heard.time + delay)
                self._under_way.append((now + delay, sender, receiver, late))
            elif delay is not None:
                self._deliver(sender, receiver, heard)

    def _deliver_delayed(self, now: float) -> None:
        """In the order of sending; a frame that another overtakes is dropped, as on the link."""
        waiting: list[tuple[float, int, int, Heard]] = []
        for frame in self._under_way:
            due, sender, receiver, heard = frame
            if due > now:
                waiting.append(frame)
            else:
                waiting = [other for other in waiting if other[1:3] != (sender, receiver)]
                self._deliver(sender, receiver, heard)
        self._under_way = waiting

    def _deliver(self, sender: int, receiver: int, heard: Heard) -> None:
        if receiver == COACH:
            self.coach.hear(heard)
        else:
            self.agents[receiver].inbox[sender] = heard
