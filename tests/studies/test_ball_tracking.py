from teamrt.cli.simulation import SOFTWARE
from teamrt.studies import load_study
from teamrt.studies.study import Experiment


def test_the_filter_beats_the_regression_on_the_simulated_camera():
    position, steady, calm, convergence, _ = (
        load_study("ball-tracking").run(Experiment(SOFTWARE, runs=8)).figures
    )
    assert position.met
    assert steady.met
    for figure in position, calm, convergence:
        assert figure.values["kalman"] < figure.values["regression"]
