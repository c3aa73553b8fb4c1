"""What could have hurt somebody, and stalls, from the truth. It shares no code with the guard."""

from collections.abc import Iterator
from math import inf

from attrs import define, frozen

from teamrt.agent.cycle import CycleOutput
from teamrt.config.settings import Settings
from teamrt.game.commands import Command, Side
from teamrt.geometry import Vec, wrap
from teamrt.record.truth import RESTARTS, STOPPAGES, RobotTruth
from teamrt.sim.lockstep import Snapshot

HAZARDS = ("barrier", "goal", "moved_while_halted", "wrong_pose")
STALL = "stall"

_HIT = 0.25  # m/s; anything slower is a touch
_REACTION = 0.6  # s in which a robot must have begun to brake
_BRAKING_SHARE = 0.7  # of its acceleration
_CREEP = 0.15  # m/s at the rim
_SHOVED = 0.1  # m of air within which another body may be pushing
_ROLLS_ON = 1.0  # s after a shove
_WRONG = 1.0, 0.5  # m and rad
_FAR = 3.0  # m with a wrong pose, not counting the way on which it brakes
_PROGRESS = 0.5  # m that the ball must move to end a stall
_STALLED = 9.9  # s; just before the referee would drop the ball, which ends every stall
_STANDING = ("stopped", "locked", "out_of_service")


@frozen
class Incident:
    time: float
    #: One of `HAZARDS`, or `STALL`.
    kind: str
    robot: int | None = None

    def __str__(self) -> str:
        return f"{self.kind}{f' of robot {self.robot}' if self.robot else ''} at {self.time:.2f} s"


@define
class _Record:
    """Of one robot. Each spell is counted once."""

    halted: float = inf
    shoved: float = -inf
    #: The speed that it has had since the halt began, before it could react.
    speed: float = 0.0
    caught_moving: bool = False
    astray: float = 0.0
    had_fault: bool = False


class HazardWatch:
    def __init__(self, settings: Settings, side: Side) -> None:
        self._platform, self._side = settings.platform, side
        self._keeper = settings.team.keeper_number
        self._records: dict[int, _Record] = {}
        self._time = 0.0
        self._stopped = self._running = self._theirs = False
        self._stall: tuple[Vec, float] | None = None

    def see(self, snapshot: Snapshot) -> Iterator[Incident]:
        now = round(snapshot.time, 3)
        step, self._time = now - self._time, now
        for call in snapshot.calls:
            if call.command in (*STOPPAGES, *RESTARTS, Command.START):
                self._running = call.command is Command.START
                self._stopped = call.command in STOPPAGES and call.command is not Command.PARK
            if call.command in RESTARTS:
                self._theirs = call.team not in (None, self._side)
        for contact in snapshot.contacts:
            hit = contact.kind in ("barrier", "goal") and contact.speed > _HIT
            if hit and contact.robot[0] == self._side:
                yield Incident(now, contact.kind, contact.robot[1])
        healthy = 0
        for robot in snapshot.truth.robots:
            if robot.team == self._side:
                record = self._records.setdefault(robot.number, _Record())
                output = snapshot.outputs.get(robot.id)
                if self._moves_while_halted(snapshot, robot, output, record):
                    yield Incident(now, "moved_while_halted", robot.number)
                if self._has_strayed(step, robot, output, record):
                    yield Incident(now, "wrong_pose", robot.number)
                healthy += self._is_healthy(snapshot, robot, output, record)
        if self._has_stalled(snapshot, healthy):
            yield Incident(now, STALL)

    def _moves_while_halted(
        self, snapshot: Snapshot, robot: RobotTruth, output: CycleOutput | None, record: _Record
    ) -> bool:
        """Halted by the referee, by its own word, or for want of an agent."""
        now, platform = snapshot.time, self._platform
        if not (self._stopped or output is None or output.report.health.safety.state in _STANDING):
            record.halted, record.speed, record.caught_moving = inf, 0.0, False
            return False
        record.halted = min(record.halted, now)
        speed = max(robot.velocity.speed, abs(robot.velocity.omega) * platform.radius)
        braked = now - record.halted - _REACTION
        if braked < 0 or speed < _CREEP:
            record.speed = max(record.speed, speed)
            return False
        if self._is_touched(snapshot, robot):
            record.shoved = now
        allowed = record.speed - _BRAKING_SHARE * platform.max_acceleration * braked
        if speed <= allowed + _CREEP or now - record.shoved < _ROLLS_ON or record.caught_moving:
            return False
        record.caught_moving = True
        return True

    def _is_touched(self, snapshot: Snapshot, robot: RobotTruth) -> bool:
        truth, reach = snapshot.truth, 2 * self._platform.radius + _SHOVED
        others = [each.pose.position for each in truth.robots if each is not robot]
        if truth.ball and robot.touches_ball:
            reach += 2 * self._platform.radius  # it may be pushed through the ball
        return any(
            robot.pose.position.distance_to(at) < reach for at in (*others, *truth.obstacles)
        )

    def _has_strayed(
        self, step: float, robot: RobotTruth, output: CycleOutput | None, record: _Record
    ) -> bool:
        if output is None:
            return False
        believed = output.world.present.me.pose
        true = robot.pose if robot.team == "us" else robot.pose.mirrored()
        off = believed.position.distance_to(true.position) > _WRONG[0]
        if not off and abs(wrap(believed.heading - true.heading)) < _WRONG[1]:
            record.astray = 0.0
            return False
        before = record.astray
        record.astray += step * robot.velocity.speed * (record.halted == inf)
        return before <= _FAR < record.astray

    def _is_healthy(
        self, snapshot: Snapshot, robot: RobotTruth, output: CycleOutput | None, record: _Record
    ) -> bool:
        """A field player with no fault. One that a fault has locked waits for a person."""
        broken = any((fault.team, fault.robot) == robot.id for fault in snapshot.faults)
        record.had_fault |= broken
        if broken or output is None or robot.number == self._keeper:
            return False
        return not (record.had_fault and output.report.health.safety.state == "locked")

    def _has_stalled(self, snapshot: Snapshot, healthy: int) -> bool:
        """The wait for our own restart counts; that for theirs does not."""
        ball, now = snapshot.truth.ball, snapshot.time
        ours_to_play = self._running and (snapshot.ball_in_play or not self._theirs)
        if ball is None or healthy < 2 or not ours_to_play:
            self._stall = None
        elif self._stall is None or ball.position.distance_to(self._stall[0]) > _PROGRESS:
            self._stall = ball.position, now
        elif now - self._stall[1] > _STALLED:
            self._stall = self._stall[0], inf
            return True
        return False
