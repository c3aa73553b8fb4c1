"""A sound robot that is pushed, blocked, carried or slipping: it must not lock, and must go on."""

from collections.abc import Callable
from math import pi
from random import Random
from typing import TYPE_CHECKING

from attrs import frozen

from teamrt.config.tables.platform import PlatformName
from teamrt.geometry import Pose, Twist, Vec
from teamrt.link.safety import SafetyState
from teamrt.sim.drill import Drill, DrillRobot
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_STEP = 0.02  # s between two snapshots
_RECOVERY = 12.0  # s
_TARGET = Vec(3.0, 0.5)

#: From the step that the wheels have just made, and a random velocity, to the step that is made.
#: All are in the field frame. No camera sees who does it.
Mishap = Callable[[Pose, Twist], Pose]


def _along_wall(own: Pose, other: Twist) -> Pose:
    normal = Vec(1.0, other.vy).unit()
    step = own.position - normal * max(own.position.dot(normal), 0.0)
    return Pose(step.x, step.y, own.heading)


MISHAPS: dict[str, Mishap] = {
    "blocked": lambda own, other: Pose(0.0, 0.0, 0.0),
    "sliding along a wall": _along_wall,
    "slipping": lambda own, other: Pose(0.4 * own.x, 0.4 * own.y, 0.4 * own.heading),
    "pushed": lambda own, other: Pose(
        own.x + other.vx * _STEP, own.y + other.vy * _STEP, own.heading
    ),
    "carried": lambda own, other: Pose(other.vx * _STEP, other.vy * _STEP, other.omega * _STEP),
}


@frozen
class Trial:
    locked: bool
    #: Seconds from the end of the mishap to the target; None if it never got there.
    recovery: float | None


def trial(experiment: Experiment, mishap: Mishap, platform: PlatformName, seed: int) -> Trial:
    """The mishap begins at rest or on the way, and lasts for up to 8 s."""
    chance = Random(f"{seed} {platform}")
    begin, lasts = chance.choice((0.0, 0.4, 1.5)), chance.uniform(1.0, 8.0)
    push = Vec.polar(chance.uniform(0.2, 3.0) / max(lasts, 2.0), chance.uniform(-pi, pi))
    other = Twist(push.x, push.y, chance.uniform(-0.5, 0.5))
    start = Pose(-3.0, 0.0, chance.uniform(-pi, pi))
    robot = DrillRobot(2, start, task="goto", target=(_TARGET.x, _TARGET.y, 0.0))
    drill = Drill(begin + lasts + _RECOVERY, platform=platform, robots=(robot,))
    simulation, at = experiment.simulation(drill, seed), start
    body = simulation.arena.robot("us", 2).chassis
    for snapshot in simulation:
        states = (output.report.health.safety.state for output in snapshot.outputs.values())
        if SafetyState.LOCKED in states:
            return Trial(locked=True, recovery=None)
        if begin < snapshot.time < begin + lasts:
            step = mishap(Pose(body.x - at.x, body.y - at.y, body.heading - at.heading), other)
            velocity = body.vx, body.vy, body.omega
            body.put(at.x + step.x, at.y + step.y, at.heading + step.heading)
            body.vx, body.vy, body.omega = velocity
        at, since = Pose(body.x, body.y, body.heading), snapshot.time - begin - lasts
        if since > 0 and at.position.distance_to(_TARGET) < 0.2:
            return Trial(locked=False, recovery=since)
    return Trial(locked=False, recovery=None)


def _run(experiment: Experiment) -> Findings:
    platforms: tuple[PlatformName, ...] = ("msl", "omni4")
    runs = {
        (name, platform, seed): trial(experiment, mishap, platform, seed)
        for seed in experiment.seeds()
        for name, mishap in MISHAPS.items()
        for platform in platforms
    }
    times = [(key[0], run.recovery) for key, run in runs.items() if run.recovery is not None]
    failed = [f"{n} ({p}, seed {s})" for (n, p, s), run in runs.items() if run.recovery is None]

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        axes.scatter([time for _, time in times], [name for name, _ in times])
        axes.set(xlabel="from the end of the mishap to the target (s)")

    locked = sum(run.locked for run in runs.values())
    figures = (
        Figure(f"locked, of {len(runs)}", "", {"default": locked}, at_most=0),
        Figure("did not reach the target afterwards", "", {"default": len(failed)}, at_most=0),
    )
    return Findings(figures, draw, {"failed": failed})


STUDY = Study("Lock no robot that is pushed, blocked, carried or slipping", _run, runs=20)
