"""What the studies of driving share: scripted moves, and measures of a path."""

from collections.abc import Callable, Sequence
from math import inf
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from teamrt.config.settings import Settings
from teamrt.decide.intent import Intent
from teamrt.decide.role import Playbook, Role, Task
from teamrt.decide.skill import Ranking
from teamrt.geometry import Pose, wrap
from teamrt.link.messages import Assignment
from teamrt.motion.moves import Move
from teamrt.record.truth import Truth
from teamrt.studies.study import Experiment
from teamrt.world.world import World

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NEAR = 0.05  # m and rad


@frozen
class _Script:
    """A playbook with one role, whose one skill makes the given moves."""

    move: Callable[[World], Move]

    def role(self, world: World) -> Role:
        return Role("script", (self,), practice=True)

    def assign(self, world: World) -> tuple[Assignment, ...]:
        return ()

    def rank(self, world: World) -> Ranking:
        return Ranking(parts={"base": 0.5})

    def act(self, world: World) -> Intent:
        return Intent(self.move(world))


def scripted(experiment: Experiment, move: Callable[[World], Move]) -> Experiment:
    """The bench with robots that make these moves, whatever their task."""

    def playbook(settings: Settings, robot: int, task: Task) -> Playbook:
        return _Script(move)

    return evolve(experiment, software=evolve(experiment.software, make_playbook=playbook))


def time_to_stay(run: Sequence[Truth], there: Callable[[Truth], bool]) -> float:
    """From when a condition holds to the end of the run."""
    since = inf
    for truth in run:
        since = min(since, truth.time) if there(truth) else inf
    return since


def is_at(truth: Truth, target: Pose) -> bool:
    pose = truth.robots[0].pose
    turn = abs(wrap(pose.heading - target.heading))
    return max(pose.position.distance_to(target.position), turn) < _NEAR


def draw_path(axes: "Axes", run: Sequence[Truth], label: str) -> None:
    poses = [truth.robots[0].pose for truth in run]
    axes.plot([pose.x for pose in poses], [pose.y for pose in poses], label=label)
    axes.set(xlabel="x (m)", ylabel="y (m)")
