"""Ways to wire a robot wrongly, and to get vision's conventions wrong."""

from collections.abc import Callable, Sequence
from math import degrees, pi

from attrs import evolve, frozen

from teamrt.geometry import Pose, Vec, wrap
from teamrt.sim.physics.robot import Robot
from teamrt.world.percepts import VisionFrame, WheelReading


@frozen
class Miswiring:
    """Motor `i` gets the speed of wheel `order[i]`, times `gains[i]`."""

    name: str
    #: Part of the words that name it.
    clue: str
    order: tuple[int, ...]
    gains: tuple[float, ...]
    #: Which of them share the mistake. If both do, the wheels seem to do as told.
    motors: bool = True
    encoders: bool = True

    def inflict(self, robot: Robot) -> None:
        drive, wheels = robot.drive, robot.wheels
        plugs = list(zip(self.order, self.gains, strict=True))

        def wrong_drive(speeds: Sequence[float]) -> None:
            drive([gain * speeds[wheel] for wheel, gain in plugs] if speeds else ())

        def wrong_wheels() -> WheelReading:
            reading = wheels()
            speeds = list(reading.speeds)
            for (wheel, gain), speed in zip(plugs, reading.speeds, strict=True):
                speeds[wheel] = speed / (gain or 1.0)
            return evolve(reading, speeds=tuple(speeds))

        if self.motors:
            vars(robot)["drive"] = wrong_drive
        if self.encoders:
            vars(robot)["wheels"] = wrong_wheels


@frozen
class Convention:
    """What a vision program does to its poses, or else to its line points."""

    name: str
    clue: str
    pose: Callable[[Pose], Pose] | None = None
    point: Callable[[Vec], Vec] | None = None
    compass: Callable[[float], float] = float

    def inflict(self, robot: Robot) -> None:
        take_frames = robot.take_frames
        vars(robot)["take_frames"] = lambda: tuple(map(self._changed, take_frames()))

    def _changed(self, frame: VisionFrame) -> VisionFrame:
        if frame.pose and self.pose:
            return evolve(frame, pose=self.pose(frame.pose))
        points = tuple(map(self.point, frame.line_points)) if self.point else frame.line_points
        compass = None if frame.compass is None else wrap(self.compass(frame.compass))
        return evolve(frame, line_points=points, compass=compass)


Mistake = Miswiring | Convention


def miswirings(count: int) -> list[Miswiring]:
    """Of a robot with so many wheels."""
    usual, ones = tuple(range(count)), (1.0,) * count

    def one(wheel: int, gain: float) -> tuple[float, ...]:
        return tuple(gain if each == wheel else 1.0 for each in usual)

    def swapped(a: int, b: int) -> Miswiring:
        words = f"wheels {a + 1} and {b + 1} are swapped"
        return Miswiring(words, words, tuple({a: b, b: a}.get(n, n) for n in usual), ones)

    backwards = "wheel 1 is reversed"
    return [
        *(
            Miswiring(f"wheel {n + 1} is reversed", f"wheel {n + 1} is reversed", usual, one(n, -1))
            for n in usual
        ),
        *(swapped(a, b) for a in usual for b in usual if a < b),
        Miswiring("all wheels are reversed", "all wheels are reversed", usual, (-1.0,) * count),
        Miswiring(
            "two wheels are reversed", "1 and 2 are reversed", usual, (-1.0, -1.0, *ones[2:])
        ),
        Miswiring("the order is shifted", "wrong order", (*usual[1:], 0), ones),
        Miswiring("swapped and reversed", "swapped and wheel 1", (1, 0, *usual[2:]), one(0, -1)),
        Miswiring("a motor alone is reversed", backwards, usual, one(0, -1), encoders=False),
        Miswiring("an encoder alone is reversed", "encoders", usual, one(0, -1), motors=False),
        Miswiring("wheel 1 is dead", "wheel 1 does not drive", usual, one(0, 0)),
        Miswiring("the gear ratio is half", "gear ratio", usual, (2.0,) * count),
    ]


def _turned(angle: float) -> Convention:
    return Convention(
        f"the heading is off by {degrees(angle):.0f}°",
        "heading is off by",
        lambda pose: Pose(pose.x, pose.y, wrap(pose.heading + angle)),
        lambda point: point.rotated(-angle),
        lambda compass: compass + angle,
    )


CONVENTIONS = (
    *map(_turned, (pi / 4, pi / 2, -pi / 2, pi)),
    Convention(
        "a mirror image",
        "mirror image",
        lambda pose: Pose(pose.x, -pose.y, -pose.heading),
        lambda point: Vec(point.x, -point.y),
        lambda compass: -compass,
    ),
    Convention(
        "the heading is in degrees", "degrees", lambda p: Pose(p.x, p.y, degrees(p.heading))
    ),
    Convention("the heading runs clockwise", "clockwise", lambda p: Pose(p.x, p.y, -p.heading)),
    Convention("y is reversed", "x or y is reversed", lambda p: Pose(p.x, -p.y, p.heading)),
    Convention("x and y are swapped", "they are swapped", lambda p: Pose(p.y, p.x, p.heading)),
    Convention("feet", "times too long", lambda p: Pose(p.x / 0.3048, p.y / 0.3048, p.heading)),
    Convention("millimetres", "metres", lambda p: Pose(p.x * 1000, p.y * 1000, p.heading)),
)
