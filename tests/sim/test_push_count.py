from teamrt.cli.simulation import SOFTWARE
from teamrt.config.settings import Settings
from teamrt.sim.drill import load_drill
from teamrt.sim.lockstep import Simulation
from teamrt.sim.statistics.watch import MatchWatch


def test_pushes_are_counted():
    watch, drill = MatchWatch(Settings()), load_drill("push")
    for snapshot in Simulation.of_drill(SOFTWARE, drill):
        watch.see(snapshot)
    assert watch.statistics().report()["pushes"] == 1
