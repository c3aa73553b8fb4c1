"""Drills that tell how safe each robot was."""

from teamrt.cli.simulation import SOFTWARE
from teamrt.geometry import Pose
from teamrt.sim.drill import Drill, DrillRobot
from teamrt.sim.lockstep import Simulation
from teamrt.studies.study import Experiment

EXPERIMENT = Experiment(SOFTWARE)


def trip(duration, start=(-3.0, 0.0, 0.0), target=(3.0, 0.0, 0.0), **more):
    robot = DrillRobot(2, Pose(*start), task="goto", target=target)
    return Simulation.of_drill(SOFTWARE, Drill(duration, robots=(robot,), **more))


def status(snapshot, robot=2):
    output = snapshot.outputs.get(("us", robot))
    return output and (output.report.health.safety.state, output.report.health.safety.reason)


def until(simulation, time):
    """The snapshots from now until then."""
    snapshots = []
    for snapshot in simulation:
        snapshots.append(snapshot)
        if snapshot.time >= time:
            break
    return snapshots


def fastest(snapshots, robot=2):
    return max(snapshot.truth.robot(robot).velocity.speed for snapshot in snapshots)
