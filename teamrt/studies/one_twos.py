"""The one-two from many places, against a marker that presses, over a good and a bad link."""

from collections import Counter
from math import inf, pi
from random import Random
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import Drill, load_drill
from teamrt.sim.lockstep import Simulation
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_LOSSES = {"good link": (0.0, 90), "30 % loss": (0.3, 80)}  # each with its target, in %
_WALL_X, _WALL_ASIDE = (-0.8, 1.5), (3.6, 4.8)  # m; the runner starts at (-1, 0)
_MARKER_X, _MARKER_Y = (1.2, 2.0), (-0.6, 0.6)
_COMPLETED = "completed"


@frozen
class _Outcome:
    #: "completed", or why not.
    verdict: str
    #: Seconds from the first robot's ending it until no robot is in it.
    leaving: float = 0.0


def _drill(seed: int) -> Drill:
    """The drill `one-two`, with the wall and the marker placed by the seed."""
    drill, draw = load_drill("one-two"), Random(seed)
    runner, wall, keeper, marker = drill.robots
    at = Vec(draw.uniform(*_WALL_X), draw.choice((1, -1)) * draw.uniform(*_WALL_ASIDE))
    wall = evolve(wall, pose=Pose(at.x, at.y, at.angle_to(runner.pose.position)))
    marker = evolve(marker, pose=Pose(draw.uniform(*_MARKER_X), draw.uniform(*_MARKER_Y), pi))
    return evolve(drill, duration=8.0, robots=(runner, wall, keeper, marker))


def _first_try(simulation: Simulation) -> _Outcome:
    verdict, ended = "", inf
    for snapshot in simulation:
        plays = [play for out in snapshot.outputs.values() if (play := out.report.play)]
        if not verdict and (over := next((play for play in plays if play.outcome), None)):
            verdict, ended = over.reason or _COMPLETED, snapshot.time
        if verdict and all(play.outcome for play in plays):
            return _Outcome(verdict, snapshot.time - ended)
    return _Outcome(verdict, inf) if verdict else _Outcome("it was not played to an end")


def _run(experiment: Experiment) -> Findings:
    runs: dict[str, list[_Outcome]] = {name: [] for name in _LOSSES}
    for seed in experiment.seeds():
        for name, (loss, _) in _LOSSES.items():
            simulation = Simulation.of_drill(
                experiment.software, _drill(seed), experiment.settings, seed=seed, link_loss=loss
            )
            runs[name].append(_first_try(simulation))
    counts = {name: Counter(each.verdict for each in outcomes) for name, outcomes in runs.items()}

    def draw(canvas: "Canvas") -> None:
        canvas.set_size_inches(9, 5)
        for axes, (name, count) in zip(
            canvas.subplots(2, sharex=True), counts.items(), strict=True
        ):
            axes.barh(list(count), list(count.values()))
            axes.set(title=name, xlabel="runs")

    figures = [
        Figure(
            f"completed, {name}",
            "%",
            {"one_two": 100 * counts[name][_COMPLETED] / experiment.runs},
            at_least=goal,
        )
        for name, (_, goal) in _LOSSES.items()
    ]
    leaving = max(each.leaving for outcomes in runs.values() for each in outcomes)
    figures.append(Figure("longest until all have left it", "s", {"one_two": leaving}, at_most=1))
    return Findings(tuple(figures), draw, {"outcomes": counts})


STUDY = Study("Play the one-two from many places, also with 30 % link loss", _run, runs=40)
