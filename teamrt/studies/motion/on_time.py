"""Being at a point at a given time with a given velocity, as a push needs."""

from math import pi
from random import Random
from statistics import median
from typing import TYPE_CHECKING

from teamrt.geometry import ORIGIN, ZERO, Vec
from teamrt.motion.moves import GoTo
from teamrt.motion.trajectory import Limits, plan
from teamrt.record.truth import Truth
from teamrt.sim.drill import Drill, DrillRobot
from teamrt.studies.motion.driving import draw_path, scripted
from teamrt.studies.study import Experiment, Figure, Findings, Method, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_METHODS: dict[str, Method] = {
    "default": {},
    "cubic (Hendriks)": {"motion": {"law": "cubic"}},
    "velocity limiting (Hendriks)": {"motion": {"law": "velocity-limit"}},
}


def _attempt(experiment: Experiment, seed: int, method: Method) -> tuple[list[Truth], float, float]:
    """The run, and its errors of position and velocity at the appointed time."""
    chance, platform = Random(seed), experiment.settings.platform
    target = Vec.polar(chance.uniform(0.5, 3.0), chance.uniform(-pi, pi))
    velocity = Vec.polar(chance.uniform(0.1, 0.5) * platform.max_speed, chance.uniform(-pi, pi))
    soonest = plan(target, ZERO, velocity, Limits.of(platform)).duration
    due = round(soonest * chance.uniform(1.0, 1.5) + 0.2, 1)
    lead = platform.drive_delay + platform.motor_lag
    experiment = scripted(
        experiment, lambda w: GoTo(target, 0.0, velocity, arrive_in=due - lead - w.time)
    )
    drill = Drill(duration=due, robots=(DrillRobot(2, ORIGIN),))
    run = [each.truth for each in experiment.simulation(drill, seed, method)]
    end = run[-1].robots[0]
    return run, end.pose.position.distance_to(target), end.velocity.linear.distance_to(velocity)


def _run(experiment: Experiment) -> Findings:
    attempts: dict[str, list[tuple[list[Truth], float, float]]] = {name: [] for name in _METHODS}
    for seed in experiment.seeds():
        for name, method in _METHODS.items():
            attempts[name].append(_attempt(experiment, seed, method))
    misses = {name: [100 * miss for _, miss, _ in each] for name, each in attempts.items()}
    slips = {name: [slip for _, _, slip in each] for name, each in attempts.items()}

    def draw(canvas: "Canvas") -> None:
        paths, errors = canvas.subplots(2)
        for name, each in attempts.items():
            draw_path(paths, each[0][0], name)
            errors.scatter(misses[name], slips[name], s=12)
        paths.set_aspect("equal", adjustable="datalim")
        paths.legend()
        errors.set(xlabel="miss (cm)", ylabel="velocity error (m/s)", xscale="log", yscale="log")

    figures = (
        Figure("median miss", "cm", {n: median(e) for n, e in misses.items()}, at_most=3.0),
        Figure("worst miss", "cm", {name: max(each) for name, each in misses.items()}),
        Figure("median velocity error", "m/s", {n: median(e) for n, e in slips.items()}, 0.15),
    )
    return Findings(figures, draw)


STUDY = Study("Arrive at a given time with a given velocity", _run, runs=50)
