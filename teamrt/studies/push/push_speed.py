"""The dynamic push: a free ball is to leave at a requested speed."""

from math import pi
from statistics import median
from typing import TYPE_CHECKING

from teamrt.ball.impact import Restitution, stance
from teamrt.ball.rolling import launch_speed
from teamrt.config.settings import Settings
from teamrt.geometry import ZERO, Pose, Vec
from teamrt.motion.trajectory import Limits, plan
from teamrt.sim.drill import Drill, DrillBall, DrillRobot
from teamrt.sim.random_streams import stream
from teamrt.studies.push.corners import METHODS, PUSHER, watch
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_SEEING = 0.4  # s for the robot to see how the ball rolls, and to start
_TOLERANCE = 0.15


def _scene(seed: int, settings: Settings) -> tuple[Drill, Vec, float]:
    """A feasible case: the robot's limits allow the run that the request needs, in the time."""
    chance, model = stream(seed, "push speed"), Restitution.of(settings)
    slowing, limits = settings.simulator.ball_deceleration, Limits.of(settings.platform)
    while True:
        way = Vec.polar(1.0, chance.uniform(-pi, pi))
        back = way.rotated(chance.uniform(-1.75, 1.75))
        arriving, time = chance.uniform(1.5, 4.5), chance.uniform(1.2, 2.0)
        request, start = chance.uniform(1.5, 6.0), way * -chance.uniform(0.5, 1.6)
        distance = arriving * time + slowing * time**2 / 2
        impact = model.dynamic(back * -arriving, way * request, run=way)
        if impact is None or distance > 6.5 or impact.robot.dot(way) < 0:
            continue
        pose = stance(ZERO, impact.normal, chance.uniform(-pi, pi), settings)
        in_time = plan(pose.position - start, ZERO, impact.robot, limits, time - _SEEING).on_time
        if in_time and impact.robot.length <= settings.push.run_speed:
            ball = DrillBall(back * distance, back * -launch_speed(distance, arriving, slowing))
            target, facing = way * 3.0, start.angle_to(ball.position)
            robot = DrillRobot(
                PUSHER, Pose(start.x, start.y, facing), "us", "push", (target.x, target.y)
            )
            tables = {"push": {"speed": request}}
            return (
                Drill(4.0, platform="msl", ball=ball, robots=(robot,), settings=tables),
                target,
                request,
            )


def _run(experiment: Experiment) -> Findings:
    settings = Drill(1.0, platform="msl").applied_to(experiment.settings)
    requests: dict[int, float] = {}
    speeds: dict[str, dict[int, float]] = {name: {} for name in METHODS}
    for seed in experiment.seeds():
        drill, target, requests[seed] = _scene(seed, settings)
        for name, method in METHODS.items():
            outcome = watch(experiment.simulation(drill, seed, method), target, free_ball=True)
            speeds[name][seed] = outcome.speed if outcome.pushed else 0.0

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        for name, each in speeds.items():
            axes.scatter(list(requests.values()), list(each.values()), s=10, label=name)
        for slope in (1 - _TOLERANCE, 1 + _TOLERANCE):
            axes.axline((0, 0), slope=slope, color="grey", linestyle=":")
        axes.set(xlabel="requested (m/s)", ylabel="outgoing (m/s); 0 if not pushed")
        axes.legend()

    errors = {
        name: {seed: abs(speed / requests[seed] - 1) for seed, speed in each.items()}
        for name, each in speeds.items()
    }
    off = {
        name: [s for s, error in each.items() if error > _TOLERANCE]
        for name, each in errors.items()
    }
    within = {name: 100 - 100 * len(seeds) / len(requests) for name, seeds in off.items()}
    figures = (
        Figure("within 15 % of the request", "%", within, at_least=90),
        Figure("median error", "%", {n: 100 * median(e.values()) for n, e in errors.items()}),
    )
    return Findings(figures, draw, {"missed_seeds": off})


STUDY = Study("Push a rolling ball on at a requested speed", _run, runs=100)
