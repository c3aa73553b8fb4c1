"""An explanation in words, and as lines for `team.toml`."""

import json
from collections.abc import Iterator
from math import degrees, radians

from attrs import asdict

from teamrt.checkup.finding import Finding
from teamrt.checkup.floor.explain import Answers, Explanation, present_wiring, stretch
from teamrt.checkup.floor.stations import BALL_RANGE, Station
from teamrt.config.settings import Settings
from teamrt.config.tables.corrections import Conventions, Wiring
from teamrt.geometry import wrap

_ASKEW = radians(35)  # of a witness, beyond which the neighbouring explanation is nearly as good
_AGAIN = "run the test again, and answer its questions"


def toml_lines(settings: Settings, robot: int, found: Explanation) -> str:
    """Each table that must change, whole, so that nothing of an earlier one shows through."""
    tables: dict[str, tuple[Wiring | Conventions, Wiring | Conventions]] = {
        "wiring": (found.wiring, present_wiring(settings)),
        "conventions": (found.conventions, settings.drivers.conventions),
    }
    return "\n".join(
        f"[robot.{robot}.drivers.{name}]\n"
        + "".join(f"{key} = {json.dumps(value)}\n" for key, value in asdict(table).items())
        for name, (table, present) in tables.items()
        if table != present
    )


def findings(
    settings: Settings, found: Explanation, answers: Answers, home: Station
) -> Iterator[Finding]:
    wiring, conventions = present_wiring(settings), settings.drivers.conventions
    yield _judge("wiring", [*_wiring(found.wiring)], found.wiring == wiring)
    yield _judge("convention", [*_conventions(found.conventions)], found.conventions == conventions)
    if (factor := stretch(found.fit)) != 1:
        distance = factor * settings.platform.wheel_distance
        text = f"it turns as if platform.wheel_distance were {distance:.3f} m; measure and set that"
        yield Finding("wiring", "warning", text)
    if max(found.wiring.scale) > 1.2 * min(found.wiring.scale):
        text = "the wheels differ in scale; unless their gears do, look for one that slips"
        yield Finding("wiring", "warning", text)
    if not found.knows_sightings and home.ball is None:
        text = f"none within {BALL_RANGE:g} m, so the sightings' frame and the mouth are untested"
        yield Finding("ball", "warning", f"{text}; put one in front, and run the test again")
    elif not found.knows_sightings:
        text = "its sightings do not fit a ball at rest; see that nothing touches it, and that"
        yield Finding("ball", "failed", f"{text} they are x and y in metres from the robot")
    for text in _unsettled(found, answers, home):
        yield Finding("unsettled", "warning", text)


def _judge(name: str, flaws: list[str], is_set: bool) -> Finding:
    text = "; ".join(flaws) or "needs no correction"
    if not is_set:
        return Finding(name, "failed", f"{text}; use the lines below")
    return Finding(name, "ok", f"{text}; team.toml has that right" if flaws else text)


def _wiring(wiring: Wiring) -> Iterator[str]:
    for wheel, (output, sign) in enumerate(zip(wiring.order, wiring.signs, strict=True), 1):
        flaws = [f"on output {output}"] * (output != wheel) + ["reversed"] * (sign < 0)
        if flaws:
            yield f"wheel {wheel} is {' and '.join(flaws)}"
    if set(wiring.scale) != {1.0}:
        shares = ", ".join(dict.fromkeys(f"{1 / scale:.2f}" for scale in wiring.scale))
        yield f"the wheels go {shares} times as far as asked"
    if wiring.ahead != "+x":
        yield f"the drive has {wiring.ahead} ahead"


def _conventions(found: Conventions) -> Iterator[str]:
    if found.heading_unit == "deg":
        yield "the heading is in degrees"
    if found.heading_clockwise:
        yield "the heading runs clockwise"
    if found.heading_offset:
        yield f"the heading needs {degrees(found.heading_offset):+.0f}°"
    if found.field_axes != ("+x", "+y"):
        yield "the pose has {} along the field and {} to the left".format(*found.field_axes)
    if found.robot_axes != ("+x", "+y"):
        yield "sightings have {} ahead and {} to the left".format(*found.robot_axes)
    if found.camera_turn:
        yield f"the camera is turned by {degrees(found.camera_turn):+.0f}°"


def _unsettled(found: Explanation, answers: Answers, home: Station) -> Iterator[str]:
    if answers.turned_left is None:
        yield f"left and right: a robot that is mirrored throughout moves alike; {_AGAIN}"
    if answers.drove is None and found.ball_bearing is None:
        yield f"the front: turned wheels and a turned camera move alike; {_AGAIN}"
    elif answers.drove and abs(wrap(found.direction(answers.drove[0]) - answers.drove[1])) > _ASKEW:
        yield f"the front: no wiring fits the hour that you gave; {_AGAIN}"
    if home.from_lines:
        return
    if answers.faced is None:
        yield f"the goals: turned field axes and an offset heading move alike; {_AGAIN}"
    elif abs(wrap(found.facing - answers.faced)) > _ASKEW:
        yield "the goals: the robot stood too askew; let it face the opponents' goal"
