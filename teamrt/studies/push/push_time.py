"""From the pass to the goal line: a push, beside catching the ball, turning and shooting."""

from math import inf
from statistics import median
from typing import TYPE_CHECKING

from attrs import evolve

from teamrt.config.tables.field import Field
from teamrt.geometry import Pose
from teamrt.sim.drill import Drill
from teamrt.studies.push.corners import CORNERS, Corner, PushOutcome, watch
from teamrt.studies.study import Experiment, Figure, Findings, Method, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_CATCH = "catch, turn and shoot"
_GENTLE: Method = {"push": {"pass_speed": 6.2}}  # rolls at 3.7 m/s


def _catching(corner: Corner, pitch: Field) -> Drill:
    """A match player that already waits at the intercept, facing the ball."""
    drill, at = corner.drill(pitch), corner.point(pitch)
    shooter, pusher = drill.robots
    pose = Pose(at.x, at.y, at.angle_to(shooter.pose.position))
    return evolve(drill, robots=(shooter, evolve(pusher, pose=pose, task="play", target=None)))


def _run(experiment: Experiment) -> Findings:
    pitch = experiment.settings.field
    runs: dict[str, list[PushOutcome]] = {}
    for seed in experiment.seeds():
        corner = CORNERS[seed % len(CORNERS)]
        for name, drill, method in (
            ("push", corner.drill(pitch), None),
            ("push of a pass slow enough to catch", corner.drill(pitch), _GENTLE),
            (_CATCH, _catching(corner, pitch), None),
        ):
            outcome = watch(experiment.simulation(drill, seed, method), pitch.their_goal)
            runs.setdefault(name, []).append(outcome)
    times = {
        name: [each.crossed - each.passed if each.crossed < inf else inf for each in outcomes]
        for name, outcomes in runs.items()
    }

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        for name, each in times.items():
            axes.ecdf([min(time, 6.0) for time in each], label=name)
        axes.set(xlabel="from the pass to the goal line (s)", ylabel="share of runs")
        axes.legend()

    typical = {name: median(each) for name, each in times.items()}
    saved = {n: 100 - 100 * time / typical[_CATCH] for n, time in typical.items() if n != _CATCH}
    goals = {
        name: 100
        * sum(abs(each.crossing) < pitch.goal_width / 2 for each in outcomes)
        / len(outcomes)
        for name, outcomes in runs.items()
    }
    figures = (
        Figure("quicker than the catch", "%", saved, at_least=30),
        Figure("median time from the pass to the goal line", "s", typical),
        Figure("between the posts", "%", goals),
    )
    return Findings(figures, draw)


STUDY = Study("Time a pushed corner beside catch, turn and shoot", _run, runs=100)
