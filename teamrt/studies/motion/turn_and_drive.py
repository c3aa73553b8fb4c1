"""Cunha's experiment: the CAMBADA robot, with 165 ms of delay, drives 4 m while turning round."""

from math import pi
from typing import TYPE_CHECKING

from teamrt.geometry import ORIGIN, Pose
from teamrt.record.truth import Truth
from teamrt.sim.drill import Drill, DrillRobot
from teamrt.studies.motion.driving import draw_path, is_at, time_to_stay
from teamrt.studies.study import Experiment, Figure, Findings, Method, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_DRILL = Drill(
    duration=7.0,
    platform="cambada",
    sensors="ideal",
    robots=(DrillRobot(2, Pose(-4.0, 0.0, pi), task="goto", target=(0.0, 0.0, 0.0)),),
)
_BASELINE = "turn, then drive"
_METHODS: dict[str, Method] = {
    "default": {},
    _BASELINE: {"motion": {"law": "turn-then-drive"}},
    "point stabilisation, predicted": {"motion": {"law": "stabilise"}},
    "the same, plain limiter": {"motion": {"law": "stabilise", "limiter": "plain"}},
    "default, prediction off": {"motion": {"prediction": False}},
}


def _run(experiment: Experiment) -> Findings:
    runs: dict[str, list[list[Truth]]] = {name: [] for name in _METHODS}
    for seed in experiment.seeds():
        for name, method in _METHODS.items():
            runs[name].append([each.truth for each in experiment.simulation(_DRILL, seed, method)])
    drift = {
        name: 100 * max(abs(truth.robots[0].pose.y) for run in each for truth in run)
        for name, each in runs.items()
    }
    times = {
        name: max(time_to_stay(run, lambda truth: is_at(truth, ORIGIN)) for run in each)
        for name, each in runs.items()
    }
    gain = {"default": 100 * (1 - times["default"] / times[_BASELINE])}

    def draw(canvas: "Canvas") -> None:
        paths, headings = canvas.subplots(2)
        for name, (run, *_) in runs.items():
            draw_path(paths, run, name)
            headings.plot([t.time for t in run], [abs(t.robots[0].pose.heading) for t in run])
        paths.legend()
        headings.set(xlabel="time (s)", ylabel="heading error (rad)")

    figures = (
        Figure("farthest off the line", "cm", drift, at_most=5.0),
        Figure("within 5 cm and 0.05 rad, and staying there", "s", times),
        Figure("quicker than turning, then driving", "%", gain, at_least=15.0),
    )
    return Findings(figures, draw)


STUDY = Study("Drive 4 m while turning round, with and without prediction", _run)
