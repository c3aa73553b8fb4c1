"""How soon each control law brings the ISocRob robot to a pose, as in Messias's experiment."""

from collections.abc import Sequence
from math import pi
from typing import TYPE_CHECKING

from teamrt.geometry import Pose
from teamrt.record.truth import Truth
from teamrt.sim.drill import Drill, DrillRobot
from teamrt.studies.motion.driving import draw_path, time_to_stay
from teamrt.studies.study import Experiment, Figure, Findings, Method, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_START = Pose(-2.0, 1.5, pi)
_BAND = 0.05
_DRILL = Drill(
    duration=8.0,
    platform="isocrob",
    sensors="ideal",
    robots=(DrillRobot(2, _START, task="goto", target=(0.0, 0.0, 0.0)),),
)
_METHODS: dict[str, Method] = {
    "default": {},
    "point stabilisation (Messias)": {"motion": {"law": "stabilise"}},
    "point tracking (Messias)": {"motion": {"law": "track"}},
    "discrete tracking (Messias)": {"motion": {"law": "track-discrete"}},
    "turn, then drive": {"motion": {"law": "turn-then-drive"}},
}


def _error(truth: Truth) -> float:
    """The largest share of its first error that any coordinate still has."""
    pose = truth.robots[0].pose
    return max(abs(pose.x / _START.x), abs(pose.y / _START.y), abs(pose.heading / _START.heading))


def _settling_time(run: Sequence[Truth]) -> float:
    return time_to_stay(run, lambda truth: _error(truth) <= _BAND)


def _run(experiment: Experiment) -> Findings:
    runs: dict[str, list[list[Truth]]] = {name: [] for name in _METHODS}
    for seed in experiment.seeds():
        for name, method in _METHODS.items():
            runs[name].append([each.truth for each in experiment.simulation(_DRILL, seed, method)])

    def draw(canvas: "Canvas") -> None:
        paths, errors = canvas.subplots(2)
        for name, (run, *_) in runs.items():
            draw_path(paths, run, name)
            errors.plot([truth.time for truth in run], [100 * _error(truth) for truth in run])
        paths.set(aspect="equal")
        paths.legend()
        errors.axhline(100 * _BAND, color="grey", linestyle=":")
        errors.set(xlabel="time (s)", ylabel="largest error left (%)")

    times = {name: max(map(_settling_time, each)) for name, each in runs.items()}
    return Findings((Figure("within 5 % and staying there", "s", times, at_most=2.4),), draw)


STUDY = Study("Settle on a pose 2.5 m away, by each control law", _run)
