from teamrt.cli.simulation import SOFTWARE
from teamrt.sim.studies import load_study
from teamrt.sim.studies.study import Bench


def test_the_filter_beats_the_regression_on_the_simulated_camera():
    position, steady, calm, convergence, _ = (
        load_study("ball-tracking").run(Bench(SOFTWARE, runs=8)).figures
    )
    assert position.met
    assert steady.met
    for figure in position, calm, convergence:
        assert figure.values["kalman"] < figure.values["regression"]
