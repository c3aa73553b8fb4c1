"""A short run's cycles, to record in whatever way a test needs."""

from functools import cache

from attrs import evolve

from teamrt.cli.simulation import SOFTWARE
from teamrt.config.tables.record import RecordSettings
from teamrt.geometry import Pose, Vec
from teamrt.record.entries import Member
from teamrt.sim.drill import Drill, DrillBall, DrillRobot
from teamrt.sim.lockstep import Simulation

DRILL = Drill(
    3.0,
    ball=DrillBall(Vec(6.0, 0.0)),
    robots=(DrillRobot(2, Pose(5.0, 0.0, 0.0)), DrillRobot(3, Pose(2.0, 3.0, 0.0))),
)


@cache
def _run():
    simulation, seen = Simulation.of_drill(SOFTWARE, DRILL), []
    simulation.observers.append(lambda robot, *cycle: robot[1] == 2 and seen.append(cycle))
    simulation.finish()
    return simulation.settings, seen


def cycles():
    """Robot 2's inputs and outputs."""
    return _run()[1]


def member(folder, **record):
    return Member(
        2, evolve(_run()[0], record=RecordSettings(folder=str(folder), min_free=0, **record))
    )
