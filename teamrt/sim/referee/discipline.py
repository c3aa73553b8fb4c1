"""Cards and repairs, and the people who carry robots off the field and back."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf, pi

from teamrt.config.settings import Settings
from teamrt.game.commands import Call, Command
from teamrt.geometry import Pose, Vec
from teamrt.record.truth import RobotId
from teamrt.sim.judge import Foul
from teamrt.sim.judge.collisions import CRASH
from teamrt.sim.physics.robot import Robot
from teamrt.sim.physics.space import Physics

_FOULS_PER_CARD = 3  # collisions by one robot
_SUSPENSIONS_TO_RED = 3
_SMALLEST_TEAM = 2
_UNMOVED = 0.05  # m between two fouls, below which a robot is taken to be broken
_BEHIND_BARRIER = 2.0
_SPACING = 0.8


class Discipline:
    """Times are seconds of running play. Robots leave and return only in stoppages."""

    def __init__(self, physics: Physics, settings: Settings) -> None:
        self._physics, self._field, self._rules = physics, settings.field, settings.rules
        self._robots = {robot.id: robot for robot in physics.robots}
        self._collisions: Counter[RobotId] = Counter()
        self._yellows: Counter[RobotId] = Counter()
        self._last_foul: dict[RobotId, Vec] = {}
        #: Until when each robot is off, and whether for repair.
        self.off: dict[RobotId, tuple[float, bool]] = {}

    def stoppage(self, fouls: Sequence[Foul], played: float) -> tuple[Call, ...]:
        calls = [call for foul in fouls for call in self._punish(foul, played)]
        for robot, (until, repair) in list(self.off.items()):
            if until <= played:
                self._bring_back(self._robots[robot])
                calls += [Call(Command.REPAIR_END, robot[0])] * repair
        return tuple(calls)

    def _punish(self, foul: Foul, played: float) -> Iterator[Call]:
        robot = foul.team, foul.robot
        if robot in self.off:
            return
        if foul.speed is not None:
            self._collisions[robot] += 1
            violent = foul.speed > CRASH * self._rules.pushing_speed
            if violent or self._collisions[robot] % _FOULS_PER_CARD == 0:
                yield self._card(robot, played)
            return
        before, self._last_foul[robot] = self._last_foul.get(robot), foul.position
        if before and before.distance_to(foul.position) < _UNMOVED and self._can_spare(robot):
            self._carry_off(robot, played + self._rules.repair_time, repair=True)
            yield Call(Command.REPAIR, foul.team)

    def _card(self, robot: RobotId, played: float) -> Call:
        self._yellows[robot] += 1
        suspensions, odd = divmod(self._yellows[robot], 2)
        if odd or not self._can_spare(robot):
            return Call(Command.YELLOW_CARD, robot[0])
        red = suspensions >= _SUSPENSIONS_TO_RED
        self._carry_off(robot, inf if red else played + self._rules.suspension_time, repair=False)
        return Call(Command.RED_CARD if red else Command.DOUBLE_YELLOW, robot[0])

    def _can_spare(self, robot: RobotId) -> bool:
        playing = [
            other for other in self._robots if other[0] == robot[0] and other not in self.off
        ]
        return len(playing) > _SMALLEST_TEAM

    def _carry_off(self, robot: RobotId, until: float, *, repair: bool) -> None:
        self.off[robot] = until, repair
        self._robots[robot].switch(on=False)
        x = _SPACING * (1 + list(self._robots).index(robot))
        y = self._field.width / 2 + self._field.border + _BEHIND_BARRIER
        self._robots[robot].chassis.place(Pose(-x if robot[0] == "us" else x, y, -pi / 2))

    def _bring_back(self, robot: Robot) -> None:
        """On the touch line, at the first free place from the halfway line."""
        del self.off[robot.id]
        step = -_SPACING if robot.id[0] == "us" else _SPACING
        taken = [Vec(other.chassis.x, other.chassis.y) for other in self._physics.robots]
        places = (Vec(step * i, self._field.width / 2) for i in range(1, 2 * len(taken) + 2))
        place = next(p for p in places if min(map(p.distance_to, taken)) >= _SPACING)
        robot.chassis.place(Pose(place.x, place.y, -pi / 2))
        robot.switch(on=True)
