"""The floor test, step by step."""

from cmath import rect
from collections.abc import Callable, Mapping
from math import pi
from typing import TypeVar

from attrs import astuple

from teamrt.checkup.finding import Finding
from teamrt.checkup.floor.explain import Answers, Explanation, explain
from teamrt.checkup.floor.guard import DoubtError
from teamrt.checkup.floor.mouth import check_mouth
from teamrt.checkup.floor.port import Port
from teamrt.checkup.floor.report import findings, toml_lines
from teamrt.checkup.floor.rig import Rig
from teamrt.checkup.floor.stations import Stroke
from teamrt.checkup.floor.swing import swing
from teamrt.config.settings import Settings
from teamrt.geometry import ORIGIN, Twist, wrap

T = TypeVar("T")

_MOST_WHEELS = 5  # every order is tried
_TRIES = 3  # at a question
_SHOWN = 0.2  # m, and clear of a ball that lies as asked
_PROOF = Twist(-0.25, 0.0, 0.5)  # an arc away from the ball, in m and rad
_PROOF_ERROR = 0.15, 0.25  # m and rad

_SET_UP = """\
Floor test. The robot will move within one square metre, slowly, and at last kick softly.
  - Put it in our half, facing the opponents' goal, with nobody and nothing within 1 m.
  - Put a ball straight ahead of its mouth, {:g} m from the robot's centre, with 4 m free beyond.
  - Keep a hand on the emergency stop. Ctrl-C stops it too.
Watch it: you will be asked what you saw. If you do not know, just press Enter."""
TURNED = "Seen from above, did it turn left (anticlockwise) or right? [left/right]"
DROVE = "Seen from above, with its mouth at 12 o'clock, towards which hour did it drive? [1-12]"
FACES = (
    "Does its mouth point at their goal, at ours, or to the left or right "
    "of someone who faces theirs? [theirs/ours/left/right]"
)
CONFIRM = "May it move now? [yes/no]"
_TURNS = {"left": True, "anticlockwise": True, "right": False, "clockwise": False}
_HOURS = {str(hour): -hour * pi / 6 for hour in range(1, 13)}
_HEADINGS = {"theirs": 0.0, "ours": pi, "left": pi / 2, "right": -pi / 2}


async def floor_test(
    settings: Settings, robot: int, port: Port, report: Callable[[Finding], None]
) -> None:
    """Any doubt ends it with a failed finding. Whoever opened the port then stops the wheels."""
    try:
        if len(settings.platform.wheel_angles) > _MOST_WHEELS:
            raise DoubtError(
                f"the floor test takes at most {_MOST_WHEELS} wheels; use --wheel-test"
            )
        port.tell(_SET_UP.format(settings.platform.hold_distance + 0.3))
        if (await port.ask(CONFIRM)).strip().lower() not in ("y", "yes"):
            report(Finding("floor test", "failed", "not confirmed, so nothing moved; answer yes"))
            return
        strokes, answers = await _survey(Rig(port, settings, None))
        found = explain(settings, strokes, answers)
        rig = Rig(port, settings, found.conventions)
        await _prove(rig, found)
        port.keep(toml_lines(settings, robot, found))
        for finding in findings(settings, found, answers, strokes[0].start):
            report(finding)
        if found.ball_bearing is not None:
            await rig.resume()
            await check_mouth(rig, found.wiring, report)
    except DoubtError as doubt:
        report(Finding("floor test", "failed", f"stopped: {doubt}"))


async def _survey(rig: Rig) -> tuple[list[Stroke], Answers]:
    """Each wheel alone, then a turn and a straight drive for the person to watch."""
    port, settings = rig.port, rig.settings
    home = await rig.begin()
    strokes = []
    for output in range(len(settings.platform.wheel_angles)):
        port.tell(f"It swings to and fro on the wheel of output {output + 1}.")
        strokes += await swing(rig, output)
    # Whatever is still open, these wheels already turn it on the spot and drive it straight.
    guess = explain(settings, strokes, Answers()).wiring

    async def show(text: str, step: Twist) -> int:
        port.tell(text)
        await rig.resume()
        await rig.wait(1.0)
        strokes.append(await rig.drive(guess, step, 2.0))
        return len(strokes) - 1

    turn = await show("Watch which way it turns.", Twist(0.0, 0.0, pi / 2))
    left = await _choose(port, TURNED, _TURNS)
    # Only a drive at another heading tells surely which way the vision's heading runs.
    drive = await show("Watch which way it drives.", Twist(_SHOWN, 0.0, 0.0))
    hour = await _choose(port, DROVE, _HOURS)
    await show("It goes back to its start.", Twist(-_SHOWN, 0.0, 0.0))
    strokes.append(await rig.drive(guess, Twist(0.0, 0.0, -pi / 2), 2.0))
    return strokes, Answers(
        None if left is None else (turn, left),
        None if hour is None else (drive, hour),
        None if home.from_lines else await _choose(port, FACES, _HEADINGS),
    )


async def _choose(port: Port, question: str, choices: Mapping[str, T]) -> T | None:
    """A choice may be cut short. None if the person does not know."""
    for _ in range(_TRIES):
        if not (answer := (await port.ask(question)).strip().lower()):
            break
        fitting = [name for name in choices if name.startswith(answer)]
        if answer in choices or len(fitting) == 1:
            return choices[answer if answer in choices else fitting[0]]
        port.tell("Give one of the answers in brackets, or press Enter if you do not know.")
    return None


async def _prove(rig: Rig, found: Explanation) -> None:
    """Drives an arc there and back through the very corrections that the agent would apply."""
    rig.port.tell("With the settings that it found, it backs away in a curve and returns.")
    await rig.begin()
    misses = []
    for sense in (1, -1):
        step = Twist(*(sense * each for each in astuple(_PROOF)))
        stroke, due = await rig.drive(found.wiring, step), ORIGIN.driven(step, 1.0)
        before, after = stroke.start.heading["rad"], stroke.end.heading["rad"]
        moved = (stroke.end.position - stroke.start.position) * rect(1, -before)
        misses.append((abs(moved - complex(due.x, due.y)), abs(wrap(after - before - due.heading))))
    distance, angle = (sum(each) / 2 for each in zip(*misses, strict=True))
    if distance > _PROOF_ERROR[0] or angle > _PROOF_ERROR[1]:
        raise DoubtError(
            f"with the best settings it still missed by {distance:.2f} m and {angle:.2f} rad; "
            "check platform.wheel_angles and wheel_distance, and that no wheel slips"
        )
