"""Swings the robot to and fro on one wheel, feeling its way up from a tiny stroke.

One wheel alone drives a robot round a small circle, however it is wired.
"""

from itertools import pairwise
from math import hypot

from teamrt.checkup.floor.guard import DoubtError
from teamrt.checkup.floor.rig import Rig
from teamrt.checkup.floor.stations import Station, Stroke, Unit
from teamrt.geometry import wrap
from teamrt.motion.drive.kinematics import Kinematics

_SWING = 0.42  # rad of the body to either side, which moves the default robot by 17 cm
_ENOUGH = 0.6 * _SWING
_GROWTH = 4.0  # at most, from one stroke to the next
_FIRST = 1 / _GROWTH**3  # of the full stroke: a drive 100 times too fast stays in the square
_FURTHEST = 64.0  # times the full stroke, for a gearbox that the driver does not know of
_FAR = 0.3  # m; no pose wanders so far, so the robot has really moved
_LEAST_TURN = 0.015  # rad, about three deviations between two stations' headings
_EVEN = 0.6  # the least of several equal strokes, as a share of the largest


async def swing(rig: Rig, output: int) -> list[Stroke]:
    """The three full strokes: out, across, and back to where it began."""
    return await _Swing(rig, output).run()


class _Swing:
    def __init__(self, rig: Rig, output: int) -> None:
        self._rig, self._output, self._home = rig, output, rig.station
        platform, wiring = rig.settings.platform, rig.settings.drivers.wiring
        self._alone = [float(each == output) for each in range(len(platform.wheel_angles))]
        twist = Kinematics(platform).twist(self._alone)
        self._circle = hypot(twist.vx, twist.vy) / abs(twist.omega)
        # A scale that is set may be wrong, so it can shorten the blind strokes but not lengthen.
        self._full = _SWING / abs(twist.omega) * min([1.0, *wiring.scale])
        self._degrees = self._home.looks_like_degrees
        self._at = 0.0

    async def run(self) -> list[Stroke]:
        target = _FIRST * self._full
        while True:
            out = await self._go(target)
            turn, size = abs(self._turn(self._home, out.end)), self._size(out.end)
            blind = abs(target) < 0.99 * self._full
            if size >= _ENOUGH or (turn >= _ENOUGH and not blind):
                return [out, await self._go(-target), await self._go(0.0)]
            if not blind:
                await self._prove_slow()
                target *= -min(_GROWTH, _SWING / max(turn, _LEAST_TURN))
                continue
            # The distance alone holds the growth back too, in case the heading is dead.
            room = max(1.2, _FAR / (abs(out.end.position - self._home.position) + 1e-3))
            longer = abs(target) * min(_GROWTH, room, _SWING / max(size, _LEAST_TURN))
            target = min(longer, self._full) * (-1 if target > 0 else 1)

    async def _go(self, target: float) -> Stroke:
        stroke = await self._rig.move([(target - self._at) * each for each in self._alone])
        self._at += stroke.travel[self._output]
        self._degrees |= stroke.end.looks_like_degrees
        return stroke

    def _turn(self, start: Station, end: Station) -> float:
        """Too large if the heading is in degrees that have not shown yet, the safe side."""
        unit: Unit = "deg" if self._degrees else "rad"
        return wrap(end.heading[unit] - start.heading[unit])

    def _size(self, station: Station) -> float:
        """The swing so far, as far as both position and heading bear it out."""
        distance = abs(station.position - self._home.position)
        if distance > _FAR:
            return max(distance / self._circle, _ENOUGH)
        return min(abs(self._turn(self._home, station)), 1.25 * distance / self._circle)

    async def _prove_slow(self) -> None:
        """A full stroke moved the robot too little. Only a vision that follows it allows more."""
        if abs(self._at) * _GROWTH > _FURTHEST * self._full * 1.1:
            raise self._unseen()
        strokes = [await self._go(-self._at) for _ in range(4)]
        turns = [self._turn(stroke.start, stroke.end) for stroke in strokes]
        least, most = min(map(abs, turns)), max(map(abs, turns))
        if least < max(_LEAST_TURN, _EVEN * most) or any(a * b > 0 for a, b in pairwise(turns)):
            raise self._unseen()

    def _unseen(self) -> DoubtError:
        return DoubtError(
            f"output {self._output + 1} turns, but the vision does not see the robot follow. "
            "If it moved, the pose is frozen or another robot's. If not, see that the wheel is "
            "tight and on the floor, and set the gear ratio"
        )
