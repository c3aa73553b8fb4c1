"""Messias's interception experiment: catch a rolling ball with flippers, and stop with it."""

from collections.abc import Iterable
from math import inf
from statistics import median
from typing import TYPE_CHECKING

from attrs import evolve

from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import Drill, DrillBall, DrillRobot, Obstacle
from teamrt.sim.lockstep import Snapshot
from teamrt.sim.studies.ball_paths import draw_run
from teamrt.sim.studies.study import Bench, Figure, Findings, Method, Study
from teamrt.sim.truth import Truth

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_AT_REST = 0.05  # m/s
_STAYS = 0.5  # s
_FREE = Drill(
    duration=15.0,
    platform="isocrob",
    ball=DrillBall(Vec(-1.35, -3.35), Vec(0.7, 0.7), deceleration=0.035),
    robots=(DrillRobot(2, Pose(-2.0, -2.0, 0.0), task="intercept"),),
)
# After 1.7 s, as in the paper, the ball glances off this and turns by about 80 degrees.
_DEFLECTED = evolve(_FREE, obstacles=(Obstacle(Vec(0.17, -2.21)),))
_SCENES = {"free": _FREE, "deflected": _DEFLECTED}
_METHODS: dict[str, Method] = {
    "default": {},
    "proportional navigation": {"handling": {"interception": "navigation"}},
    "tracking alone": {"handling": {"interception": "tracking"}},
}


def _until_at_rest(snapshots: Iterable[Snapshot]) -> tuple[float, list[Truth]]:
    """From when the robot stands with the ball and stays so, and the run up to there."""
    run, since = [], inf
    for snapshot in snapshots:
        truth, robot = snapshot.truth, snapshot.truth.robots[0]
        assert truth.ball is not None
        run.append(truth)
        rests = robot.has_ball and max(robot.velocity.speed, truth.ball.velocity.length) < _AT_REST
        since = min(since, truth.time) if rests else inf
        if truth.time - since >= _STAYS:
            return since, run
    return inf, run


def _run(bench: Bench) -> Findings:
    times: dict[str, dict[str, list[float]]] = {s: {m: [] for m in _METHODS} for s in _SCENES}
    first: dict[str, dict[str, list[Truth]]] = {scene: {} for scene in _SCENES}
    for seed in bench.seeds():
        for scene, drill in _SCENES.items():
            for name, method in _METHODS.items():
                time, run = _until_at_rest(bench.simulation(drill, seed, method))
                times[scene][name].append(time)
                first[scene].setdefault(name, run)

    def draw(canvas: "Canvas") -> None:
        grid = canvas.subplots(len(_SCENES), len(_METHODS))
        for row, (scene, runs) in zip(grid, first.items(), strict=True):
            for axes, (name, run) in zip(row, runs.items(), strict=True):
                draw_run(axes, run, f"{scene}: {name}")

    figures = [
        Figure(
            f"{scene} ball: held and at rest, {label}",
            "s",
            {name: pick(each) for name, each in times[scene].items()},
            at_most=3.2 if (scene, label) == ("free", "slowest") else None,
        )
        for scene in _SCENES
        for label, pick in (("median", median), ("slowest", max))
    ]
    return Findings(tuple(figures), draw)


STUDY = Study("Catch a rolling ball with flippers, also after a deflection", _run, runs=10)
