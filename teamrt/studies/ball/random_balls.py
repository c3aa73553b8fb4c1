"""Catches of random rolling balls, beside a time that no robot of this build could beat."""

from collections.abc import Iterable
from math import hypot, inf, pi, sqrt
from statistics import median
from typing import TYPE_CHECKING

from teamrt.ball.rolling import roll
from teamrt.config.settings import Settings
from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import Drill, DrillBall, DrillRobot
from teamrt.sim.lockstep import Snapshot
from teamrt.sim.random_streams import stream
from teamrt.studies.study import Experiment, Figure, Findings, Method, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_DURATION = 10.0
_FASTEST = 3.0
_GRIP_REACH = 0.05  # m before its seat at which the handler meets the ball
_STEP = 0.01
_SLACK = 1.25  # the goal: a ball counts as reachable if it is still in the field by then
_METHODS: dict[str, Method] = {
    "default": {},
    "proportional navigation": {"handling": {"interception": "navigation"}},
}


def lower_bound(start: Vec, ball: DrillBall, settings: Settings) -> float:
    """The first touch by a point mass that knows the ball's path, after the platform's delay.

    It never turns, never slows down, and has its mouth on every side.
    """
    platform = settings.platform
    accel, top = platform.max_acceleration, platform.max_speed
    for step in range(round(_DURATION / _STEP)):
        time = step * _STEP
        at = roll(ball.position, ball.velocity, settings.simulator.ball_deceleration, time)[0]
        distance = max(
            0.0, hypot(at.x - start.x, at.y - start.y) - platform.hold_distance - _GRIP_REACH
        )
        far = distance > top * top / (2 * accel)
        needed = distance / top + top / (2 * accel) if far else sqrt(2 * distance / accel)
        if needed + platform.delay + platform.motor_lag <= time:
            return time
    return inf


def _scene(seed: int, settings: Settings) -> tuple[Drill, float]:
    """A standing robot and a ball 1 to 6 m away; both may point anywhere."""
    chance, field = stream(seed, "random balls"), settings.field
    while True:
        x, y = field.length / 2 - 1, field.width / 2 - 1
        pose = Pose(chance.uniform(-x, x), chance.uniform(-y, y), chance.uniform(-pi, pi))
        ball = DrillBall(
            pose.position + Vec.polar(chance.uniform(1, 6), chance.uniform(-pi, pi)),
            Vec.polar(chance.uniform(0, _FASTEST), chance.uniform(-pi, pi)),
        )
        bound = lower_bound(pose.position, ball, settings)
        friction = settings.simulator.ball_deceleration
        then = roll(ball.position, ball.velocity, friction, min(_SLACK * bound, _DURATION))[0]
        # The rules keep a field player out of the goal areas.
        barred = abs(then.x) > field.length / 2 - field.goal_area_depth and (
            abs(then.y) < field.goal_area_width / 2
        )
        if field.contains(ball.position) and field.contains(then) and not barred:
            robot = DrillRobot(2, pose, task="intercept")
            return Drill(_DURATION, platform="msl", ball=ball, robots=(robot,)), bound


def _catch_time(snapshots: Iterable[Snapshot], settings: Settings) -> float:
    for snapshot in snapshots:
        ball = snapshot.truth.ball
        if ball is None or not settings.field.contains(ball.position, settings.ball.radius):
            break
        if snapshot.truth.robots[0].has_ball:
            return snapshot.time
    return inf


def _run(experiment: Experiment) -> Findings:
    settings = Drill(_DURATION, platform="msl").applied_to(experiment.settings)
    bounds: dict[int, float] = {}
    times: dict[str, dict[int, float]] = {name: {} for name in _METHODS}
    for seed in experiment.seeds():
        drill, bounds[seed] = _scene(seed, settings)
        for name, method in _METHODS.items():
            times[name][seed] = _catch_time(experiment.simulation(drill, seed, method), settings)

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        for name, each in times.items():
            axes.scatter(list(bounds.values()), list(each.values()), s=8, label=name)
        axes.axline((0, 0), slope=1, color="grey", label="lower bound")
        axes.axline((0, 0), slope=_SLACK, color="grey", linestyle=":", label="target")
        axes.set(xlabel="lower bound (s)", ylabel="ball held (s)")
        axes.legend()

    missed = {name: [s for s, time in each.items() if time == inf] for name, each in times.items()}
    caught = {name: 100 - 100 * len(seeds) / len(bounds) for name, seeds in missed.items()}
    ratios = {name: median(each[s] / bounds[s] for s in bounds) for name, each in times.items()}
    figures = (
        Figure("caught inside the field", "%", caught, at_least=97),
        Figure("median time over the lower bound", "", ratios, at_most=_SLACK),
    )
    return Findings(figures, draw, {"missed_seeds": missed})


STUDY = Study("Catch random balls of up to 3 m/s, beside a lower bound", _run, runs=200)
