"""Crossing the field among ten obstacles, some of them moving and giving way to nothing."""

from collections.abc import Callable, Mapping, Sequence
from math import inf, pi
from random import Random
from statistics import median
from typing import TYPE_CHECKING

from attrs import frozen

from teamrt.geometry import Pose, Vec
from teamrt.record.truth import Truth
from teamrt.sim.drill import Drill, DrillRobot, Obstacle
from teamrt.studies.motion.driving import draw_path
from teamrt.studies.study import Experiment, Figure, Findings, Method, Study

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

_METHODS: dict[str, Method] = {
    "default": {},
    "tangent (Messias)": {"motion": {"avoidance": "tangent"}},
}
_OBSTACLES = 10
_FASTEST = 1.5
_CLEAR_OF_ENDS = 1.2


@frozen
class Passage:
    drill: Drill
    run: Sequence[Truth]
    #: Infinite if it never arrived.
    time: float
    hit_still: bool
    hit_moving: bool


def crossing(seed: int) -> Drill:
    """Three to six obstacles move, each so as to cross the robot's corridor while it is there."""
    chance = Random(seed)
    start, end = Vec(-6.0, chance.uniform(-3, 3)), Vec(6.0, chance.uniform(-3, 3))
    moving = chance.randint(3, 6)
    obstacles: list[Obstacle] = []
    while len(obstacles) < _OBSTACLES:
        share = chance.uniform(0.1, 0.9)
        place = start + (end - start) * share + Vec(0.0, chance.uniform(-2, 2))
        obstacle = Obstacle(place)
        if len(obstacles) < moving:
            velocity = Vec.polar(chance.uniform(0.3, _FASTEST), chance.uniform(-pi, pi))
            obstacle = Obstacle(place - velocity * (0.7 + 4 * share), velocity)
        free = all(obstacle.position.distance_to(each.position) > 0.5 for each in obstacles)
        if free and min(map(obstacle.position.distance_to, (start, end))) > _CLEAR_OF_ENDS:
            obstacles.append(obstacle)
    pose = Pose(start.x, start.y, chance.uniform(-pi, pi))
    robot = DrillRobot(2, pose, task="goto", target=(end.x, end.y, 0.0))
    return Drill(duration=20.0, robots=(robot,), obstacles=tuple(obstacles))


def passage(experiment: Experiment, drill: Drill, seed: int, method: Method) -> Passage:
    """Runs until the robot stands at its target."""
    target, run, hit, time = drill.robots[0].own_task().target, [], set(), inf
    assert target is not None
    for snapshot in experiment.simulation(drill, seed, method):
        truth = snapshot.truth
        robot = truth.robots[0]
        run.append(truth)
        for contact in snapshot.contacts:
            gaps = [robot.pose.position.distance_to(each) for each in truth.obstacles]
            nearest = drill.obstacles[gaps.index(min(gaps))]
            hit.add(contact.kind == "obstacle" and nearest.velocity.length > 0)
        if robot.pose.position.distance_to(target) < 0.1 and robot.velocity.speed < 0.3:
            time = truth.time
            break
    return Passage(drill, run, time, False in hit, True in hit)


def compare(experiment: Experiment, scenario: Callable[[int], Drill]) -> Findings:
    passages: dict[str, list[Passage]] = {name: [] for name in _METHODS}
    for seed in experiment.seeds():
        for name, method in _METHODS.items():
            passages[name].append(passage(experiment, scenario(seed), seed, method))

    def share(holds: Callable[[Passage], bool]) -> dict[str, float]:
        return {name: 100 * sum(map(holds, each)) / len(each) for name, each in passages.items()}

    def draw(canvas: "Canvas") -> None:
        shown = min(experiment.runs, 6)
        for index in range(shown):
            axes = canvas.add_subplot((shown + 1) // 2, min(shown, 2), index + 1)
            _draw(axes, {name: each[index] for name, each in passages.items()})
        canvas.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)

    figures = [
        Figure("arrived", "%", share(lambda each: each.time < inf), at_least=100),
        Figure("touched a still obstacle", "%", share(lambda each: each.hit_still), at_most=0),
        Figure("median time", "s", {n: median(p.time for p in e) for n, e in passages.items()}),
    ]
    ours = passages["default"]
    if any(obstacle.velocity.length for obstacle in ours[0].drill.obstacles):
        moving = share(lambda each: each.hit_moving)
        figures.insert(2, Figure("touched a moving obstacle", "%", moving, at_most=1.99))
    failed = [
        seed
        for seed, each in enumerate(ours, experiment.first_seed)
        if each.time == inf or each.hit_still or each.hit_moving
    ]
    return Findings(tuple(figures), draw, {"failed_seeds": failed})


def _draw(axes: "Axes", passages: Mapping[str, Passage]) -> None:
    from matplotlib.patches import Circle

    for name, each in passages.items():
        draw_path(axes, each.run, name)
    ours = passages["default"]
    for obstacle, end in zip(ours.drill.obstacles, ours.run[-1].obstacles, strict=True):
        start, still = obstacle.position, not obstacle.velocity.length
        axes.add_patch(Circle((start.x, start.y), 0.25, color="grey", fill=still))
        axes.plot((start.x, end.x), (start.y, end.y), color="grey", linestyle=":")
    axes.set_aspect("equal", adjustable="datalim")


STUDY = Study(
    "Cross ten obstacles, some moving", lambda experiment: compare(experiment, crossing), runs=200
)
