"""Messias's interception experiment: catch a rolling ball with flippers, and stop with it."""

from collections.abc import Iterable, Sequence
from math import inf, sqrt, tau
from statistics import median
from typing import TYPE_CHECKING

from attrs import evolve

from teamrt.config.tables.platform import Platform
from teamrt.geometry import Pose, Vec, clamp
from teamrt.record.truth import RobotTruth, Truth
from teamrt.sim.drill import Drill, DrillBall, DrillRobot, Obstacle
from teamrt.sim.lockstep import Snapshot
from teamrt.studies.ball.ball_paths import draw_run
from teamrt.studies.study import Experiment, Figure, Findings, Method, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_AT_REST = 0.05  # m/s
_STAYS = 0.5  # s
_GOAL = 3.2  # s
_DEFLECTION = 1.7  # s
_REACH = 0.05  # m before its seat from where the mouth has the ball
_DIRECTIONS = tuple(Vec.polar(1.0, tau * step / 36) for step in range(18))
_FREE = Drill(
    duration=15.0,
    platform="isocrob",
    ball=DrillBall(Vec(-1.35, -3.35), Vec(0.7, 0.7), deceleration=0.035),
    robots=(DrillRobot(2, Pose(-2.0, -2.0, 0.0), task="intercept"),),
)
# The paper has the ball hit an object at (1, -1), squarely on its path, after 1.7 s. It cannot be
# there by then, so one scene keeps the place and one the time. The last is a glancing hit.
_SCENES = {
    "free ball": _FREE,
    "object at (1, -1)": evolve(_FREE, obstacles=(Obstacle(Vec(1.0, -1.0)),)),
    "rebound at 1.7 s": evolve(_FREE, obstacles=(Obstacle(Vec(0.06, -1.94)),)),
    "80° turn at 1.7 s": evolve(_FREE, obstacles=(Obstacle(Vec(0.17, -2.21)),)),
}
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


def time_to_stand(distance: float, speed: float, acceleration: float, spare: float) -> float:
    """The least time in which to stand `distance` further along a line, give or take `spare`."""
    braking = speed * abs(speed) / (2 * acceleration)
    distance = clamp(braking, distance - spare, distance + spare)
    if braking > distance:
        distance, speed = -distance, -speed
    return (2 * sqrt(max(0.0, acceleration * distance + speed * speed / 2)) - speed) / acceleration


def lower_bound(robot: RobotTruth, path: Sequence[Truth], platform: Platform) -> float:
    """When a point mass that knows the ball's `path` could stand ahead of it, from its start on.

    It has no delay, never turns, and passes through ball and obstacles.
    """
    velocity, accel = robot.velocity.linear, platform.max_acceleration
    for truth in path:
        assert truth.ball is not None
        ahead = truth.ball.velocity.unit() * platform.hold_distance
        way = truth.ball.position + ahead - robot.pose.position
        needed = max(time_to_stand(way.dot(e), velocity.dot(e), accel, _REACH) for e in _DIRECTIONS)
        if path[0].time + needed <= truth.time:
            return truth.time
    return inf


def _bounds(
    experiment: Experiment, drill: Drill, runs: Sequence[Sequence[Truth]]
) -> dict[str, float]:
    """From the start, and from how the runs' robots were moving at the time of the deflection."""
    platform = drill.applied_to(experiment.settings).platform
    alone = evolve(drill, robots=())
    path = [snapshot.truth for snapshot in experiment.simulation(alone, experiment.first_seed)]
    then = next(index for index, truth in enumerate(path) if truth.time >= _DEFLECTION)
    later = [lower_bound(run[then].robots[0], path[then:], platform) for run in runs]
    return {
        "from the start": lower_bound(runs[0][0].robots[0], path, platform),
        f"from the default's state at {_DEFLECTION} s": min(later),
    }


def _run(experiment: Experiment) -> Findings:
    times: dict[str, dict[str, list[float]]] = {s: {m: [] for m in _METHODS} for s in _SCENES}
    runs: dict[str, dict[str, list[list[Truth]]]] = {s: {m: [] for m in _METHODS} for s in _SCENES}
    for seed in experiment.seeds():
        for scene, drill in _SCENES.items():
            for name, method in _METHODS.items():
                time, run = _until_at_rest(experiment.simulation(drill, seed, method))
                times[scene][name].append(time)
                runs[scene][name].append(run)

    def draw(canvas: "Canvas") -> None:
        grid = canvas.subplots(len(_METHODS), len(_SCENES))
        for column, (scene, methods) in zip(grid.T, runs.items(), strict=True):
            for axes, (name, each) in zip(column, methods.items(), strict=True):
                draw_run(axes, each[0], f"{scene}\n{name}")

    figures = []
    for scene, drill in _SCENES.items():
        for label, pick, goal in (("median", median, None), ("slowest", max, _GOAL)):
            values = {name: pick(each) for name, each in times[scene].items()}
            figures.append(Figure(f"{scene}: held and at rest, {label}", "s", values, goal))
        figures += [
            Figure(f"{scene}: lower bound {name}", "s", {"default": bound})
            for name, bound in _bounds(experiment, drill, runs[scene]["default"]).items()
        ]
    return Findings(tuple(figures), draw)


STUDY = Study("Catch a rolling ball with flippers, also after a deflection", _run, runs=10)
