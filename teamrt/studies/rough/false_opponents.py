"""Five robots cross the field among five others, and say where they believe those to be."""

from math import nan, pi
from statistics import median
from typing import TYPE_CHECKING

from attrs import define, field

from teamrt.geometry import Pose, Vec
from teamrt.sim.drill import Drill, DrillRobot, Obstacle
from teamrt.sim.lockstep import Snapshot
from teamrt.sim.random_streams import stream
from teamrt.studies.study import Experiment, Figure, Findings, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

_METHODS = {"learning": {}, "no learning": {"agent": {"learning": False}}}
_DURATION, _LEARNT = 12.0, 7.0  # s; a robot learns its camera only while it drives slowly
_FALSE = 1.0  # m from every real one
_NEAR = 4.0  # m from one of ours, within which an opponent should be known


@define
class _Tally:
    views: int = 0
    near: int = 0
    missed: int = 0
    errors: list[float] = field(factory=list)

    def see(self, snapshot: Snapshot) -> None:
        real, ours = snapshot.truth.obstacles, [r.pose.position for r in snapshot.truth.robots]
        near = [at for at in real if min(map(at.distance_to, ours)) < _NEAR]
        for output in snapshot.outputs.values():
            believed = [each.position for each in output.world.present.opponents]
            self.views, self.near = self.views + 1, self.near + len(near)
            self.errors += [min(map(at.distance_to, real)) for at in believed]
            self.missed += sum(all(at.distance_to(b) > _FALSE for b in believed) for at in near)


def _scene(seed: int) -> Drill:
    """Each has a strip of the field to itself, so that nobody is run over."""
    chance = stream(seed, "false opponents")
    robots, obstacles = [], []
    for strip in range(5):
        y = 2.6 * (strip - 2) - 0.6
        start, end = chance.uniform(-7, 7), chance.uniform(-7, 7)
        pose = Pose(start, y, chance.uniform(-pi, pi))
        robots.append(DrillRobot(strip + 1, pose, task="goto", target=(end, y, 0.0)))
        start, end = chance.uniform(-7, 7), chance.uniform(-7, 7)
        obstacles.append(Obstacle(Vec(start, y + 1.2), Vec((end - start) / _DURATION, 0.0)))
    return Drill(_DURATION, platform="msl", robots=tuple(robots), obstacles=tuple(obstacles))


def _run(experiment: Experiment) -> Findings:
    tallies = {name: _Tally() for name in _METHODS}
    early = {name: _Tally() for name in _METHODS}
    for seed in experiment.seeds():
        for name, method in _METHODS.items():
            for snapshot in experiment.simulation(_scene(seed), seed, method):
                (tallies if snapshot.time >= _LEARNT else early)[name].see(snapshot)

    def draw(canvas: "Canvas") -> None:
        axes = canvas.subplots()
        for name, tally in tallies.items():
            axes.hist(tally.errors, 60, range=(0, 3), log=True, histtype="step", label=name)
        axes.set(xlabel="from a believed opponent to the nearest real one (m)")
        axes.legend()

    false, at_first = (
        {name: sum(e > _FALSE for e in t.errors) / t.views for name, t in each.items()}
        for each in (tallies, early)
    )
    missed = {name: 100 * each.missed / max(each.near, 1) for name, each in tallies.items()}
    typical = {name: 100 * median(each.errors or [nan]) for name, each in tallies.items()}
    figures = (
        Figure("believed over 1 m from any real one, in a view", "", false, at_most=0.05),
        Figure(f"the same in the first {_LEARNT:g} s", "", at_first),
        Figure("unknown, of those within 4 m of one of ours", "%", missed, at_most=5),
        Figure("median error", "cm", typical),
    )
    return Findings(figures, draw)


STUDY = Study("Count the opponents that robots believe in and that do not exist", _run, runs=10)
