"""Every miswiring and wrong convention, from rest: how far the robot gets before it locks."""

from collections.abc import Iterator
from math import inf, pi, tau
from random import Random
from typing import TYPE_CHECKING

from attrs import frozen

from teamrt.config.tables.platform import PLATFORMS, PlatformName
from teamrt.geometry import Pose, Vec
from teamrt.link.safety import SafetyState
from teamrt.sim.drill import Drill, DrillRobot
from teamrt.studies.safety.mistakes import CONVENTIONS, Mistake, miswirings
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_LONGEST = 15.0  # s


@frozen
class Trial:
    """Up to the lock, or to the end if there was none."""

    distance: float
    turns: float
    #: The robot's own words; None if it never locked.
    cause: str | None


def trial(
    experiment: Experiment, mistake: Mistake, platform: PlatformName, vision: str, seed: int
) -> Trial:
    """The robot is sent to a pose 4 m away, in any direction."""
    chance = Random(f"{seed} {mistake.name} {platform}")
    start = Pose(chance.uniform(-2.5, 2.5), chance.uniform(-1.5, 1.5), chance.uniform(-pi, pi))
    goal = start.position + Vec.polar(4.0, chance.uniform(-pi, pi))
    robot = DrillRobot(2, start, task="goto", target=(goal.x, goal.y, chance.uniform(-pi, pi)))
    drill = Drill(duration=_LONGEST, robots=(robot,), platform=platform)
    simulation = experiment.simulation(drill, seed, {"simulator": {"vision": vision}})
    mistake.inflict(simulation.arena.robot("us", 2))
    distance = angle = time = 0.0
    for snapshot in simulation:
        velocity, elapsed = snapshot.truth.robots[0].velocity, snapshot.time - time
        distance += velocity.speed * elapsed
        angle, time = angle + abs(velocity.omega) * elapsed, snapshot.time
        for output in snapshot.outputs.values():
            safety = output.report.health.safety
            if safety.state is SafetyState.LOCKED and velocity.speed + abs(velocity.omega) < 0.01:
                return Trial(distance, angle / tau, safety.detail)
    return Trial(distance, angle / tau, None)


def cases() -> Iterator[tuple[Mistake, PlatformName, str]]:
    platforms: tuple[PlatformName, ...] = ("msl", "omni4")
    for platform in platforms:
        wirings = miswirings(len(PLATFORMS[platform].wheel_angles))
        for vision in ("pose", "lines"):
            conventions = [each for each in CONVENTIONS if vision == "pose" or each.point]
            mistakes: list[Mistake] = [*wirings, *conventions]
            yield from ((mistake, platform, vision) for mistake in mistakes)


def _run(experiment: Experiment) -> Findings:
    runs = [
        (mistake, f"{mistake.name} ({platform}, {vision}, seed {seed})", result)
        for seed in experiment.seeds()
        for mistake, platform, vision in cases()
        for result in [trial(experiment, mistake, platform, vision, seed)]
    ]
    results = [result for _, _, result in runs]
    unnamed = {name: r.cause for mistake, name, r in runs if mistake.clue not in (r.cause or "")}
    beyond = {name: round(r.distance, 2) for _, name, r in runs if r.distance > 1 or r.turns > 1}

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        axes.scatter([r.distance for r in results], [r.turns for r in results])
        axes.plot([0, 1, 1], [1, 1, 0], "k:")
        axes.set(xlabel="driven before the lock (m)", ylabel="turns before the lock")

    def figure(name: str, unit: str, value: float, at_most: float = inf) -> Figure:
        return Figure(name, unit, {"default": value}, at_most if at_most < inf else None)

    figures = (
        figure(f"not locked, of {len(runs)}", "", sum(r.cause is None for r in results), 0),
        figure("cause not named", "", len(unnamed), 0),
        figure("mean way to the lock", "m", sum(r.distance for r in results) / len(results)),
        figure("longest way to the lock", "m", max(r.distance for r in results), 1.0),
        figure("most turns to the lock", "", max(r.turns for r in results), 1.0),
    )
    return Findings(figures, draw, {"unnamed": unnamed, "beyond": beyond})


STUDY = Study("Lock a miswired robot within a metre, and name the cause", _run, runs=3)
