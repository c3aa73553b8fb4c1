"""Messias's dribbling experiment: turn round with flippers, and leave the ball on the origin."""

from collections.abc import Iterable
from math import inf, pi
from statistics import median
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from teamrt.geometry import Pose, Vec
from teamrt.record.truth import Truth
from teamrt.sim.drill import Drill, DrillBall, DrillRobot, Obstacle
from teamrt.sim.lockstep import Snapshot
from teamrt.studies.ball.ball_paths import draw_run
from teamrt.studies.study import Experiment, Figure, Findings, Method, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_NEAR = 0.15
_AT_REST = 0.02  # m/s
_STAYS = 1.0  # s
_BALL = DrillBall(Vec(-4.3, 0.0))
_FREE = Drill(
    duration=45.0,
    platform="isocrob",
    ball=_BALL,
    robots=(DrillRobot(2, Pose(-4.0, 0.0, pi), task="dribble", target=(0.0, 0.0)),),
)
# As in the paper, a robot alone would fit through the gap.
_GATE = (Obstacle(Vec(-2.0, 0.55)), Obstacle(Vec(-2.0, -0.65)))
_SCENES = {
    "free": _FREE,
    "obstacles": evolve(_FREE, obstacles=_GATE),
    "slick carpet": evolve(_FREE, ball=evolve(_BALL, deceleration=0.035)),
}
_METHODS: dict[str, Method] = {
    "default": {},
    "PD and hybrid control": {"handling": {"pushing": "hybrid"}},
}


@frozen
class _Outcome:
    run: list[Truth]
    #: Whether the ball ever left the mouth, or the robot met an obstacle.
    spoilt: bool
    miss: float
    time: float


def _follow(snapshots: Iterable[Snapshot]) -> _Outcome:
    run, since, spoilt, miss = [], inf, False, inf
    for snapshot in snapshots:
        truth, robot = snapshot.truth, snapshot.truth.robots[0]
        assert truth.ball is not None
        run.append(truth)
        spoilt |= truth.time > 0 and not robot.has_ball
        spoilt |= any(contact.kind == "obstacle" for contact in snapshot.contacts)
        miss = truth.ball.position.length
        rests = max(robot.velocity.speed, truth.ball.velocity.length) < _AT_REST
        since = min(since, truth.time) if rests and miss < _NEAR else inf
        if truth.time - since >= _STAYS:
            break
    return _Outcome(run, spoilt, miss, since)


def _run(experiment: Experiment) -> Findings:
    found: dict[str, dict[str, list[_Outcome]]] = {s: {m: [] for m in _METHODS} for s in _SCENES}
    for seed in experiment.seeds():
        for scene, drill in _SCENES.items():
            for name, method in _METHODS.items():
                found[scene][name].append(_follow(experiment.simulation(drill, seed, method)))

    def draw(canvas: "Canvas") -> None:
        grid = canvas.subplots(len(_SCENES), len(_METHODS))
        for row, (scene, methods) in zip(grid, found.items(), strict=True):
            for axes, (name, outcomes) in zip(row, methods.items(), strict=True):
                draw_run(axes, outcomes[0].run, f"{scene}: {name}")

    figures = []
    for scene, methods in found.items():
        lost = {name: sum(o.spoilt for o in each) for name, each in methods.items()}
        miss = {name: max(o.miss for o in each) for name, each in methods.items()}
        time = {name: median(o.time for o in each) for name, each in methods.items()}
        figures += [
            Figure(f"{scene}: runs with the ball lost or a collision", "", lost, at_most=0),
            Figure(f"{scene}: furthest end from the target", "m", miss, at_most=_NEAR),
            Figure(f"{scene}: median time to rest there", "s", time),
        ]
    return Findings(tuple(figures), draw)


STUDY = Study("Dribble 4 m with flippers, with and without obstacles", _run, runs=5)
