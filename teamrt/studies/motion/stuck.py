"""Being stuck against a barrier that the robot does not know of, and driving freely."""

from math import inf, pi
from random import Random
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from teamrt.decide.role import Task
from teamrt.geometry import ORIGIN, Pose, Vec
from teamrt.motion.moves import GoTo
from teamrt.sim.arena import Arena
from teamrt.sim.drill import Drill, DrillRobot
from teamrt.sim.lockstep import Simulation
from teamrt.sim.physics.robot import Placement
from teamrt.sim.physics.space import Physics
from teamrt.sim.team import Agent, Team
from teamrt.studies.motion.driving import scripted
from teamrt.studies.study import Experiment, Figure, Findings, Study
from teamrt.world.world import World

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_FREE_DRIVING = 30.0  # s for each seed
_PUSHING = 6.0
_FREED = 0.2


@frozen
class Collision:
    #: Both in seconds from the first contact.
    noticed: float
    freed: float
    #: The time since that contact, and the gap to the barrier.
    gaps: list[tuple[float, float]]


def collide(experiment: Experiment, seed: int, *, unstuck: bool = True) -> Collision:
    """The robot is told that the barrier is 5 m further out, and sent to a point beyond it."""
    chance, real = Random(seed), experiment.settings
    wall = real.field.width / 2 + real.field.border - real.platform.radius
    start = Pose(0.0, wall - chance.uniform(0.3, 2.0), chance.uniform(-pi, pi))
    move = GoTo(Vec(chance.uniform(-0.5, 0.5), wall + 3), max_speed=chance.uniform(0.7, 2.5))
    software = scripted(experiment, lambda world: move).software
    believed = evolve(
        real,
        field=evolve(real.field, border=real.field.border + 5),
        motion=evolve(real.motion, unstuck=unstuck),
    )
    arena = Arena(Physics(real, seed, [Placement("us", 2, start, real.platform)], None), real)
    agent = Agent(arena.robot("us", 2), believed, Task(), software)
    team = Team("us", [agent], believed, software, seed=seed, link_loss=0.0)
    team.coach.start_open_play(0.0)
    hit = noticed = freed = inf
    gaps = []
    for snapshot in Simulation(arena, [team], real, _PUSHING):
        now, gap = snapshot.time, wall - snapshot.truth.robots[0].pose.y
        hit = min([hit, *(contact.time for contact in snapshot.contacts)])
        gaps.append((now, gap))
        if agent.output and agent.output.world.me.stuck:
            noticed = min(noticed, now)
        if now > noticed and gap > _FREED:
            freed = min(freed, now)
    if hit == inf:
        return Collision(inf, inf, gaps)
    return Collision(noticed - hit, freed - hit, [(time - hit, gap) for time, gap in gaps])


def false_alarms(experiment: Experiment, seed: int, duration: float = _FREE_DRIVING) -> int:
    """Targets, headings and speeds change every two seconds, mostly before the robot is there."""

    def roam(world: World) -> GoTo:
        chance, field = Random(seed * 1000 + int(world.time / 2)), world.field
        size = chance.choice((0.03, 0.15, 0.4))
        x, y = (chance.uniform(-size, size) * side for side in (field.length, field.width))
        return GoTo(Vec(x, y), chance.uniform(-pi, pi), max_speed=chance.choice((0.55, 1.5, None)))

    drill = Drill(duration=duration, robots=(DrillRobot(2, ORIGIN),))
    alarms, before = 0, False
    for snapshot in scripted(experiment, roam).simulation(drill, seed):
        stuck = any(output.world.me.stuck for output in snapshot.outputs.values())
        alarms, before = alarms + (stuck and not before), stuck
    return alarms


def _run(experiment: Experiment) -> Findings:
    runs: dict[str, list[Collision]] = {"default": [], "detection alone (Cunha)": []}
    alarms = 0
    for seed in experiment.seeds():
        for name, each in runs.items():
            each.append(collide(experiment, seed, unstuck=name == "default"))
        alarms += false_alarms(experiment, seed)

    def draw(canvas: "Canvas") -> None:
        for axes, (name, each) in zip(canvas.subplots(2), runs.items(), strict=True):
            for run in each[:8]:
                (line,) = axes.plot(*zip(*run.gaps, strict=True))
                axes.axvline(run.noticed, color=line.get_color(), linestyle=":")
            axes.set(title=name, xlabel="s from the contact; dotted: noticed", ylabel="gap (m)")

    noticed = {name: max(run.noticed for run in each) for name, each in runs.items()}
    freed = {name: max(run.freed for run in each) for name, each in runs.items()}
    minutes = experiment.runs * _FREE_DRIVING / 60
    figures = (
        Figure("slowest to notice", "s", noticed, at_most=0.7),
        Figure("slowest to be 20 cm clear again", "s", freed, at_most=3.0),
        Figure(f"false alarms in {minutes:g} minutes", "", {"default": alarms}, at_most=0),
    )
    return Findings(figures, draw)


STUDY = Study("Notice being stuck and get free, without false alarms", _run, runs=20)
