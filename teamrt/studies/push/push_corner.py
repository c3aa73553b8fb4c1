"""Hendriks' corner experiment, with no pass discarded."""

from math import inf, nan
from statistics import fmean
from typing import TYPE_CHECKING

from teamrt.studies.push.corners import CORNERS, METHODS, PushOutcome, watch
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_DRAWN = 20


def _misses(outcomes: list[PushOutcome]) -> list[float]:
    return [100 * each.crossing for each in outcomes if each.pushed and each.crossed < inf]


def _mean_miss(outcomes: list[PushOutcome]) -> float:
    return fmean([abs(miss) for miss in _misses(outcomes)] or [nan])


def _run(experiment: Experiment) -> Findings:
    pitch = experiment.settings.field
    runs: dict[str, list[PushOutcome]] = {name: [] for name in METHODS}
    for seed in experiment.seeds():
        for name, method in METHODS.items():
            for corner in CORNERS:
                simulation = experiment.simulation(corner.drill(pitch), seed, method)
                runs[name].append(watch(simulation, pitch.their_goal))

    def draw(canvas: "Canvas") -> None:
        canvas.set_size_inches(9, 5)
        paths, spread = canvas.subplots(1, 2, width_ratios=(2, 3))
        for each in next(iter(runs.values()))[:_DRAWN]:
            for path, colour in ((each.ball_path, "tab:orange"), (each.pusher_path, "tab:blue")):
                paths.plot([at.x for at in path], [at.y for at in path], colour, linewidth=0.6)
        post = pitch.goal_width / 2
        paths.plot([pitch.length / 2] * 2, [-post, post], "k", linewidth=3)
        paths.set(xlabel="x (m)", ylabel="y (m)", aspect="equal", title="Ball and pusher")
        for name, outcomes in runs.items():
            spread.hist(_misses(outcomes), range(-24, 25, 2), histtype="step", label=name)
        spread.set(xlabel="miss at the goal line (cm)", ylabel="pushes")
        spread.margins(y=0.25)
        spread.legend(loc="upper left")

    pushed = {name: 100 * len(_misses(each)) / len(each) for name, each in runs.items()}
    figures = [
        Figure("balls pushed", "%", pushed, at_least=95),
        Figure("mean miss", "cm", {n: _mean_miss(each) for n, each in runs.items()}, at_most=10),
    ]
    for index, corner in enumerate(CORNERS):
        misses = {name: _mean_miss(each[index :: len(CORNERS)]) for name, each in runs.items()}
        figures.append(Figure(f"mean miss, {corner.name}", "cm", misses))
    return Findings(tuple(figures), draw)


STUDY = Study("Push a corner at the middle of the goal, from two places", _run, runs=100)
