"""Faults of the drive or the camera that begin at full speed: how soon the wheels slow down."""

from math import inf, pi
from random import Random
from typing import TYPE_CHECKING

from teamrt.config.tables.platform import PlatformName
from teamrt.geometry import Pose
from teamrt.sim.drill import Drill, DrillFault, DrillRobot
from teamrt.sim.faults.kinds import OF_ONE_WHEEL, FaultKind
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

KINDS: tuple[FaultKind, ...] = (
    "dead_wheel",
    "dead_drive",
    "reversed_wheel",
    "swapped_wheels",
    "camera_silent",
    "camera_frozen",
    "pose_mirrored",
    "pose_offset",
    "heading_offset",
)
_AT = 2.0  # s, by when the robot is at full speed
_WATCHED = 1.2  # s
_SLOWER = 0.15  # m/s less than before, which the controller's own corrections stay within
_ASTRAY = 0.25  # m; a wheel that is hardly in use may fail without doing as much


def braking_delay(
    experiment: Experiment, kind: FaultKind, platform: PlatformName, vision: str, seed: int
) -> float | None:
    """Seconds from the fault until the robot is held back and its wheels are told to go slower.

    None if a wheel's fault has changed nothing: the robot is still on its course.
    """
    chance = Random(f"{seed} {kind} {platform}")
    heading = chance.uniform(-pi, pi)
    robot = DrillRobot(2, Pose(-8.0, 2.0, heading), task="goto", target=(8.0, 2.0, heading))
    wheel = chance.randrange(3) if kind in OF_ONE_WHEEL else None
    fault = DrillFault(2, _AT, kind, wheel=wheel)
    drill = Drill(_AT + _WATCHED, platform=platform, robots=(robot,), faults=(fault,))
    simulation = experiment.simulation(drill, seed, {"simulator": {"vision": vision}})
    told, delay, astray = 0.0, inf, 0.0
    before = None
    for snapshot in simulation:
        output, body = snapshot.outputs.get(("us", 2)), snapshot.truth.robots[0]
        since = snapshot.time - _AT
        if output is None:
            continue
        if since <= 0 or before is None:
            told, before = output.world.me.velocity.speed, body
            continue
        if since < 0.6:
            course = before.pose.position + before.velocity.linear * since
            astray = course.distance_to(body.pose.position)
        slowed = output.world.me.velocity.speed < told - _SLOWER
        if slowed and output.report.health.safety.state != "free":
            delay = round(since, 3)
            break
    return None if delay > 0.6 and wheel is not None and astray < _ASTRAY else delay


def _run(experiment: Experiment) -> Findings:
    platforms: tuple[PlatformName, ...] = ("msl", "omni4")
    delays: dict[str, list[float]] = {kind: [] for kind in KINDS}
    harmless = 0
    for seed in experiment.seeds():
        for kind in KINDS:
            for platform in platforms:
                for vision in ("pose", "lines"):
                    delay = braking_delay(experiment, kind, platform, vision, seed)
                    harmless += delay is None
                    delays[kind] += [] if delay is None else [delay]

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        for kind, each in delays.items():
            axes.scatter(each, [kind] * len(each))
        axes.axvline(0.6, color="black", linestyle=":")
        axes.set(xlabel="from the fault to braking (s)")

    figures = [
        Figure(f"{kind}: slowest to brake", "s", {"default": max(each, default=0.0)}, at_most=0.6)
        for kind, each in delays.items()
    ]
    figures.append(Figure("left out: the robot kept its course", "", {"default": harmless}))
    return Findings(tuple(figures), draw)


STUDY = Study("Brake when the drive or the camera fails at full speed", _run, runs=5)
