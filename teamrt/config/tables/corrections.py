"""What puts a robot's wiring and its vision's conventions right, whichever drivers it has."""

from math import pi
from typing import Literal

from attrs import frozen

from teamrt.config.tunable import tunable

Axis = Literal["+x", "-x", "+y", "-y"]


@frozen
class Wiring:
    """How the driver's outputs reach the wheels. `teamrt check --floor-test` finds it.

    Each list has an entry for each wheel of `platform.wheel_angles`; an empty one changes nothing.
    """

    order: tuple[int, ...] = tunable(
        (), "", "for each wheel, the driver's output that turns it, counted from 1", minimum=1
    )
    signs: tuple[int, ...] = tunable(
        (), "", "for each wheel, -1 if it turns the wrong way, else 1", minimum=-1, maximum=1
    )
    scale: tuple[float, ...] = tunable(
        (), "", "for each wheel, the factor on the speed asked of it", minimum=0.01, maximum=100
    )
    ahead: Axis = tunable("+x", "", "the drive's own axis that points out of the robot's mouth")

    def __attrs_post_init__(self) -> None:
        if sorted(self.order) != [*range(1, len(self.order) + 1)]:
            raise ValueError(f"order: give each number from 1 to {len(self.order)} once")
        if 0 in self.signs:
            raise ValueError("signs: 0 is not a sign; give 1 or -1 for each wheel")


@frozen
class Conventions:
    """How the vision's figures differ from teamrt's. `teamrt check --floor-test` finds it."""

    heading_unit: Literal["rad", "deg"] = tunable("rad", "", "of its heading and compass")
    heading_clockwise: bool = tunable(False, "", "whether these grow in a turn to the right")
    heading_offset: float = tunable(
        0.0, "rad", "added to them, once they are anticlockwise", minimum=-2 * pi, maximum=2 * pi
    )
    field_axes: tuple[Axis, Axis] = tunable(
        ("+x", "+y"), "", "the axes of its pose that are the venue's +x and +y"
    )
    robot_axes: tuple[Axis, Axis] = tunable(
        ("+x", "+y"), "", "the axes of its sightings that point ahead and to the left"
    )
    camera_turn: float = tunable(
        0.0, "rad", "added to each sighting's bearing after that", minimum=-2 * pi, maximum=2 * pi
    )

    def __attrs_post_init__(self) -> None:
        for name, axes in (("field_axes", self.field_axes), ("robot_axes", self.robot_axes)):
            if axes[0][1] == axes[1][1]:
                raise ValueError(f'{name}: name x once and y once, as in ["+y", "-x"]')
